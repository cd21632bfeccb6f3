using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Layby.Drivers;
using Layby.Numerics;
using Layby.Sites;

namespace Layby.Equilibrium;

/// <summary>
/// A site turns cars away only while it is full, so they reach the next site in bursts. As in the overflow theory of telephone
/// trunks, the bursts add to the variance of its arrivals, and the more so the longer the first site stays full.
/// </summary>
internal static class Overflows
{
    // Bursts are worse than their variance alone says. Fitted to 60 simulated corridors, other than those in docs/accuracy.md.
    private const double Gain = 1.3;

    // A site that is full less often than this sends no bursts worth working out.
    private const double LeastFull = 1e-7;

    /// <summary>Works out a site's <see cref="SiteVisits.OverflowSd"/> from its queue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Measure(SiteVisits site)
    {
        for (int hour = 0; hour < Day.Hours; hour++)
        {
            int step = StepAt(hour, site.Queue);
            site.OverflowSd[hour] = site.Queue.Full[step] > LeastFull ? Math.Sqrt(ExtraVariance(site.Queue, step)) : 0;
        }
    }

    /// <summary>What overflow adds to the ratio of variance to mean in the cars last loaded at a site.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Burstiness(SiteVisits site, SiteVisits[] sites, Span<double> hourlySd)
    {
        // Sites that overflow into the same one also overflow into each other, so they are taken to be full together.
        hourlySd.Clear();
        foreach (int origin in site.Overflow.Origins)
        {
            double share = Math.Min(1, site.Overflow[origin] / (sites[origin].TurnedAway + SiteTally.NoCars));
            TensorPrimitives.MultiplyAdd(sites[origin].OverflowSd, share, hourlySd, hourlySd);
        }

        SiteQueue queue = site.Queue;
        double variance = 0, cars = 1e-200, perStep = 1 / queue.StepMin, perCapacity = 1 / queue.Chain.CapacityPerMin;
        for (int hour = 0; hour < Day.Hours; hour++)
        {
            // Bursts matter most when an extra car does.
            int step = StepAt(hour, queue);
            double perMin = queue.Arrivals[step] * perStep, weight = perMin * (queue.FullPerCar[step] + 1e-9);
            variance += weight * hourlySd[hour] * hourlySd[hour];

            // The chain applies bursts in proportion to the units at work, and so only in part at a quiet site.
            cars += weight * perMin * Math.Min(1, perMin * perCapacity);
        }

        return Gain * variance / cars;
    }

    private static int StepAt(int hour, SiteQueue queue) => ((2 * hour) + 1) * queue.Full.Length / (2 * Day.Hours);

    /// <summary>
    /// Of the cars turned away in a minute, beyond that of Poisson traffic, as a queue like this one would feel it.
    /// Being full is forgotten at two rates: the part that the cars present explain goes as they do, and the rest so that
    /// spells of being full end as often as a charge does.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ExtraVariance(SiteQueue site, int step)
    {
        double lasting = 0, forgetting = double.MaxNative(site.Relaxation[step], 1.0 / Day.Minutes);
        foreach ((double chance, SiteQueue queue) in site.Cases)
        {
            double full = queue.Full[step], whole = full * (1 - full), cv = queue.Chain.Site.Cv;
            double slowRate = queue.Relaxation[step] + 1e-9, carsVariance = queue.Finishes[step] * (1 + (cv * cv)) / 2 / slowRate;
            double slow = double.MinNative(whole, queue.FullPerCar[step] * queue.FullPerCar[step] * carsVariance);
            double fast = whole - slow, spellsEnded = (full * queue.Chain.CapacityPerMin) - (slow * slowRate);
            double fastRate = double.MaxNative(slowRate, spellsEnded / (fast + 1e-200));
            double allDay = (full - site.Full[step]) * (full - site.Full[step]);
            lasting += chance * ((slow / (forgetting + slowRate)) + (fast / (forgetting + fastRate)) + (allDay / forgetting));
        }

        double perMin = site.Arrivals[step] / site.StepMin;
        return 2 * perMin * perMin * lasting;
    }
}
