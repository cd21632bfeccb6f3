using Layby.Numerics;

namespace Layby.Simulation.Statistics;

/// <summary>The cars that came to a site in one hour of the day, summed over days.</summary>
internal record struct HourCounts
{
    public double Arrivals, Refused, DroveOn, Sessions, WaitedMin, Over15Min, OverLimit;

    public readonly HourCounts Plus(in HourCounts other) => new()
    {
        Arrivals = Arrivals + other.Arrivals,
        Refused = Refused + other.Refused,
        DroveOn = DroveOn + other.DroveOn,
        Sessions = Sessions + other.Sessions,
        WaitedMin = WaitedMin + other.WaitedMin,
        Over15Min = Over15Min + other.Over15Min,
        OverLimit = OverLimit + other.OverLimit,
    };
}

/// <summary>The sums of one block at one site, which are kept to measure the spread between blocks.</summary>
internal sealed class SiteCounts
{
    private HourCounts? _day;

    public HourCounts[] Hours { get; } = new HourCounts[Day.Hours];

    /// <summary>All hours together. Read it only once the block is over.</summary>
    public HourCounts WholeDay => _day ??= Hours.Aggregate((sum, hour) => sum.Plus(hour));

    public double EnergyKwh { get; set; }

    public double MobileKwh { get; set; }

    public double ChargedMin { get; set; }

    public double MobileMin { get; set; }

    public double CallOuts { get; set; }

    public double GaveUpMin { get; set; }

    public double Revenue { get; set; }

    /// <summary>The mean draw of a busy fixed charger.</summary>
    public double ChargerKw => ChargedMin - MobileMin is > 1e-6 and double minutes ? 60 * (EnergyKwh - MobileKwh) / minutes : 0;
}
