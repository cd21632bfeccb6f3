using Layby.Domain.Plans;
using Layby.Fluid.Equilibrium;

namespace Layby.Evaluation.Results;

/// <summary>One day type under a plan, as the fluid model found it.</summary>
/// <param name="Model">The day.</param>
/// <param name="Plan">The plan as it stands on that day.</param>
/// <param name="Parts">Its equilibrium.</param>
/// <param name="EquipmentCost">What the equipment costs on that day, whether or not anyone comes.</param>
/// <param name="PerPeakKw">What a kW of each site's peak costs on that day.</param>
internal sealed record SolvedDay(
    PreparedDay Model, Allocation Plan, PartOutcome[] Parts, DailyCost EquipmentCost, double[] PerPeakKw);
