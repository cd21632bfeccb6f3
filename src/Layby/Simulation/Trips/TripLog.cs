using Layby.Fluid.Drivers;

namespace Layby.Simulation.Trips;

/// <summary>What became of the trips that set out in one block's days.</summary>
internal record struct TripLog
{
    /// <summary>The trips that looked for a stop.</summary>
    public double Started;

    /// <summary>Those of them that no plan could serve.</summary>
    public double Unservable;

    /// <summary>Those that drove through after all: too full for a charge at every site, or on a shorter fallback.</summary>
    public double TooFull;

    /// <summary>What the started trips came to.</summary>
    public TripTotals Totals;

    /// <summary>What the trips that never look for a stop run up in a day.</summary>
    public TripTotals ThroughPerDay;

    public readonly double NeedCharge => Started - Unservable - TooFull;
}
