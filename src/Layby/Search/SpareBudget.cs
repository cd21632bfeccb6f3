using Layby.Domain.Plans;

namespace Layby.Search;

/// <summary>A search buys connection in steps. What the budget then leaves may still buy part of one.</summary>
internal static class SpareBudget
{
    private const int Plans = 3;

    public static void Spend(SearchRun run, PlanEvaluator exact)
    {
        if (run.Scenario is not { Limits.Budget: double budget, Grid.PricePerKw: > 0 and double price })
        {
            return;
        }

        foreach (TrialPlan at in exact.Leaders.Take(MarginAnalysis.Affordable(run, exact.Leaders[0]) ? Plans : 0).ToArray())
        {
            double spareKw = Math.Floor((budget - at.Investment) / price);
            Allocation Raised(int site)
            {
                double mostKw = run.ExtraGridKw(site, run.MostGridSteps(site, at.Plan[site].Fixed));
                double boughtKw = at.Plan.ExtraGridKw(site);
                return at.Plan.WithGrid(site, Math.Max(boughtKw, Math.Min(mostKw, boughtKw + spareKw)));
            }

            IEnumerable<int> sites = Enumerable.Range(0, spareKw >= 1 && spareKw < run.GridStepKw ? at.Plan.Sites : 0);
            exact.Evaluate([.. sites.Where(site => !run.IsLocked(site)).Select(Raised).Where(plan => !plan.Equals(at.Plan))], at);
        }
    }
}
