namespace Layby;

/// <summary>How drivers choose their stops.</summary>
public sealed record DriverBehaviour
{
    /// <summary>What they know of the queues.</summary>
    public Information Information { get; init; }

    /// <summary>The logit's θ: how sharply they prefer the cheaper itinerary.</summary>
    public double SensitivityPerMin { get; init; } = 0.1;

    /// <summary>Their reluctance to stop, for each stop. It sways choices and is never costed.</summary>
    public double ExtraStopMin { get; init; } = 50;

    /// <summary>The charge below which they grow anxious; 0 turns anxiety off.</summary>
    public double ComfortSoc { get; init; } = 0.3;

    /// <summary>The share who drive on, if they can, when they would have to wait.</summary>
    public double DriveOnShare { get; init; }

    /// <summary>The share who take only what the rest of the trip needs, where that is less than a full session.</summary>
    public double PartialChargeShare { get; init; }

    /// <summary>What they do at a full site with nothing else in reach.</summary>
    public WhenFull WhenFull { get; init; }

    /// <summary>How long a spilled car waits on the carriageway before its trip fails.</summary>
    public double GiveUpMin { get; init; } = 120;

    /// <summary>The most routes that they weigh between two places.</summary>
    public int MaxRoutes { get; init; } = 5;

    /// <summary>How much longer than the quickest a route may take: 0.25 for 25 %.</summary>
    public double MaxDetour { get; init; } = 0.25;
}

/// <summary>What drivers know of the queues.</summary>
public enum Information
{
    /// <summary>The waits that they will meet on arrival: an equilibrium.</summary>
    Expected,

    /// <summary>The waits at the moment of passing each site, as from a roadside sign.</summary>
    Live,

    /// <summary>Nothing: they ignore queues.</summary>
    None,
}

/// <summary>What a driver does at a full site with nothing else in reach.</summary>
public enum WhenFull
{
    /// <summary>The trip fails.</summary>
    Leave,

    /// <summary>The car waits on the carriageway, in the way of other traffic.</summary>
    Spill,
}
