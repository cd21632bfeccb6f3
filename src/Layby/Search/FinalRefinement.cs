using Layby.Domain.Plans;

namespace Layby.Search;

/// <summary>
/// Settles the last unit or two with full evaluations, spent first where a rough one says that they might matter.
/// </summary>
internal sealed class FinalRefinement(SearchRun run, PlanEvaluator rough, PlanEvaluator exact)
{
    private const int MostFinalistsBesideEstimates = 4;

    private readonly Objective _objective = Objective.For(run) with { KeepsToBudget = true };
    private readonly SiteSizer _sizer = new(run, exact);

    /// <summary>
    /// Evaluates the best rough plans in full: those close to the best, and more if none meets the limits after all.
    /// </summary>
    public TrialPlan Confirm(double mostWork)
    {
        double until = run.Work + mostWork;
        List<TrialPlan> confirmed = [exact.Best[0]];
        TrialPlan[] finalists = [.. rough.Best.Where(trial => trial.Affordable)];
        foreach (TrialPlan[] pair in finalists.Chunk(2))
        {
            bool lacking = pair[0].Feasible && !confirmed.Skip(1).Any(trial => trial.Feasible);

            // Estimates will find the steps between close plans more cheaply.
            bool enough = confirmed.Count > MostFinalistsBesideEstimates && MarginAnalysis.UsesEstimates(run, confirmed[0]);
            bool close = !enough && Close(pair[0], finalists[0]);
            if (confirmed.Count > 1 && (run.Work >= until || !(lacking || close)))
            {
                break;
            }

            confirmed.AddRange(
                exact.Evaluate([.. pair.Select(trial => trial.Plan)], pair[0])
                    .Select(trial => PlanEvaluator.Warmed(trial, pair[0])));
        }

        return confirmed.MinBy(_objective.Score)!;
    }

    public void Run(double mostWork)
    {
        double until = run.Work + mostWork;
        TrialPlan at = Sized(Confirm(mostWork / 3));
        if (exact.IsSlow && at.Feasible)
        {
            CloseCalls.Settle(run, exact, at, _objective);
            at = Sized(exact.Best[0]);
        }

        bool WorthIt() =>
            at.Shortfall.Count > 0 ? run.Work < until + mostWork : run.Work < until && MarginAnalysis.Affordable(run, at);
        for (TrialPlan? before = null; at != before && WorthIt();)
        {
            before = at;
            at = FirstBetter(at, Promising(at), until + (at.Shortfall.Count > 0 ? mostWork : 0));

            // The margins that are reported come from these same evaluations, so none shows a saving that was missed.
            at = at == before && MarginAnalysis.Affordable(run, at)
                ? FirstBetter(at, Doubtful(at, Steps(at.Plan)), until + mostWork)
                : at;
        }
    }

    private TrialPlan Sized(TrialPlan at) => _sizer.Step(at, _objective, run.Moves.Sites) is { } next ? Sized(next) : at;

    private TrialPlan FirstBetter(TrialPlan at, IEnumerable<Allocation> plans, double until) =>
        plans.Chunk(4).TakeWhile(_ => run.Work < until).Select(batch => exact.Evaluate(batch, at).MinBy(_objective.Score)!)
            .Where(next => _objective.Score(next) < _objective.Score(at))
            .Select(next => PlanEvaluator.Warmed(next, at)).FirstOrDefault(at);

    private Allocation[] Doubtful(TrialPlan at, IEnumerable<Allocation> plans) =>
        MarginAnalysis.UsesEstimates(run, at) ? _sizer.WorthTrying(at, _objective, [.. plans], doubt: 0.05) : [.. plans];

    private bool Close(TrialPlan trial, TrialPlan to) =>
        _objective.Score(trial) < _objective.Score(to) + (0.25 * _objective.PerCharger);

    private bool Affordable(Allocation plan) => run.Limits.Affords(run.Costs.Investment(plan));

    private IEnumerable<Allocation> Steps(Allocation plan) =>
        run.Moves.Sites.SelectMany(site => run.Moves.Resizes(plan, site)).Where(Affordable);

    /// <summary>Rough evaluations blur peaks, so a plan that they put just past a limit may well be within it.</summary>
    private IEnumerable<Allocation> Promising(TrialPlan exactly)
    {
        Allocation plan = exactly.Plan;
        TrialPlan at = PlanEvaluator.Warmed(rough.Evaluate(plan, exactly), exactly);
        IEnumerable<Allocation> shifts = run.Moves.Sites.SelectMany(site => run.Moves.Shifts(plan, site)).Where(Affordable);
        TrialPlan[] trials = rough.Evaluate(Doubtful(exactly, Steps(plan).Union(shifts)), at);
        if (exactly.Shortfall.Count > at.Shortfall.Count)
        {
            // Rough evaluations miss the broken limit, so try first what adds units where it is broken.
            int[] broken = [.. exact.SitesOverLimits(plan)];
            Allocation all = broken.Aggregate(plan, (grown, site) => run.Moves.Grown(grown, site, 1));
            bool AddsWhereBroken(TrialPlan trial) =>
                broken.Any(site => !trial.Plan.SameAt(site, plan) && trial.Plan.Units(site) >= plan.Units(site));
            return trials.OrderBy(trial => (!AddsWhereBroken(trial), _objective.Score(trial)))
                .Select(trial => trial.Plan)
                .Concat(broken.Length > 1 && Affordable(all) ? [all] : [])
                .OrderBy(next => next != all);
        }

        return trials
            .Where(trial => Close(trial, at) || (trial.Cost < at.Cost && trial.Shortfall.Size < at.Shortfall.Size + 1e-3))
            .OrderBy(_objective.Score).Select(trial => trial.Plan);
    }
}
