using Layby.Domain.Plans;
using Layby.Evaluation.Results;
using Layby.Evaluation.Verdicts;

namespace Layby.Search;

/// <summary>
/// Gives the replay the last word. Where it breaks a limit or differs on cost, the fluid engine is corrected by what it
/// measured, and the search goes on from there, until a replay confirms the plan or no other plan is worth one.
/// </summary>
/// <param name="run">The search.</param>
/// <param name="options">How to replay.</param>
/// <param name="solve">Evaluates a plan from cold.</param>
internal sealed class ConfirmationLoop(SearchRun run, EvaluationOptions options, Func<Allocation, SolvedYear> solve)
{
    public const int MostReplays = 8;

    private readonly List<SimulationCheck> _replays = [];

    public FluidCorrections Corrections { get; private set; } = FluidCorrections.None;

    public int Replays => _replays.Count;

    /// <summary>Of the plans replayed, the best by what the replays measured.</summary>
    public SimulationCheck? Best => _replays.MinBy(Rank);

    /// <param name="plan">The fluid engine's best plan.</param>
    /// <param name="mostWork">What each further search may do, beyond mending the wrong sites; null for no search.</param>
    /// <param name="replayed">Called after each replay.</param>
    /// <exception cref="OperationCanceledException">The caller cancelled, or time ran out.</exception>
    public void Run(SolvedYear plan, double? mostWork, Action replayed)
    {
        for (SolvedYear? next = plan; next is { };)
        {
            run.ReportReplay(next.Fluid);
            SimulationCheck replay = new(next, options with { Deadline = run.Options.Deadline }, run.ReplayCancellation);
            _replays.Add(replay);
            replayed();
            bool correctable = !replay.Confirmed && replay.CallsForCorrection && plan.Fluid.Feasible;
            if (!correctable || mostWork is null || Replays == MostReplays)
            {
                return;
            }

            Corrections = Corrections.Plus(FluidCorrections.Of(replay));
            Allocation found = SearchAgain(replay, mostWork.Value);
            next = _replays.Exists(known => known.Solved.Plan.Equals(found)) ? null : solve(found);
        }
    }

    private static (bool, double, double) Rank(SimulationCheck replay) => (
        !replay.Solved.Fluid.Feasible,
        replay.Excess,
        replay.Confirmed ? replay.Whole.CostPerDay.Total : FluidCorrections.Unconfirmed(replay.Whole.CostPerDay.Total));

    private Allocation SearchAgain(SimulationCheck last, double mostWork)
    {
        (PlanEvaluator rough, PlanEvaluator exact) =
            (PlanEvaluator.Rough(run, Corrections), PlanEvaluator.Exact(run, Corrections));
        TrialPlan start = _replays.Select(replay => exact.Adopt(replay.Solved)).ToArray()[^1];
        SearchMoves moves = new(run);
        Objective objective = Objective.For(run);
        LocalSearch descent = new(run, rough, moves) { MostWork = run.Work + MarginAnalysis.MostWork + mostWork };
        IEnumerable<int> wrong =
        [
            .. last.Limits.Where(pair => pair.Simulated.IsOver).Select(pair => pair.Simulated.Site).OfType<int>(),
            .. FluidCorrections.Of(last).Sites.Where(site => Math.Abs(site.Cost.Replay - site.Cost.Fluid) > objective.PerCharger / 2)
                .Select(site => site.Site),
        ];
        TrialPlan at = PlanEvaluator.Warm(rough.Evaluate(start.Plan, start), start);
        at = descent.Improve(at, objective, descent.Around(at.Plan, wrong).Intersect(moves.Sites), reshape: false);
        if (mostWork > 0 || !at.Affordable)
        {
            new AutoSearch(run, rough, mostWork).Run(at);
        }

        new FinalRefinement(run, rough, exact).Run(MarginAnalysis.MostWork);
        SpareBudget.Spend(run, exact);
        return exact.Leaders[0].Plan;
    }
}
