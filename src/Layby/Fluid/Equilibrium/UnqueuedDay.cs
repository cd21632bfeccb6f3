using System.Collections.Concurrent;
using Layby.Domain.Plans;
using Layby.Domain.Scenarios;
using Layby.Fluid.Drivers;
using Layby.Numerics;

namespace Layby.Fluid.Equilibrium;

/// <summary>
/// Where a day's drivers would stop under each of many plans, if there were no queue. Safe to use from several threads.
/// </summary>
internal sealed class UnqueuedDay(PreparedDay model, SimdWidth width)
{
    private readonly ConcurrentStack<DailyLoader> _idle = [];

    private readonly double[] _pricePerKwh =
    [
        .. model.Scenario.Sites.Select(site => DriverPrices.ByMinute(model.Scenario, site)?.Average() ?? 0),
        model.Beyond?.PriceByMinute?.Average() ?? 0,
    ];

    /// <summary>The arithmetic of one plan.</summary>
    public double Work => 3.0 * Trees.Sum(tree => tree.Cohorts.Length + tree.Options.Length);

    /// <summary>A smaller sample would miss the rare trips that need some site, and so let a search close it.</summary>
    private ChoiceTree[] Trees => model.Trips.IsSampled ? model.Trips.Trees : model.Trips.Thinned;

    /// <summary>The time of the stops beyond the road is in each plan's extra minutes.</summary>
    public DailyLoad[] Load(Allocation[] plans)
    {
        DailyLoader loader = _idle.TryPop(out DailyLoader? idle) ? idle : DailyLoader.For(width, model.ChoiceParameters);
        DailyLoad[] loads = loader.Load(Trees, Array.ConvertAll(plans, Disutility), _pricePerKwh);
        _idle.Push(loader);
        double Beyond(DailyLoad load) => load.ChargedMin[^1] + (load.Sessions[^1] * (model.Beyond?.DetourMin ?? 0));
        return [.. loads.Select(load => load with { Trips = load.Trips with { ExtraMin = load.Trips.ExtraMin + Beyond(load) } })];
    }

    private double[] Disutility(Allocation plan)
    {
        ChoiceParameters drivers = model.ChoiceParameters;
        double[] own =
        [
            .. model.Scenario.Sites.Select((site, i) => plan.Units(i) > 0
                ? drivers.PerStop + (drivers.PerMin * (site.DetourMin - site.AttractionMin))
                : DailyLoader.Barred),
        ];

        // As in SitesBeyond.Match.
        double least = own.DefaultIfEmpty().Min(), weights = own.Sum(each => Math.Exp(least - each));
        double beyond = model.Beyond is null ? 0 : least - Math.Log(model.Beyond.Weight * weights);
        return [.. own, Math.Min(SitesBeyond.MaxDisutility, beyond)];
    }
}
