using System.Text.Json;
using Layby.Domain.Plans;
using Layby.Evaluation.Results;
using Layby.Evaluation.Verdicts;
using Layby.Fluid.Equilibrium;
using Layby.Numerics;
using Layby.Search;

namespace Layby.Studies.Jobs;

/// <summary>What a search needs to know of one plan's simulation in one scenario.</summary>
/// <param name="Confirmed">Whether the simulation confirms it.</param>
/// <param name="Excess">How far the simulation is over the limits.</param>
/// <param name="Corrections">What the simulation measured, where that calls for another search.</param>
internal sealed record SimulationSummary(bool Confirmed, double Excess, FluidCorrections? Corrections);

/// <summary>Simulates a plan, to steer a search.</summary>
internal sealed record SimulationRequest(IReadOnlyList<SitePlan> Plan, int Seed) : JobRequest
{
    public override string Do(Scenario scenario, int threads, CancellationToken cancellation)
    {
        PreparedYear year = new(scenario, Hardware.Widest);
        SolvedYear solved = new(year, PlanRows.Read(scenario, Plan), threads, cancellation);
        SimulationCheck simulation = new(solved, Simulation(Seed, threads)!, cancellation);
        FluidCorrections? corrections = simulation.CallsForCorrection ? FluidCorrections.Of(simulation) : null;
        SimulationSummary finding = new(simulation.Confirmed, simulation.Excess, corrections);
        return JsonSerializer.Serialize(finding, JobScenario.Json);
    }
}
