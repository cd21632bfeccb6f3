using Layby.Domain.Plans;

namespace Layby.Search;

/// <summary>A search buys connection and its like in steps. What the budget leaves may buy part of one.</summary>
internal static class SpareBudgetSpender
{
    private const int Plans = 3;

    public static void Spend(SearchRun run, PlanEvaluator exact)
    {
        EquipmentType[] divisible =
            Array.FindAll(EquipmentTypes.Supporting, type => !type.IsCounted && run.Costs.Price(type) > 0);
        if (run.Scenario.Limits.Budget is not double budget || divisible.Length == 0
            || !MarginAnalysis.Affordable(run, exact.Best[0]))
        {
            return;
        }

        foreach (TrialPlan at in exact.Best.Take(Plans).ToArray())
        {
            exact.Evaluate([.. divisible.SelectMany(type => Raised(run, at.Plan, type, budget - at.Investment))], at);
        }
    }

    private static IEnumerable<Allocation> Raised(SearchRun run, Allocation plan, EquipmentType type, double money)
    {
        (DesignSpace space, double more) = (run.Designs, Math.Floor(money / run.Costs.Price(type)));
        return from site in Enumerable.Range(0, more >= 1 && more < type.Step(run.Scenario) ? plan.Sites : 0)
               let design = plan[site]
               let most = space.Quantity(type, site, design.Fixed, space.MostSteps(type, site, design.Fixed))
               where !space.IsLocked(site) && design[type] < most
               select plan.With(site, design.With(type, Math.Min(most, design[type] + more)));
    }
}
