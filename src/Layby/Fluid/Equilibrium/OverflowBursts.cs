using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Layby.Fluid.Drivers;
using Layby.Fluid.Queues;
using Layby.Numerics;

namespace Layby.Fluid.Equilibrium;

/// <summary>
/// A site turns cars away only while it is full, so they reach the next site in bursts. As in the overflow theory of telephone
/// trunks, the bursts add to the variance of its arrivals: the more, the longer the first site stays full, and the longer an
/// extra car's effect lasts at the second. See docs/model.md, "Even and bursty arrivals".
/// </summary>
internal static class OverflowBursts
{
    // A site that is full less often than this sends no bursts worth working out.
    private const double LeastFull = 1e-7;

    /// <summary>Works out a site's <see cref="SiteChoiceState.Bursts"/> from its queue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Measure(SiteChoiceState site)
    {
        SiteQueue queue = site.Queue;
        for (int hour = 0; hour < Day.Hours; hour++)
        {
            int step = StepAt(hour, queue);
            ((double lost, double squared), double sd, double decay) = (Lost(queue, step), 0, 0);
            if (lost is > LeastFull and < 1 - LeastFull)
            {
                sd = queue.Arrivals[step] / queue.StepMin * Math.Sqrt(Math.Max(0, squared - (lost * lost)));
                decay = DecayPerMin(queue, step);
            }

            (site.Bursts[hour], site.Bursts[Day.Hours + hour]) = (sd, sd * decay);
        }
    }

    /// <summary>What overflow adds to the ratio of variance to mean in the cars last loaded at a site.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Burstiness(SiteChoiceState site, SiteChoiceState[] sites, Span<double> bursts)
    {
        // Sites that overflow into the same one also overflow into each other, so they are taken to be full together.
        bursts.Clear();
        foreach (int origin in site.Overflow.Origins)
        {
            double share = Math.Min(1, site.Overflow[origin] / (sites[origin].Lost + SiteTotals.NoCars));
            TensorPrimitives.MultiplyAdd(sites[origin].Bursts, share, bursts, bursts);
        }

        SiteQueue queue = site.Queue;
        double variance = 0, cars = 1e-200, perStep = 1 / queue.StepMin, perCapacity = 1 / queue.Chain.CapacityPerMin;
        for (int hour = 0; hour < Day.Hours; hour++)
        {
            // Bursts matter most when an extra car does.
            int step = StepAt(hour, queue);
            double perMin = queue.Arrivals[step] * perStep, weight = perMin * (queue.FullPerCar[step] + 1e-9);
            double sd = bursts[hour], decay = bursts[Day.Hours + hour] / (sd + 1e-200);
            variance += weight * 2 * sd * sd / (RelaxationPerMin(queue, step) + decay);

            // The chain applies bursts in proportion to the units at work, and so only in part at a quiet site.
            cars += weight * perMin * Math.Min(1, perMin * perCapacity);
        }

        return FittedConstants.Current.BurstGain * variance / cars;
    }

    /// <summary>The share of arrivals that do not stay, and the mean of its square over the states of the queue.</summary>
    public static (double Mean, double Squared) Lost(SiteQueue queue, int step)
    {
        double droveOn = (1 - queue.CaptiveShare[step]) * queue.DrivesOn[step];
        return (queue.Full[step] + droveOn, queue.Full[step] + (queue.ImpatientShare(step) * droveOn));
    }

    public static int StepAt(int hour, SiteQueue queue) => ((2 * hour) + 1) * queue.Full.Length / (2 * Day.Hours);

    private static double RelaxationPerMin(SiteQueue queue, int step) =>
        double.MaxNative(queue.RelaxationPerMin[step], 1.0 / Day.Minutes);

    /// <summary>What the day's traffic adds to the cars lost is no burst: <see cref="OverflowByDay"/> has it.</summary>
    private static double LostAtSameTraffic(SiteQueue site, SiteQueue day, int step)
    {
        double lost = 0, chances = 0;
        foreach ((double chance, SiteQueue queue) in site.Cases)
        {
            if (queue.DayScale == day.DayScale)
            {
                (lost, chances) = (lost + (chance * Lost(queue, step).Mean), chances + chance);
            }
        }

        return lost / chances;
    }

    /// <summary>
    /// The autocorrelation of being full decays at two rates. The part that the cars present explain decays as they do, and the
    /// rest so that spells of being full end as often as a session. This is the single rate with the same effect on this queue.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double DecayPerMin(SiteQueue site, int step)
    {
        double integral = 0, relaxation = RelaxationPerMin(site, step), impatient = site.ImpatientShare(step);
        (double meanLost, double meanSquared) = Lost(site, step);
        foreach ((double chance, SiteQueue queue) in site.Cases)
        {
            (double lost, double squared) = Lost(queue, step);
            double full = queue.Full[step], variance = squared - (lost * lost), cv = queue.Chain.Site.Cv;

            // A session's end lowers the share lost from 1 if the site was full, and to 0 if it frees a charger.
            double falls = (full * (1 - impatient) * (1 - impatient)) + ((squared - full) * (1 + impatient) / 2);
            double slowRate = queue.RelaxationPerMin[step] + 1e-9;
            double carsVariance = queue.Finishes[step] * (1 + (cv * cv)) / 2 / slowRate;
            double slow = double.MinNative(variance, queue.LostPerCar[step] * queue.LostPerCar[step] * carsVariance);
            double fast = variance - slow, spellsEnded = (falls * queue.Chain.CapacityPerMin) - (slow * slowRate);
            double fastRate = double.MaxNative(slowRate, spellsEnded / (fast + 1e-200));
            double byOutage = lost - (queue.DayScale == 1 ? meanLost : LostAtSameTraffic(site, queue, step));
            double allDay = byOutage * byOutage;
            integral += chance * ((slow / (relaxation + slowRate)) + (fast / (relaxation + fastRate)) + (allDay / relaxation));
        }

        return double.MaxNative(0, ((meanSquared - (meanLost * meanLost)) / (integral + 1e-50)) - relaxation);
    }
}
