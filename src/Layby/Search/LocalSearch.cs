using Layby.Domain.Plans;

namespace Layby.Search;

/// <summary>Descends from a plan, looking only around the sites where something has changed.</summary>
internal sealed class LocalSearch(SearchRun run, PlanEvaluator evaluator)
{
    // Sites whose moves are evaluated together. It is fixed, so that the path does not depend on the number of threads.
    private const int BatchSites = 6;

    private readonly SiteSizer _sizer = new(run, evaluator);

    /// <summary>The search stops where it is once this much work is done.</summary>
    public double MostWork { get; set; } = double.PositiveInfinity;

    public bool IsOutOfWork => run.Work >= MostWork;

    /// <summary>Sizes sites, and reshapes only when no sizing helps.</summary>
    public TrialPlan Improve(TrialPlan at, Objective objective, IEnumerable<int> around, bool reshape)
    {
        SortedSet<int> toSize = [.. around], toReshape = reshape ? [.. toSize] : [];
        void MoveTo(TrialPlan next)
        {
            int[] affected = [.. Around(next.Plan, at.Plan.Differences(next.Plan))];
            toSize.UnionWith(affected);
            toReshape.UnionWith(reshape ? affected : []);
            at = PlanEvaluator.Warmed(next, at);
        }

        for (TrialPlan? sized = null; toSize.Count + toReshape.Count > 0 && !IsOutOfWork;)
        {
            bool sizing = toSize.Count > 0;
            if (sizing && sized != at)
            {
                if (_sizer.Step(sized = at, objective, toSize) is { } stepped)
                {
                    MoveTo(stepped);
                }

                continue;
            }

            if (evaluator.IsSlow)
            {
                return at;
            }

            SortedSet<int> waiting = sizing ? toSize : toReshape;
            int[] sites = [.. waiting.Take(sizing ? BatchSites : BatchSites / 2)];
            waiting.ExceptWith(sites);
            Allocation plan = at.Plan;
            Allocation[] plans =
            [
                .. sites.SelectMany(site => run.Moves.Around(plan, site, reshape: !sizing))
                    .Distinct().Where(next => !next.Equals(plan)),
            ];
            TrialPlan[] trials =
                [.. evaluator.Evaluate(_sizer.WorthTrying(at, objective, plans, doubt: 0), at).OrderBy(objective.Score)];
            TrialPlan next = Best(at, objective, sizing ? trials : Resized(at, objective, trials));
            if (next != at)
            {
                waiting.UnionWith(sites);
                MoveTo(next);
            }
        }

        TrialPlan? otherFleet = reshape && !IsOutOfWork
            ? evaluator.Evaluate(new FleetMoves(run, evaluator).Around(at, objective), at).MinBy(objective.Score)
            : null;
        return otherFleet is not null && objective.Score(otherFleet) < objective.Score(at) - (1e-7 * Math.Abs(at.Cost))
            ? Improve(PlanEvaluator.Warmed(otherFleet, at), objective, at.Plan.Differences(otherFleet.Plan), reshape)
            : at;
    }

    public IEnumerable<int> Around(Allocation plan, IEnumerable<int> sites) =>
        sites.SelectMany(site => run.Moves.Near(site).Take(2).Concat(run.Moves.OpenNear(plan, site, 2)).Append(site)).Distinct();

    /// <summary>A reshaped plan often wins only once its sites are sized again, so the near misses get that chance.</summary>
    private TrialPlan[] Resized(TrialPlan at, Objective objective, TrialPlan[] trials)
    {
        TrialPlan[] misses =
            [.. trials.Where(trial => objective.Score(trial) < objective.Score(at) + objective.PerCharger).Take(3)];
        if (misses.Length == 0 || objective.Score(misses[0]) < objective.Score(at))
        {
            return trials;
        }

        return
        [
            .. from miss in misses.Select(miss => PlanEvaluator.Warmed(miss, at))
               let steps = at.Plan.Differences(miss.Plan).Where(site => miss.Plan.Units(site) > 0)
                   .SelectMany(site => run.Moves.Resizes(miss.Plan, site))
               let behind = (objective.Score(miss) - objective.Score(at)) / objective.PerCharger
               from trial in evaluator.Evaluate(_sizer.WorthTrying(miss, objective, [.. steps], -behind), miss)
               orderby objective.Score(trial)
               select trial,
        ];
    }

    /// <summary>The best of some trials, sorted best first, or of the better ones made together.</summary>
    private TrialPlan Best(TrialPlan at, Objective objective, TrialPlan[] trials)
    {
        double bar = objective.Score(at) - (1e-7 * Math.Abs(at.Cost));
        TrialPlan[] better = [.. trials.TakeWhile(trial => objective.Score(trial) < bar)];
        if (better.Length == 0)
        {
            return at;
        }

        List<Allocation> together = [better[0].Plan];
        foreach (TrialPlan other in better.Skip(1))
        {
            int[] sites = [.. at.Plan.Differences(other.Plan)];
            if (sites.All(site => together[^1].SameAt(site, at.Plan)))
            {
                together.Add(sites.Aggregate(together[^1], (plan, site) => plan.With(site, other.Plan[site])));
            }
        }

        return evaluator.Evaluate([.. together.Skip(1)], PlanEvaluator.Warmed(better[0], at))
            .Prepend(better[0]).MinBy(objective.Score)!;
    }
}
