using System.Runtime.CompilerServices;
using Layby.Domain.Plans;
using Layby.Fluid.Queues;
using Layby.Numerics;
using Layby.Simulation.Sites;
using Layby.Simulation.Statistics;

namespace Layby.Simulation;

/// <summary>Runs days at one site by itself. Each starts empty at midnight, and goes on until its last car has left.</summary>
internal static class SingleSiteSimulator
{
    public static SiteSample Sample(
        double[] hourlyArrivals, SiteEquipment site, WaitLimit? limit, int days, EvaluationOptions options,
        CancellationToken cancellation)
    {
        SiteSample sample = new(limit, chargerKw: 0, SitePower.Unlimited);
        foreach ((SiteLog log, int blockDays) in
            DayBlocks.Run(
                days, options, block => (Run(hourlyArrivals, site, limit, block, cancellation), block.Days), cancellation))
        {
            sample.Add(log, blockDays, blockDays);
        }

        return sample;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SiteLog Run(
        double[] hourlyArrivals, SiteEquipment site, WaitLimit? limit, DayBlock block, CancellationToken cancellation)
    {
        SiteLog log = new(limit);
        UniformSite simulated = new(site, log);
        ChargeTimes times = new(site.Cv);
        RandomStream random = new(block.Seed, block.Index, 0);
        for (int day = 0; day < block.Days; day++)
        {
            cancellation.ThrowIfCancellationRequested();
            random.Reseed(block.Seed, block.Index, day);
            double scale = DailyScale.Varies(site.DayCv) ? DailyScale.At(site.DayCv, block.TrafficQuantile(day)) : 1;
            for (PoissonDay arrivals = new(hourlyArrivals, scale, 0); arrivals.Next(random, out double minute);)
            {
                while (simulated.NextMin <= minute)
                {
                    simulated.Step();
                }

                SiteVisit visit = new(0, Counted: true, minute, times.Draw(random, site.ChargeMin), 0);
                if (simulated.PutsOff(random))
                {
                    log.DroveOn(visit);
                }
                else
                {
                    simulated.Arrive(visit);
                }
            }

            while (double.IsFinite(simulated.NextMin))
            {
                simulated.Step();
            }
        }

        return log;
    }
}
