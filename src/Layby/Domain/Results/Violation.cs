namespace Layby;

/// <summary>A limit that a plan breaks.</summary>
public sealed record Violation
{
    internal Violation() { }

    /// <summary>Its key, such as <c>budget</c>, <c>turned_away</c>, <c>wait</c>, <c>max_fixed</c> or <c>max_gap_km</c>.</summary>
    public string Limit { get; internal init; } = "";

    /// <summary>The site at which it is broken; null for a limit on the whole plan.</summary>
    public string? Site { get; internal init; }

    /// <summary>The day type on which it is broken; null for a limit on equipment, or where there are no day types.</summary>
    public string? DayType { get; internal init; }

    /// <summary>For a limit on every hour: the hour of arrival, from 0 to 23, in which it is broken most.</summary>
    public int? Hour { get; internal init; }

    /// <summary>What the plan has.</summary>
    public double Value { get; internal init; }

    /// <summary>What the limit allows.</summary>
    public double Allowed { get; internal init; }

    /// <summary>The same, as a sentence.</summary>
    public string Message { get; internal init; } = "";

    /// <summary>Whether only the simulation shows it.</summary>
    internal bool InSimulation { get; init; }

    /// <summary>The same in both engines, for a limit on service.</summary>
    internal (string Limit, string? Site, string? DayType) Place => (Limit, Site, DayType);
}
