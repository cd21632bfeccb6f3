namespace Layby.Search;

/// <summary>Where the budget allows no plan within the limits, finds one that does: the least that sizing can reach.</summary>
internal static class LeastBudget
{
    public static double? Find(SearchRun run, PlanEvaluator rough, PlanEvaluator exact, double mostWork)
    {
        Objective free = Objective.For(run);

        // Investment is priced so high that running costs hardly count, and the limits higher still.
        Objective frugal = Objective.For(run, 100 * free.PerCharger / Math.Max(run.Scenario.Fixed.Price, 1e-6));
        TrialPlan at = rough.Evaluate(exact.Best[0].Plan, exact.Best[0]);
        at = new LocalSearch(run, rough).Improve(at, free, run.Moves.Sites, reshape: false);
        at = new LocalSearch(run, rough) { MostWork = run.Work + mostWork }
            .Improve(at, frugal, run.Moves.Sites, reshape: true);
        TrialPlan exactly = exact.Evaluate(at.Plan, at);
        if (at.Shortfall.Count == 0 && exactly.Shortfall.Count > 0)
        {
            exactly = new LocalSearch(run, exact) { MostWork = run.Work + mostWork }
                .Improve(exactly, frugal, run.Moves.Sites, reshape: false);
        }

        return exactly.Shortfall.Count == 0 && !exactly.Affordable ? exactly.Investment : null;
    }
}
