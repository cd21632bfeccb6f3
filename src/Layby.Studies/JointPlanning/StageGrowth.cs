using Layby.Domain.Plans;
using Layby.Search;

namespace Layby.Studies.JointPlanning;

/// <summary>Fits the other stages to a change in one, so that no fixed charger or connection is ever taken away.</summary>
internal sealed class StageGrowth(SearchRun[] stages)
{
    public static bool Rises(IReadOnlyList<Allocation> plans) => plans.Zip(plans.Skip(1)).All(pair =>
        Enumerable.Range(0, pair.First.Sites).All(site =>
            pair.First[site].Fixed <= pair.Second[site].Fixed && pair.First.ExtraGridKw(site) <= pair.Second.ExtraGridKw(site)));

    /// <summary>
    /// Keeps one stage, and adds to later ones and takes from earlier ones as little as it can. Null if there is no room.
    /// </summary>
    public Schedule? Around(Allocation[] plans, int kept)
    {
        plans = [.. plans];
        for (int stage = kept + 1; stage < plans.Length; stage++)
        {
            plans[stage] = Bounded(stage, plans[stage], plans[stage - 1], Math.Max);
        }

        for (int stage = kept - 1; stage >= 0; stage--)
        {
            plans[stage] = Bounded(stage, plans[stage], plans[stage + 1], Math.Min);
        }

        return Rises(plans) ? new Schedule(plans) : null;
    }

    /// <summary>
    /// Puts a plan in one stage. At some sites, the other stages share out their new chargers as that plan does, and later
    /// ones also gain or lose what it does.
    /// </summary>
    public Schedule? InProportion(Allocation[] plans, int kept, Allocation plan, int[] sites)
    {
        int New(Allocation of, int site) => of[site].Fixed - stages[0].Least[site].Fixed;
        int gain = sites.Sum(site => New(plan, site) - New(plans[kept], site));
        Allocation Following(Allocation other, int stage)
        {
            if (sites.All(site => other.SameAt(site, plans[kept])) && !plans[kept].Equals(plan))
            {
                return sites.Aggregate(other, (same, site) => same.With(site, plan));
            }

            // The highest average gets the next charger, as seats are given to parties.
            int[] shares = new int[sites.Length];
            int total = sites.Sum(site => New(other, site)) + (stage > kept ? gain : 0);
            for (int given = 0; given < total && sites.Length > 0; given++)
            {
                shares[Enumerable.Range(0, sites.Length).MaxBy(i => New(plan, sites[i]) / (shares[i] + 0.5))]++;
            }

            int Mobile(int site) => other[site].Mobile + (stage > kept ? plan[site].Mobile - plans[kept][site].Mobile : 0);
            return sites.Index().Aggregate(other, (shared, site) => shared.With(
                site.Item,
                stages[stage].Clamp(site.Item, stages[0].Least[site.Item].Fixed + shares[site.Index], Mobile(site.Item))));
        }

        return Around([.. plans.Select((other, stage) => stage == kept ? plan : Following(other, stage))], kept);
    }

    private Allocation Bounded(int stage, Allocation plan, Allocation by, Func<double, double, double> bound)
    {
        foreach (int site in plan.Differences(by).ToArray())
        {
            int chargers = (int)bound(plan[site].Fixed, by[site].Fixed);
            plan = chargers == plan[site].Fixed ? plan : plan.With(site, stages[stage].Clamp(site, chargers, plan[site].Mobile));
            double extraKw = bound(plan.ExtraGridKw(site), by.ExtraGridKw(site));
            plan = extraKw == plan.ExtraGridKw(site) ? plan : plan.WithGrid(site, extraKw);
        }

        return plan;
    }
}
