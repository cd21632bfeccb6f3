using Layby.Numerics;

namespace Layby;

/// <summary>How to evaluate a plan.</summary>
public sealed record EvaluationOptions
{
    internal const int MostDays = 10_000_000;

    /// <summary>The method.</summary>
    public Engine Engine { get; init; }

    /// <summary>The days that <see cref="Engine.Events"/> simulates; left out, a number chosen from the traffic.</summary>
    public int? Days { get; init; }

    /// <summary>The same plan, days and seed give the same result, on any number of threads.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The most threads to use; left out, every core.</summary>
    public int? Threads { get; init; }

    /// <summary>Fewer days are simulated if the rest would end after this.</summary>
    internal Deadline Deadline { get; init; } = Deadline.Never;

    /// <summary>Called with the days simulated so far, and all that a day type is to have.</summary>
    internal Action<int, int>? DaysDone { get; init; }
}

/// <summary>A method of evaluating a plan.</summary>
public enum Engine
{
    /// <summary>Expected values from equations. It is fast and free of chance, so the solvers use it.</summary>
    Fluid,

    /// <summary>A simulation of single vehicles, with confidence intervals.</summary>
    Events,
}
