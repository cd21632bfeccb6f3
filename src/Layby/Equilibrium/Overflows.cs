using System.Runtime.CompilerServices;
using Layby.Drivers;
using Layby.Sites;

namespace Layby.Equilibrium;

/// <summary>
/// A site turns cars away only while it is full, so they reach the next site in bursts. As in the overflow theory of telephone
/// trunks, the bursts add to the variance of its arrivals: the more, the longer the first site stays full, and the longer the
/// second remembers a car.
/// </summary>
internal static class Overflows
{
    // Bursts are worse than their variance alone says. Fitted to 60 simulated corridors, other than those in docs/accuracy.md.
    private const double Gain = 1.3;

    private const int Samples = 48;

    /// <summary>What overflow adds to the ratio of variance to mean in the cars last loaded at a site.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Burstiness(SiteVisits site, SiteVisits[] sites)
    {
        SiteQueue queue = site.Queue;
        double variance = 0, cars = 1e-200;
        for (int step = 0, stride = Math.Max(1, queue.Full.Length / Samples); step < queue.Full.Length; step += stride)
        {
            // Bursts matter most when an extra car does.
            double weight = queue.Arrivals[step] * (queue.FullPerCar[step] + 1e-9);
            double forgetting = Math.Max(queue.Relaxation[step], 1.0 / Numerics.Day.Minutes), deviation = 0;

            // Sites that overflow into the same one also overflow into each other, so they are taken to be full together.
            foreach (int origin in site.Overflow.Origins)
            {
                double share = Math.Min(1, site.Overflow[origin] / (sites[origin].TurnedAway + SiteTally.NoCars));
                deviation += share * Math.Sqrt(ExtraVariance(sites[origin].Queue, step, forgetting));
            }

            variance += weight * deviation * deviation;

            // The chain applies bursts in proportion to the units at work, and so only in part at a quiet site.
            double perMin = queue.Arrivals[step] / queue.StepMin;
            cars += weight * perMin * Math.Min(1, perMin / queue.Chain.CapacityPerMin);
        }

        return Gain * variance / cars;
    }

    /// <summary>
    /// Of the cars turned away in a minute, beyond that of Poisson traffic. Being full is forgotten at two rates: the part that the
    /// cars present explain goes as they do, and the rest so that spells of being full end as often as a charge does.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double ExtraVariance(SiteQueue site, int step, double forgetting)
    {
        double lasting = 0;
        foreach ((double chance, SiteQueue queue) in site.Cases)
        {
            double full = queue.Full[step], whole = full * (1 - full), cv = queue.Chain.Site.Cv;
            double slowRate = queue.Relaxation[step] + 1e-9, carsVariance = queue.Finishes[step] * (1 + (cv * cv)) / 2 / slowRate;
            double slow = Math.Min(whole, queue.FullPerCar[step] * queue.FullPerCar[step] * carsVariance), fast = whole - slow;
            double fastRate = Math.Max(slowRate, ((full * queue.Chain.CapacityPerMin) - (slow * slowRate)) / (fast + 1e-200));
            double allDay = (full - site.Full[step]) * (full - site.Full[step]);
            lasting += chance * ((slow / (forgetting + slowRate)) + (fast / (forgetting + fastRate)) + (allDay / forgetting));
        }

        double perMin = site.Arrivals[step] / site.StepMin;
        return 2 * perMin * perMin * lasting;
    }
}
