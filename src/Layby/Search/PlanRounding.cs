using Layby.Domain.Plans;

namespace Layby.Search;

/// <summary>Turns any real-valued wish for equipment into a plan within the limits on equipment.</summary>
internal static class PlanRounding
{
    /// <summary>Clamps to each site's bounds, and scales what is new down to the budget.</summary>
    public static (double Fixed, double Mobile)[] Project(SearchRun run, (double Fixed, double Mobile)[] wish)
    {
        Scenario scenario = run.Scenario;
        double price = 0;
        var within = new (double Fixed, double Mobile)[wish.Length];
        foreach ((int i, Site site) in scenario.Sites.Index())
        {
            double chargers = Math.Clamp(wish[i].Fixed, site.Existing, site.MaxFixed);
            within[i] = run.IsLocked(i)
                ? run.Least[i]
                : (chargers, Math.Clamp(wish[i].Mobile, 0, chargers * (scenario.Mobile?.MaxRatio ?? 0)));
            price += ((within[i].Fixed - run.Least[i].Fixed) * scenario.Fixed.Price)
                + ((within[i].Mobile - run.Least[i].Mobile) * run.Purchases.MobilePrice);
        }

        double spare = Math.Max(0, scenario.Limits.Budget - run.Purchases.Investment(run.Least) ?? price),
        scale = price > spare ? spare / price : 1;
        return
        [
            .. within.Select((units, i) =>
                (double.Lerp(run.Least[i].Fixed, units.Fixed, scale), double.Lerp(run.Least[i].Mobile, units.Mobile, scale))),
        ];
    }

    /// <summary>Rounding can overshoot the budget, so the counts that were rounded up furthest give way until it holds.</summary>
    public static Allocation ToBudget(SearchRun run, (double Fixed, double Mobile)[] wish)
    {
        wish = Project(run, wish);
        Allocation plan = run.WithLocks(
            new(wish.Select((units, site) => run.Clamp(site, (int)(units.Fixed + 0.5), (int)(units.Mobile + 0.5)))));
        while (!run.Limits.Affords(run.Purchases.Investment(plan)) && !plan.Equals(run.Least))
        {
            (int site, (int, int) fewer, _) = Enumerable.Range(0, plan.Sites)
                .SelectMany(i => new[]
                {
                    (Site: i, Units: run.Clamp(i, plan[i].Fixed - 1, plan[i].Mobile), Over: plan[i].Fixed - wish[i].Fixed),
                    (Site: i, Units: run.Clamp(i, plan[i].Fixed, plan[i].Mobile - 1), Over: plan[i].Mobile - wish[i].Mobile),
                })
                .Where(cut => cut.Units != plan[cut.Site])
                .MaxBy(cut => cut.Over);
            plan = plan.With(site, fewer);
        }

        return plan;
    }
}
