using Layby.Domain.Plans;

namespace Layby.Search;

/// <summary>Uses <see cref="ResizeEstimates"/> to size many sites in one step, and to pass over moves that cannot pay.</summary>
internal sealed class SiteSizer(SearchRun run, PlanEvaluator evaluator)
{
    // In chargers' daily costs. Steps are made together only if each is estimated to save more than the estimate's usual error.
    private const double ClearSaving = 0.1;

    // A step that saves this much is made even if a neighbour makes one too.
    private const double LargeSaving = 0.4;

    // A charger more at one site and one fewer at the next cost less together than apart, by up to about this.
    private const double ShiftAllowance = 0.3;

    // Estimates are less sure where drivers drive on at a queue, since they pass their bursts to particular sites.
    private readonly double _ownDoubt = run.Scenario.Drivers.DriveOnShare > 0 ? 0.4 : 0;

    /// <summary>A better plan, with steps at sites that are not neighbours; null if the estimates lead to none.</summary>
    public TrialPlan? Step(TrialPlan at, Objective objective, IEnumerable<int> sites)
    {
        (Allocation plan, double now) = (at.Plan, objective.Score(at));
        IEnumerable<TrialPlan> savings = evaluator.Estimates.Of(at, [.. sites.SelectMany(site => run.Moves.Resizes(plan, site))])
            .OfType<TrialPlan>().Where(step => objective.Score(step) < now - (ClearSaving * objective.PerCharger))
            .OrderBy(objective.Score);
        (HashSet<int> taken, List<Allocation> together) = ([], []);
        foreach (TrialPlan step in savings)
        {
            int site = at.Plan.Differences(step.Plan).First();
            Allocation next = plan.With(site, step.Plan[site]);
            bool isFree = plan.SameAt(site, at.Plan)
                && (!taken.Contains(site) || objective.Score(step) < now - (LargeSaving * objective.PerCharger));
            if (isFree && (!objective.KeepsToBudget || run.Limits.Affords(run.Costs.Investment(next))))
            {
                taken.UnionWith(run.Moves.OpenNear(at.Plan, site, 2).Append(site));
                together.Add(plan = next);
            }
        }

        for (int count = together.Count; count > 0; count /= 3)
        {
            TrialPlan trial = evaluator.Evaluate(together[count - 1], at);
            if (objective.Score(trial) < now - (1e-7 * Math.Abs(at.Cost)))
            {
                return PlanEvaluator.Warmed(trial, at);
            }
        }

        return null;
    }

    /// <summary>The plans that the estimates do not rule out as improvements.</summary>
    /// <param name="at">The plan to improve.</param>
    /// <param name="objective">The goal.</param>
    /// <param name="plans">Plans near it.</param>
    /// <param name="doubt">The loss, in chargers' daily costs, up to which a step may yet prove a saving.</param>
    public Allocation[] WorthTrying(TrialPlan at, Objective objective, Allocation[] plans, double doubt)
    {
        Allocation[][] steps =
        [
            .. plans.Select(plan => at.Plan.Differences(plan).ToArray() is { Length: <= 2 } sites
                && Array.TrueForAll(sites, site => Math.Abs(plan[site].Fixed - at.Plan[site].Fixed) == 1)
                    ? Array.ConvertAll(sites, site => at.Plan.With(site, plan[site]))
                    : []),
        ];
        Queue<TrialPlan?> estimates = new(evaluator.Estimates.Of(at, [.. steps.SelectMany(each => each)]));
        bool IsRuledOut(Allocation[] own)
        {
            TrialPlan?[] each = [.. own.Select(_ => estimates.Dequeue())];

            // An estimate does not see that a charger more may bring another site within its limits.
            return own.Length > 0
                && each.All(step => step is not null && (at.Shortfall.Count == 0 || step.Investment < at.Investment))
                && each.Sum(step => objective.Score(step!) - objective.Score(at))
                    >= (doubt + _ownDoubt + ((own.Length - 1) * ShiftAllowance)) * objective.PerCharger;
        }

        return [.. plans.Where((_, i) => !IsRuledOut(steps[i]))];
    }

    /// <summary>Each plan's estimate, or its evaluation where it has none and there is time for that.</summary>
    public TrialPlan[] EstimateOrEvaluate(TrialPlan at, Allocation[] plans)
    {
        TrialPlan?[] estimates = evaluator.Estimates.Of(at, plans);
        if (evaluator.IsSlow)
        {
            return [.. estimates.OfType<TrialPlan>()];
        }

        Queue<TrialPlan> others = new(evaluator.Evaluate([.. plans.Where((_, i) => estimates[i] is null)], at));
        return [.. estimates.Select(estimate => estimate ?? others.Dequeue())];
    }
}
