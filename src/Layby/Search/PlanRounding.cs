using Layby.Domain.Plans;

namespace Layby.Search;

/// <summary>
/// Turns real numbers of units into a plan within the limits on equipment. They are given by site, and then in the order of
/// <see cref="EquipmentTypes.Serving"/>.
/// </summary>
internal static class PlanRounding
{
    private static EquipmentType[] Types => EquipmentTypes.Serving;

    public static double[][] UnitsOf(Allocation plan) =>
        [.. Enumerable.Range(0, plan.Sites).Select(site => Array.ConvertAll(Types, type => plan[site][type]))];

    /// <summary>Clamps to each site's bounds, and scales what is new down to the budget.</summary>
    public static double[][] Project(SearchRun run, double[][] wanted)
    {
        double[][] least = UnitsOf(run.Designs.Least);
        double[][] within =
            [.. run.Scenario.Sites.Select((site, i) => run.Designs.IsLocked(i) ? least[i] : Clamp(run, site, wanted[i]))];
        double price = within.Select((units, site) =>
            Types.Select((type, i) => (units[i] - least[site][i]) * run.Costs.Price(type)).Sum()).Sum();
        double spare = Math.Max(0, run.Scenario.Limits.Budget - run.Costs.Investment(run.Designs.Least) ?? price);
        double scale = price > spare ? spare / price : 1;
        return [.. least.Zip(within, (from, to) => from.Zip(to, (low, high) => double.Lerp(low, high, scale)).ToArray())];
    }

    /// <summary>Rounding can overshoot the budget, so the counts that were rounded up furthest give way until it holds.</summary>
    public static Allocation ToBudget(SearchRun run, double[][] wanted)
    {
        (DesignSpace space, double[][] units) = (run.Designs, Project(run, wanted));
        SiteDesign Rounded(double[] real) =>
            Types.Zip(real).Aggregate(SiteDesign.Empty, (design, each) => design.With(each.First, (int)(each.Second + 0.5)));
        Allocation plan = new([.. units.Select((real, site) => space.Clamp(site, Rounded(real)))]);
        while (!run.Limits.Affords(run.Costs.Investment(plan)) && !plan.Equals(space.Least))
        {
            var cuts =
                from site in Enumerable.Range(0, plan.Sites)
                from type in Types.Index()
                let fewer = space.Clamp(site, plan[site].Plus(type.Item, -1))
                where !fewer.Equals(plan[site])
                select (Site: site, Fewer: fewer, Excess: plan[site][type.Item] - units[site][type.Index]);
            (int at, SiteDesign design, _) = cuts.MaxBy(cut => cut.Excess);
            plan = plan.With(at, design);
        }

        return plan;
    }

    /// <summary>The bound on mobile units is not rounded down here, so that the fixed chargers can change smoothly.</summary>
    private static double[] Clamp(SearchRun run, Site site, double[] wanted)
    {
        Scenario scenario = run.Scenario;
        double chargers = Math.Clamp(wanted[0], site.Existing, site.MaxFixed);
        double Most(EquipmentType type) =>
            type.IsMovable ? chargers * (scenario.Mobile?.MaxRatio ?? 0) : type.Most(scenario, site, (int)chargers);
        return [.. Types.Zip(wanted, (type, units) => Math.Clamp(units, type.Existing(site), Most(type)))];
    }
}
