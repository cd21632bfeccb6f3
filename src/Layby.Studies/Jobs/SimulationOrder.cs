using System.Text.Json;
using Layby.Domain.Plans;
using Layby.Evaluation.Results;
using Layby.Evaluation.Verdicts;
using Layby.Fluid.Equilibrium;
using Layby.Numerics;
using Layby.Search;

namespace Layby.Studies.Jobs;

/// <summary>What a search needs to know of one plan's replay in one scenario.</summary>
/// <param name="Confirmed">Whether the replay confirms it.</param>
/// <param name="Excess">How far the replay is over the limits.</param>
/// <param name="Corrections">What the replay measured, where that calls for another search.</param>
internal sealed record SimulationSummary(bool Confirmed, double Excess, FluidCorrections? Corrections);

/// <summary>Replays a plan, to steer a search.</summary>
internal sealed record SimulationOrder(IReadOnlyList<SitePlan> Plan, int Seed) : JobOrder
{
    public override string Do(Scenario scenario, int threads, CancellationToken cancellation)
    {
        SolvedYear solved = new(new PreparedYear(scenario, Hardware.Widest), PlanRows.Read(scenario, Plan), threads, cancellation);
        SimulationCheck replay = new(solved, Replay(Seed, threads)!, cancellation);
        SimulationSummary finding = new(replay.Confirmed, replay.Excess, replay.CallsForCorrection ? FluidCorrections.Of(replay) : null);
        return JsonSerializer.Serialize(finding, JobScenario.Json);
    }
}
