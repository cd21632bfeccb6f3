using Layby.Domain.Plans;

namespace Layby.Search;

/// <summary>On a large road, evaluates one by one the steps whose estimates are most likely to hide a saving.</summary>
internal static class CloseCalls
{
    // In chargers' daily costs.
    private const double LeastSaving = 0.1;

    private const double StepsPerSite = 0.25;

    // A step changes what the same step is worth at so many of the nearest open sites.
    private const int Neighbours = 4;

    public static void Settle(SearchRun run, PlanEvaluator exact, TrialPlan at, Objective objective)
    {
        int SiteOf(TrialPlan step) => at.Plan.Differences(step.Plan).First();
        double Loss(TrialPlan step, TrialPlan from) => (objective.Score(step) - objective.Score(from)) / objective.PerCharger;

        // An estimate errs more at a small site, where a step diverts a larger share of the cars.
        double LeastLoss(TrialPlan step) => Loss(step, at) - 0.15 - (0.6 / Math.Sqrt(at.Plan.Units(SiteOf(step))));
        Allocation[] steps =
        [
            .. exact.Estimates.Of(at, [.. run.Moves.Sites.SelectMany(site => run.Moves.Resizes(at.Plan, site))])
                .OfType<TrialPlan>().Where(step => step.Affordable && LeastLoss(step) < -2 * LeastSaving).OrderBy(LeastLoss)
                .Take((int)(run.Options.Effort * StepsPerSite * at.Plan.Sites)).Select(step => step.Plan),
        ];
        if (steps.Length == 0)
        {
            return;
        }

        PlanEvaluator hourly = exact.Hourly(closely: true);
        TrialPlan from = hourly.Measure([at.Plan], at)[0];
        run.ExpectedWork = run.Work + ((steps.Length + 20) * from.Parts.Sum(part => part!.Work));
        List<TrialPlan> measured = [];
        foreach (Allocation step in steps)
        {
            measured.Add(hourly.Measure([step], from)[0] with { Parts = [] });
            run.Count([step]);
            run.Report(at);
        }

        (HashSet<int> taken, Allocation plan) = ([], at.Plan);
        foreach (TrialPlan step in measured.Where(step => Loss(step, from) < -LeastSaving).OrderBy(objective.Score))
        {
            int site = SiteOf(step);
            Allocation next = plan.With(site, step.Plan[site]);
            if (!taken.Contains(site) && run.Limits.Affords(run.Costs.Investment(next)))
            {
                taken.UnionWith(run.Moves.OpenNear(at.Plan, site, Neighbours).Append(site));
                plan = next;
            }
        }

        exact.Evaluate(plan, at);
    }
}
