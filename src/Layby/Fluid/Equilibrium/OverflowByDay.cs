using Layby.Fluid.Drivers;
using Layby.Fluid.Queues;
using Layby.Numerics;

namespace Layby.Fluid.Equilibrium;

/// <summary>
/// A busy day is busy at every site. The cars that one site loses come mostly on those days, so the next site's arrivals vary
/// between days by more than the traffic does. See docs/model.md, "Days that differ".
/// </summary>
internal static class OverflowByDay
{
    // A site that gets nothing but overflow would otherwise have all its cars on one day.
    private const double MaxArrivalCv = 0.7;

    public static double Bounded(double elasticity, double dayCv) => Math.Clamp(elasticity, 1, Math.Max(1, MaxArrivalCv / dayCv));

    /// <summary>The elasticity of the cars last loaded at a site with the day's traffic. The fullest hours count most.</summary>
    public static double Elasticity(SiteChoiceState site, SiteChoiceState[] sites)
    {
        (SiteQueue queue, double excess, double cars) = (site.Queue, 0, 1e-200);
        for (int hour = 0; hour < Day.Hours; hour++)
        {
            int step = OverflowBursts.StepAt(hour, queue);
            double weight = queue.Arrivals[step] * (queue.FullPerCar[step] + 1e-9);
            foreach (int origin in site.Overflow.Origins)
            {
                double share = Math.Min(1, site.Overflow[origin] / (sites[origin].Lost + SiteTotals.NoCars));
                excess += weight * share * Excess(sites[origin].Queue, step);
            }

            cars += weight * queue.Arrivals[step];
        }

        return Bounded(1 + (excess / cars), queue.Chain.Site.DayCv);
    }

    /// <summary>
    /// The slope of the cars lost in a step with the day's traffic, less what it would be if they were in proportion.
    /// </summary>
    private static double Excess(SiteQueue site, int step)
    {
        double sum = 0, variance = site.Chain.Site.DayCv * site.Chain.Site.DayCv;
        foreach ((double chance, SiteQueue day) in site.Cases)
        {
            sum += chance * day.Arrivals[step] * OverflowBursts.Lost(day, step).Mean * (((day.DayScale - 1) / variance) - 1);
        }

        return sum;
    }
}
