namespace Layby;

/// <summary>Cost a day, in the scenario's currency.</summary>
public sealed record DailyCost
{
    internal DailyCost() { }

    /// <summary>The investment, spread over its life.</summary>
    public double Capital { get; internal init; }

    /// <summary>Upkeep and call-outs.</summary>
    public double Operation { get; internal init; }

    /// <summary>Waiting, charging, detours, and the delay that spill causes.</summary>
    public double Time { get; internal init; }

    /// <summary>Range anxiety.</summary>
    public double Anxiety { get; internal init; }

    /// <summary>Failed trips and refusals.</summary>
    public double Failure { get; internal init; }

    /// <summary>The sum of the five terms.</summary>
    public double Total => Capital + Operation + Time + Anxiety + Failure;

    /// <summary>What an error is a share of: the total, unless tariffs below zero cancel part of it.</summary>
    internal double Size => Total - (2 * Math.Min(0, Operation));

    internal DailyCost Plus(DailyCost other, double weight = 1) => new()
    {
        Capital = Capital + (weight * other.Capital),
        Operation = Operation + (weight * other.Operation),
        Time = Time + (weight * other.Time),
        Anxiety = Anxiety + (weight * other.Anxiety),
        Failure = Failure + (weight * other.Failure),
    };
}
