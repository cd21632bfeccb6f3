using Layby.Domain.Plans;

namespace Layby;

/// <summary>How a plan was found.</summary>
public sealed record SearchSummary
{
    internal SearchSummary() { }

    /// <summary>The method.</summary>
    public Solver Solver { get; internal init; }

    /// <summary>Its seed.</summary>
    public int Seed { get; internal init; }

    /// <summary>Plans evaluated.</summary>
    public int Evaluations { get; internal init; }

    /// <summary>Whether every other plan within the limits was shown to cost no less.</summary>
    public bool ProvenOptimal { get; internal init; }

    /// <summary>Why the search ended.</summary>
    public StopReason Stopped { get; internal init; }

    /// <summary>Where no plan met the limits: a budget with which one was found, if any was.</summary>
    public double? BudgetNeeded { get; internal init; }

    /// <summary>Plans simulated. More than one means that one corrected the fluid model, and the search went on.</summary>
    public int Replays { get; internal init; }

    /// <summary>Where every plan was tried, the types of equipment that were tried only in steps.</summary>
    internal IReadOnlyList<EquipmentType> TriedInSteps { get; init; } = [];

    /// <summary>Whether a simulation was wanted, but the time limit left no time for one.</summary>
    internal bool NoTimeToSimulate { get; init; }

    internal bool StoppedEarly => Stopped is StopReason.Cancelled or StopReason.TimeLimit;

    internal bool IsRule => Solver is Solver.Proportional or Solver.Erlang;
}

/// <summary>Why a search ended.</summary>
public enum StopReason
{
    /// <summary>The method ran its course.</summary>
    Finished,

    /// <summary>The caller cancelled it; the plan is the best so far.</summary>
    Cancelled,

    /// <summary>The time limit came; the plan is the best so far.</summary>
    TimeLimit,

    /// <summary>Perturbing the plan at every site, several times over, led to nothing better.</summary>
    NoImprovement,

    /// <summary>The work that <see cref="SearchOptions.Effort"/> allows was spent first.</summary>
    EffortSpent,
}

/// <summary>A method of finding a plan.</summary>
public enum Solver
{
    /// <summary>The best plan that Layby knows how to find.</summary>
    Auto,

    /// <summary>Simultaneous perturbation stochastic approximation, as in the paper.</summary>
    Spsa,

    /// <summary>The baseline: fixed chargers in proportion to peak-hour arrivals.</summary>
    Proportional,

    /// <summary>Every plan within the limits; for small cases.</summary>
    Exhaustive,

    /// <summary>A stronger rule: Erlang C on each site's peak hour, so that 95 % wait at most 10 minutes.</summary>
    Erlang,
}
