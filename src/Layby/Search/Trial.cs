using Layby.Costs;
using Layby.Equilibrium;

namespace Layby.Search;

/// <summary>A plan that a search has evaluated.</summary>
/// <param name="Plan">The plan.</param>
/// <param name="Cost">Its total cost a day.</param>
/// <param name="Investment">Its price.</param>
/// <param name="Affordable">Whether that is within the budget.</param>
/// <param name="Shortfall">How far it is from the service limits.</param>
/// <param name="Parts">What happened in each part, where that is still in memory.</param>
internal sealed record Trial(Allocation Plan, double Cost, double Investment, bool Affordable, Shortfall Shortfall, PartOutcome?[] Parts)
{
    public bool Feasible => Affordable && Shortfall.Count == 0;

    /// <summary>Plans within the limits come first, by cost; then the nearest to them.</summary>
    public (bool, double, double) Rank => (!Affordable, Shortfall.Size, Cost);
}
