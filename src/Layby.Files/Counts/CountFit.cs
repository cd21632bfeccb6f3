using Layby.Files.Keys;

namespace Layby.Files.Counts;

/// <summary>A count beside the estimated trips that pass its counter.</summary>
/// <param name="Row">Its row in <c>demand.counts</c>, from 0.</param>
/// <param name="Counter">The counter, which has a count.</param>
/// <param name="Estimate">The trips that pass it.</param>
internal sealed record FittedCount(int Row, TrafficCount Counter, double Estimate)
{
    public double Count => Counter.Count ?? 0;

    /// <summary>As a share of the count, or of one vehicle where the count is less.</summary>
    public double Error => (Estimate - Count) / Math.Max(Count, 1);
}

/// <summary>How well estimated trips reproduce what they were estimated from.</summary>
/// <param name="Counts">The counts used, by km.</param>
/// <param name="WantedTripKm">The mean trip length asked for.</param>
/// <param name="MeanTripKm">The mean length of the estimated trips, long trips aside.</param>
internal sealed record CountFit(IReadOnlyList<FittedCount> Counts, double WantedTripKm, double MeanTripKm)
{
    /// <summary>An error above this share is a poor fit.</summary>
    public const double Tolerance = 0.05;

    /// <summary>Rows with no count, or off the road.</summary>
    public int LeftOut { get; init; }

    /// <summary>Where there are long trips, the rows of the OD table that come before theirs.</summary>
    public int ShortRows { get; init; }

    public LongTrips? LongTrips { get; init; }

    public FittedCount Worst => Counts.MaxBy(count => Math.Abs(count.Error))!;

    public double WorstError => Math.Abs(Worst.Error);
}
