using Layby.Domain.Plans;
using Layby.Search;

namespace Layby.Studies.JointPlanning;

/// <summary>Fits the other stages to a change in one, so that no stationary equipment is ever taken away.</summary>
internal sealed class StageGrowth(SearchRun[] stages)
{
    public static bool Rises(IReadOnlyList<Allocation> plans) => plans.Zip(plans.Skip(1)).All(pair =>
        Enumerable.Range(0, pair.First.Sites).All(site =>
            Array.TrueForAll(EquipmentTypes.Stationary, type => pair.First[site][type] <= pair.Second[site][type])));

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
        int New(Allocation of, int site) => of[site].Fixed - stages[0].Designs.Least[site].Fixed;
        int gain = sites.Sum(site => New(plan, site) - New(plans[kept], site));
        Allocation Following(Allocation other, int stage)
        {
            if (sites.All(site => other.SameAt(site, plans[kept])) && !plans[kept].Equals(plan))
            {
                return sites.Aggregate(other, (same, site) => same.With(site, plan[site]));
            }

            // The highest average gets the next charger, as seats are given to parties.
            int[] shares = new int[sites.Length];
            int total = sites.Sum(site => New(other, site)) + (stage > kept ? gain : 0);
            for (int given = 0; given < total && sites.Length > 0; given++)
            {
                shares[Enumerable.Range(0, sites.Length).MaxBy(i => New(plan, sites[i]) / (shares[i] + 0.5))]++;
            }

            SiteDesign Wanted(int site, int share) => other[site]
                .With(EquipmentTypes.Fixed, stages[0].Designs.Least[site].Fixed + share)
                .Plus(EquipmentTypes.Mobile, stage > kept ? plan[site].Mobile - plans[kept][site].Mobile : 0);
            return sites.Zip(shares, (site, share) => (Site: site, Design: Wanted(site, share)))
                .Aggregate(other, (shared, next) => stages[stage].Designs.WithUnits(shared, next.Site, next.Design));
        }

        return Around([.. plans.Select((other, stage) => stage == kept ? plan : Following(other, stage))], kept);
    }

    private Allocation Bounded(int stage, Allocation plan, Allocation by, Func<double, double, double> bound)
    {
        foreach (int site in plan.Differences(by).ToArray())
        {
            foreach (EquipmentType type in EquipmentTypes.Stationary)
            {
                SiteDesign wanted = plan[site].With(type, bound(plan[site][type], by[site][type]));
                plan = wanted == plan[site] ? plan
                    : type.ServesCars ? stages[stage].Designs.WithUnits(plan, site, wanted)
                    : plan.With(site, wanted);
            }
        }

        return plan;
    }
}
