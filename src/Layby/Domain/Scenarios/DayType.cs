namespace Layby;

/// <summary>A kind of day. What it leaves out is as in the rest of the scenario.</summary>
/// <param name="Id">What plans and results call it.</param>
/// <param name="PerYear">How many such days a year has.</param>
public sealed record DayType(string Id, double PerYear)
{
    /// <summary>Multiplies every trip, on top of the demand's own scale.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>Its own weights of departures.</summary>
    public IReadOnlyList<double>? Profile { get; init; }

    /// <summary>Its own trips.</summary>
    public IReadOnlyList<OdPair>? Od { get; init; }

    /// <summary>Its own share of EVs.</summary>
    public double? EvShare { get; init; }

    /// <summary>Multiplies every EV's consumption: above 1 on a cold day.</summary>
    public double ConsumptionScale { get; init; } = 1;

    /// <summary>The separate runs in which its days come each year; left out, every day is one.</summary>
    public double? Spells { get; init; }

    /// <summary>Its own limits on service.</summary>
    public DayLimits Limits { get; init; } = new();
}
