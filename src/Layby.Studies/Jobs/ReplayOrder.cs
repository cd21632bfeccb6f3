using System.Text.Json;
using Layby.Equilibrium;
using Layby.Numerics;
using Layby.Results;
using Layby.Search;

namespace Layby.Studies;

/// <summary>What a search needs to know of one plan's replay in one scenario.</summary>
/// <param name="Confirmed">Whether the replay confirms it.</param>
/// <param name="Excess">How far the replay is over the limits.</param>
/// <param name="Corrections">What the replay measured, where that calls for another search.</param>
internal sealed record ReplayFinding(bool Confirmed, double Excess, Corrections? Corrections);

/// <summary>Replays a plan, to steer a search.</summary>
internal sealed record ReplayOrder(IReadOnlyList<SitePlan> Plan, int Seed) : Order
{
    public override string Do(Scenario scenario, int threads, CancellationToken cancellation)
    {
        YearResult solved = new(new Year(scenario, Hardware.Widest), PlanRows.Read(scenario, Plan), threads, cancellation);
        ReplayCheck replay = new(solved, Replay(Seed, threads)!, cancellation);
        ReplayFinding finding = new(replay.Confirmed, replay.Excess, replay.CallsForCorrection ? Corrections.Of(replay) : null);
        return JsonSerializer.Serialize(finding, Input.Json);
    }
}
