using Layby.Numerics;
using Layby.Search;

namespace Layby;

/// <summary>How to look for a plan.</summary>
public sealed record SearchOptions
{
    /// <summary>The method.</summary>
    public Solver Solver { get; init; }

    /// <summary>The same scenario and seed give the same plan, on any number of threads.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The most threads to use; left out, every core.</summary>
    public int? Threads { get; init; }

    /// <summary>When to stop searching and report the best plan so far. The plan then depends on the machine's speed.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Multiplies how long <see cref="Solver.Auto"/> keeps looking for a better plan.</summary>
    public double Effort { get; init; } = 1;

    /// <summary>Sites that keep the equipment given here, in the baseline too, while the rest are planned.</summary>
    public IReadOnlyList<SitePlan> Locked { get; init; } = [];

    /// <summary>
    /// Given, the plan is simulated with these days and seed, and the search goes on until a simulation confirms its plan.
    /// The result then has a <see cref="Result.Verification"/>, unless the caller cancels first.
    /// </summary>
    public EvaluationOptions? Replay { get; init; }

    /// <summary>When all should be done, the baseline and the simulation included. The search stops in time for them.</summary>
    internal Deadline Deadline { get; init; } = Deadline.Never;

    /// <summary>Called with the best result so far, for a caller that may not be able to wait for the last.</summary>
    internal Action<InterimResult>? Interim { get; init; }

    /// <summary>Cancelled once the caller has stopped waiting. It ends the evaluations that cancelling lets finish.</summary>
    internal CancellationToken Abandoned { get; init; }
}

/// <summary>How far a search has come.</summary>
public sealed record SearchProgress
{
    internal SearchProgress() { }

    /// <summary>Plans evaluated so far.</summary>
    public int Evaluations { get; internal init; }

    /// <summary>The total cost a day of the best plan so far.</summary>
    public double BestCostPerDay { get; internal init; }

    /// <summary>Whether that plan meets the limits.</summary>
    public bool Feasible { get; internal init; }

    /// <summary>Of the work that the search expects to do, if it can tell.</summary>
    internal double? ShareDone { get; init; }

    /// <summary>Whether a simulation of that plan is about to begin.</summary>
    internal bool Simulating { get; init; }
}
