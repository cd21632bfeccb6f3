using Layby.Equilibrium;

namespace Layby.Search;

/// <summary>Goes downhill from a plan, looking only around the sites where something has changed.</summary>
internal sealed class Descent(SearchRun run, Judge judge, Moves moves)
{
    // Sites whose moves are evaluated together. It is fixed, so that the path does not depend on the number of threads.
    private const int BatchSites = 6;

    /// <summary>The search stops where it is once this much work is done.</summary>
    public double MostWork { get; set; } = double.PositiveInfinity;

    public bool Spent => run.Work >= MostWork;

    /// <summary>Sizes sites, and reshapes only when no sizing helps.</summary>
    public Trial Improve(Trial at, Goal goal, IEnumerable<int> around, bool reshape)
    {
        SortedSet<int> toSize = [.. around], toReshape = reshape ? [.. toSize] : [];
        while (toSize.Count + toReshape.Count > 0 && !Spent)
        {
            bool sizing = toSize.Count > 0;
            SortedSet<int> waiting = sizing ? toSize : toReshape;
            int[] sites = [.. waiting.Take(sizing ? BatchSites : BatchSites / 2)];
            waiting.ExceptWith(sites);
            Allocation plan = at.Plan;
            Allocation[] plans =
            [
                .. sites.SelectMany(site => moves.Around(plan, site, reshape: !sizing))
                    .Distinct().Where(next => !next.Equals(plan)),
            ];
            Trial[] trials = [.. judge.Evaluate(plans, at).OrderBy(goal.Score)];
            Trial next = Best(at, goal, sizing ? trials : Refitted(at, goal, trials));
            if (next != at)
            {
                int[] woken = [.. Around(next.Plan, plan.Differences(next.Plan))];
                toSize.UnionWith(woken);
                toReshape.UnionWith(reshape ? woken : []);
                waiting.UnionWith(sites);
                at = Judge.Warm(next, at);
            }
        }

        Trial? refleeted = reshape && !Spent
            ? judge.Evaluate(new FleetMoves(run, judge, moves).Around(at, goal), at).MinBy(goal.Score)
            : null;
        return refleeted is not null && goal.Score(refleeted) < goal.Score(at) - (1e-7 * Math.Abs(at.Cost))
            ? Improve(Judge.Warm(refleeted, at), goal, at.Plan.Differences(refleeted.Plan), reshape)
            : at;
    }

    public IEnumerable<int> Around(Allocation plan, IEnumerable<int> sites) =>
        sites.SelectMany(site => moves.Near(site).Take(2).Concat(moves.OpenNear(plan, site, 2)).Append(site)).Distinct();

    /// <summary>A reshaped plan often wins only once its sites are sized again, so the near misses get that chance.</summary>
    private Trial[] Refitted(Trial at, Goal goal, Trial[] trials)
    {
        Trial[] misses = [.. trials.Where(trial => goal.Score(trial) < goal.Score(at) + goal.PerCharger).Take(3)];
        if (misses.Length == 0 || goal.Score(misses[0]) < goal.Score(at))
        {
            return trials;
        }

        return
        [
            .. misses.SelectMany(miss => judge.Evaluate(
                [
                    .. at.Plan.Differences(miss.Plan).Where(site => miss.Plan.Units(site) > 0)
                        .SelectMany(site => moves.Resizes(miss.Plan, site)),
                ],
                Judge.Warm(miss, at))).OrderBy(goal.Score),
        ];
    }

    /// <summary>The best of some trials, sorted best first, or of the better ones made together.</summary>
    private Trial Best(Trial at, Goal goal, Trial[] trials)
    {
        double bar = goal.Score(at) - (1e-7 * Math.Abs(at.Cost));
        Trial[] better = [.. trials.TakeWhile(trial => goal.Score(trial) < bar)];
        if (better.Length == 0)
        {
            return at;
        }

        List<Allocation> together = [better[0].Plan];
        foreach (Trial other in better.Skip(1))
        {
            int[] sites = [.. at.Plan.Differences(other.Plan)];
            if (sites.All(site => together[^1].SameAt(site, at.Plan)))
            {
                together.Add(sites.Aggregate(together[^1], (plan, site) => plan.With(site, other.Plan)));
            }
        }

        return judge.Evaluate([.. together.Skip(1)], Judge.Warm(better[0], at)).Prepend(better[0]).MinBy(goal.Score)!;
    }
}
