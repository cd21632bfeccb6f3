using System.Collections.Concurrent;
using System.Numerics.Tensors;
using Layby.Numerics;

namespace Layby.Fluid.Queues;

/// <summary>
/// A site whose days differ, by outages or by traffic, is a mixture of queues: one for each kind of day. Drivers expect the
/// mean over those days. See docs/model.md, "Outages" and "Days that differ".
/// </summary>
internal static class QueueCases
{
    private static readonly ConcurrentDictionary<double, (double Chance, double Scale)[]> Scales = [];

    public static bool Differ(SiteEquipment site) => HasOutages(site) || DailyScale.Varies(site.DayCv);

    public static IEnumerable<(double Chance, double DayScale, SiteEquipment Site)> Of(SiteEquipment site) =>
        from outage in HasOutages(site) ? Outages.Cases(site) : [(1, site)]
        from day in Scales.GetOrAdd(site.DayCv, DailyScale.Points)
        select (outage.Chance * day.Chance, day.Scale, outage.Site with { DayCv = 0 });

    public static void Average(SiteQueue mean)
    {
        Array.ForEach([.. mean.ByDriver, .. mean.ByDay, mean.WaitMin], series => Array.Clear(series));
        foreach ((double chance, SiteQueue queue) in mean.Cases)
        {
            // More drivers meet a busy day.
            double drivers = chance * queue.TrafficScale;
            Add(queue.ByDriver, drivers, mean.ByDriver);
            Add(queue.ByDay, chance, mean.ByDay);
            for (int step = 0; step < mean.Full.Length; step++)
            {
                mean.WaitMin[step] += drivers * (1 - queue.Full[step]) * queue.WaitMin[step];
            }
        }

        for (int step = 0; step < mean.Full.Length; step++)
        {
            mean.WaitMin[step] /= Math.Max(1e-9, 1 - mean.Full[step]);
        }
    }

    private static bool HasOutages(SiteEquipment site) => site.Supply?.Uptime < 1 && site.Fixed > 0;

    private static void Add(double[][] parts, double weight, double[][] totals)
    {
        for (int i = 0; i < totals.Length; i++)
        {
            TensorPrimitives.MultiplyAdd(parts[i], weight, totals[i], totals[i]);
        }
    }
}
