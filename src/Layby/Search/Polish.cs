using Layby.Equilibrium;

namespace Layby.Search;

/// <summary>Settles the last unit or two with full evaluations, spent only where a rough one says that they might matter.</summary>
internal sealed class Polish(SearchRun run, Judge rough, Judge exact)
{
    private readonly Moves _moves = new(run);
    private readonly Goal _goal = Goal.For(run);

    public void Run(double mostWork)
    {
        double until = run.Work + mostWork;
        Trial[] finalists = [.. rough.Leaders.Where(trial => Close(trial, rough.Leaders[0]))];
        List<Trial> checkedSoFar = [];
        foreach (Trial[] pair in finalists.Chunk(2).TakeWhile((_, i) => i == 0 || run.Work < until - (mostWork / 2)))
        {
            checkedSoFar.AddRange(exact.Evaluate([.. pair.Select(trial => trial.Plan)], pair[0]));
        }

        Trial at = checkedSoFar.Append(exact.Leaders[0]).MinBy(_goal.Score)!;
        for (Trial? before = null; at != before && (run.Work < until || at.Shortfall.Count > 0);)
        {
            before = at;
            foreach (Allocation[] batch in Promising(at).Chunk(4))
            {
                Trial next = exact.Evaluate(batch, at).MinBy(_goal.Score)!;
                at = _goal.Score(next) < _goal.Score(at) ? Judge.Warm(next, at) : at;
                if (at != before || (run.Work >= until && (at.Shortfall.Count == 0 || run.Work >= until + mostWork)))
                {
                    break;
                }
            }
        }
    }

    private bool Close(Trial trial, Trial to) => trial.Affordable && _goal.Score(trial) < _goal.Score(to) + (0.3 * _goal.PerCharger);

    /// <summary>Rough evaluations blur peaks, so a plan that they put just past a limit may well be within it.</summary>
    private IEnumerable<Allocation> Promising(Trial exactly)
    {
        Allocation plan = exactly.Plan;
        Trial at = Judge.Warm(rough.Evaluate(plan, exactly), exactly);
        Allocation[] near =
        [
            .. _moves.Sites.SelectMany(site => _moves.Resizes(plan, site).Concat(_moves.Shifts(plan, site)))
                .Where(next => run.Limits.Affords(run.Purchases.Investment(next))).Distinct(),
        ];
        Trial[] trials = rough.Evaluate(near, at);
        if (exactly.Shortfall.Count > at.Shortfall.Count)
        {
            // Rough evaluations miss the broken limit, so try first what adds units where it is broken.
            int[] broken =
            [
                .. exactly.Parts.SelectMany((part, i) => (part?.Sites ?? [])
                    .Where(site => run.Year.Days[run.Year.Parts[i].Day].Model.Limits.Shortfall(site).Count > 0)).Select(site => site.Site),
            ];
            return trials.OrderBy(trial => (!broken.Any(site => !trial.Plan.SameAt(site, plan) && trial.Plan.Units(site) >= plan.Units(site)), _goal.Score(trial)))
                .Select(trial => trial.Plan);
        }

        return trials.Where(trial => Close(trial, at) || (trial.Cost < at.Cost && trial.Shortfall.Size < at.Shortfall.Size + 1e-3))
            .OrderBy(_goal.Score).Select(trial => trial.Plan);
    }
}
