using System.Runtime.CompilerServices;
using Layby.Domain.Scenarios;
using Layby.Network;
using Layby.Numerics;

namespace Layby.Fluid.Drivers;

/// <summary>
/// The sites beyond the road, or off a kept route. They have no queue, but draw drivers as the road's open sites do on average.
/// Otherwise a plan could save chargers by sending its drivers there. See docs/model.md, "Beyond the road".
/// </summary>
/// <param name="DetourMin">The mean of the road's sites.</param>
/// <param name="PriceByMinute">The same; null where there are no prices.</param>
/// <param name="Weight">What one stands for, as a share of all the road's candidate sites.</param>
internal sealed record SitesBeyond(double DetourMin, double[]? PriceByMinute, double Weight)
{
    /// <summary>In logit units, where the road has no open site to go by.</summary>
    public const double MaxDisutility = 100;

    /// <summary>Null where every site is planned.</summary>
    public static SitesBeyond? Of(Scenario scenario, RoadGraph graph)
    {
        double[][] prices = [.. scenario.Sites.Select(site => DriverPrices.ByMinute(scenario, site)).OfType<double[]>()];
        return graph.SiteIds.Count == scenario.Sites.Count ? null : new SitesBeyond(
            scenario.Sites.Average(site => site.DetourMin),
            prices.Length == 0 ? null
                : [.. Enumerable.Range(0, Day.Minutes).Select(minute => prices.Average(own => own[minute]))],
            (scenario.SitesOffRoute.Count > 0 ? 1 : graph.Beyond!.RoadSitesPerSite) / scenario.Sites.Count);
    }

    /// <summary>Of an open site, against that of a site with the mean detour and no queue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DisutilityOf(SiteChoiceState site, int step, ChoiceParameters parameters) =>
        site.CommonDisutilityTwoDays[step] + (parameters.PerMin * (site.DetourMin - DetourMin - site.AttractionMin));

    /// <summary>
    /// Sets their disutility in each step to the logsum of the open sites', for as much road as one stands for.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Match(SiteChoiceState beyond, SiteChoiceState[] open, ChoiceParameters parameters)
    {
        int steps = beyond.Arrivals.Length;
        for (int step = 0; step < steps; step++)
        {
            double least = MaxDisutility, sum = 0;
            double Of(SiteChoiceState site) => DisutilityOf(site, step, parameters);
            foreach (SiteChoiceState site in open)
            {
                least = Math.Min(least, Of(site));
            }

            foreach (SiteChoiceState site in open)
            {
                sum += Math.Exp(least - Of(site));
            }

            beyond.CommonDisutilityTwoDays[step] = beyond.CommonDisutilityTwoDays[steps + step] =
                Math.Min(MaxDisutility, least - Math.Log(Weight * sum));
        }
    }
}
