using Layby.Domain.Plans;
using Layby.Evaluation.LimitChecks;
using Layby.Evaluation.Results;
using Layby.Fluid.Equilibrium;

namespace Layby.Search;

/// <summary>A plan that a search has evaluated.</summary>
/// <param name="Plan">The plan.</param>
/// <param name="Cost">Its total cost a day.</param>
/// <param name="Investment">Its price.</param>
/// <param name="Affordable">Whether that is within the budget.</param>
/// <param name="Shortfall">How far it is from the service limits.</param>
/// <param name="Parts">What happened in each part, where that is still in memory.</param>
internal sealed record TrialPlan(
    Allocation Plan, double Cost, double Investment, bool Affordable, Shortfall Shortfall, PartOutcome?[] Parts)
{
    public ServiceTotals Service { get; init; }

    public bool Feasible => Affordable && Shortfall.Count == 0;

    /// <summary>Plans within the limits come first, by cost; then the nearest to them.</summary>
    public (bool, double, double) Rank => (!Affordable, Shortfall.Size, Cost);
}

/// <summary>How drivers fare in a day.</summary>
internal readonly record struct ServiceTotals(double Sessions, double WaitedMin, double Failed)
{
    public double MeanWaitMin => FigureAverage.Per(WaitedMin, Sessions);

    public ServiceTotals Plus(ServiceTotals other, double weight) =>
        new(Sessions + (weight * other.Sessions), WaitedMin + (weight * other.WaitedMin), Failed + (weight * other.Failed));
}
