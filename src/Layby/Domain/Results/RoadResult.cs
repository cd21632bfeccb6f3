namespace Layby;

/// <summary>Congestion, in vehicle-hours a day over all traffic.</summary>
public sealed record RoadResult
{
    internal RoadResult() { }

    /// <summary>Time lost against free speed, at ramps too.</summary>
    public double DelayHours { get; internal init; }

    /// <summary>The part of that which spilled cars cause. Only this part is costed.</summary>
    public double SpillDelayHours { get; internal init; }
}
