namespace Layby.Files.Keys;

/// <summary>One row of <c>demand.counts</c>: the vehicles that pass a km post in a day.</summary>
internal sealed record TrafficCount(double Km)
{
    /// <summary>Null where the counter gave no value.</summary>
    public double? Count { get; init; }

    public Direction Direction { get; init; }

    public string? Name { get; init; }
}
