namespace Layby;

/// <summary>What a plan must keep to. A limit left out is no limit.</summary>
public sealed record Limits
{
    /// <summary>The most that may be invested.</summary>
    public double? Budget { get; init; }

    /// <summary>
    /// The highest chance of being turned away, at any site and time. It also bounds the share that fail among
    /// servable trips that need a charge, since closing every site would otherwise meet it.
    /// </summary>
    public double? TurnedAway { get; init; }
}
