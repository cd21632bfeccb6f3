using System.Runtime.CompilerServices;
using Layby.Fluid.Drivers;
using Layby.Fluid.Queues;

namespace Layby.Fluid.Equilibrium;

/// <summary>
/// The size of charges shifts through the day, as when cars from far away come later and emptier. That depends on who comes, and
/// so is part of the equilibrium, like the day's <see cref="ChargeMix"/>. See docs/model.md, "Charging time and consumption".
/// </summary>
internal static class ChargeSizeProfile
{
    /// <summary>Otherwise every car is the same load on the site.</summary>
    public static bool Varies(SiteEquipment site, Charging charging) =>
        charging.Minutes is null || site.Power.IsCapped;

    public static (double PerMin, double PerKwh)? Weights(SiteEquipment site, Charging charging)
    {
        if (!Varies(site, charging))
        {
            return null;
        }

        double byEnergy = site.EnergyWeight();
        return ((1 - byEnergy) / site.ChargeMin, byEnergy > 0 ? byEnergy / site.EnergyKwh : 0);
    }

    /// <summary>Turns the sums of the cars last loaded into the mean size in each step, against the day's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Average(SiteChoiceState site, Charging charging)
    {
        // The day's is that of the cars admitted, so that the queue serves exactly their sessions, and their energy.
        (SiteQueue queue, double[] sizes) = (site.Queue, site.Sizes);
        double sum = SiteTotals.NoCars, cars = SiteTotals.NoCars;
        for (int step = 0; step < sizes.Length; step++)
        {
            double admitted = 1 - queue.Full[step] + (queue.CaptiveShare[step] * queue.SpillAdmits[step])
                - ((1 - queue.CaptiveShare[step]) * queue.DrivesOn[step]);
            (sum, cars) = (sum + (admitted * sizes[step]), cars + (admitted * site.Arrivals[step]));
        }

        ((double perMin, double perKwh), ChargeMix mix) = (site.SizeWeights!.Value, ChargeMix.Of(site, charging));
        site.MeanSize = (perMin * mix.ChargeMin) + (perKwh * mix.EnergyKwh);
        for (int step = 0; step < sizes.Length; step++)
        {
            sizes[step] = ((sizes[step] * cars / sum) + SiteTotals.NoCars) / (site.Arrivals[step] + SiteTotals.NoCars);
        }
    }

    /// <summary>Assumes that they will be the same again.</summary>
    public static void Assume(SiteChoiceState site)
    {
        if (site.SizeWeights is not null)
        {
            site.Sizes.CopyTo(site.Queue.Sizes.Arriving, 0);
        }
    }

    /// <summary>How far those sizes are from the ones assumed, in mean cars.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Distance(SiteChoiceState site)
    {
        double cars = 0;
        for (int step = 0; step < site.Sizes.Length && site.SizeWeights is not null; step++)
        {
            cars += site.Arrivals[step] * Math.Abs(site.Sizes[step] - site.Queue.Sizes.Arriving[step]);
        }

        return cars;
    }
}
