using System.Runtime.CompilerServices;
using Layby.Sites;

namespace Layby.Events;

/// <summary>Runs days at one site by itself. Each starts empty at midnight, and goes on until its last car has left.</summary>
internal static class LoneSiteRun
{
    public static SiteSample Sample(
        double[] hourlyArrivals, SiteEquipment site, WaitLimit? limit, int days, EvaluationOptions options,
        CancellationToken cancellation)
    {
        SiteSample sample = new(limit, chargerKw: 0);
        foreach ((SiteLog log, int blockDays) in
            Blocks.Run(days, options, block => (Run(hourlyArrivals, site, limit, block, cancellation), block.Days), cancellation))
        {
            sample.Add(log, blockDays, blockDays);
        }

        return sample;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SiteLog Run(
        double[] hourlyArrivals, SiteEquipment site, WaitLimit? limit, Block block, CancellationToken cancellation)
    {
        SiteLog log = new(limit);
        UniformStation forecourt = new(site, log);
        ChargeTimes times = new(site.Cv);
        RandomStream random = new(block.Seed, block.Index, 0);
        for (int day = 0; day < block.Days; day++)
        {
            cancellation.ThrowIfCancellationRequested();
            random.Reseed(block.Seed, block.Index, day);
            for (PoissonDay arrivals = new(hourlyArrivals, 0); arrivals.Next(random, out double minute);)
            {
                while (forecourt.NextMin <= minute)
                {
                    forecourt.Step();
                }

                forecourt.Arrive(new Visit(0, Counted: true, minute, times.Draw(random, site.ChargeMin), 0));
            }

            while (double.IsFinite(forecourt.NextMin))
            {
                forecourt.Step();
            }
        }

        return log;
    }
}
