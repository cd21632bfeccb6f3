using Layby.Domain.Results;

namespace Layby;

/// <summary>Congestion, in vehicle-hours a day over all traffic.</summary>
public sealed record RoadResult
{
    internal RoadResult() { }

    /// <summary>Time lost against free speed, at ramps too.</summary>
    [Figure("Delay on the road", "vehicle-hours a day", DayAverage.ByDays, IsCertain = true)]
    public double DelayHours { get; internal init; }

    /// <summary>The part of that which spilled cars cause. Only this part is costed.</summary>
    [Figure("Delay from queues on the road", "vehicle-hours a day", DayAverage.ByDays, IsCertain = true)]
    public double SpillDelayHours { get; internal init; }
}
