using System.Runtime.CompilerServices;
using Layby.Fluid.Queues;
using Layby.Numerics;

namespace Layby.Fluid.Drivers;

/// <summary>Working space for the site being loaded: its queue and its arrivals, in the due time of one destination.</summary>
internal sealed class StopSeries<T>(ChoiceParameters parameters, int steps)
    where T : struct, ISimdVector<T>
{
    private readonly double[] _oneDay = new double[steps], _twoDays = new double[2 * steps];

    /// <summary>This and the next four are read from the <see cref="SiteQueue"/>.</summary>
    public double[] WaitMin { get; } = new double[steps];

    public double[] Full { get; } = new double[steps];

    public double[] DrivesOn { get; } = new double[steps];

    public double[] SpillAdmits { get; } = new double[steps];

    public double[] SpillWaitMin { get; } = new double[steps];

    /// <summary>This and the next two are summed over the cohorts, and then added to the <see cref="SiteVisits"/>.</summary>
    public double[] Arrivals { get; } = new double[steps];

    public double[] Captives { get; } = new double[steps];

    public double[] Sizes { get; } = new double[steps];

    /// <summary>Reads the site's queue, and clears the sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(SiteChoiceState site, DueTimeClock clock)
    {
        clock.Read<T>(site.WaitMinTwoDays, WaitMin);
        clock.Read<T>(site.FullTwoDays, Full);
        Series<T>.Clear(Arrivals, 0, steps);
        if (site.SizeWeights is not null)
        {
            Array.Clear(Sizes);
        }

        if (parameters.DriveOnShare > 0)
        {
            Read(site.Queue.DrivesOn, 0, clock, DrivesOn);
            Array.Clear(Captives);
        }

        if (parameters.SpillMin > 0)
        {
            Read(site.Queue.SpillAdmits, 0, clock, SpillAdmits);
            Read(site.Queue.SpillWaitMin, 0, clock, SpillWaitMin);
            Array.Clear(Captives);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(SiteVisits site, bool sized, DueTimeClock clock)
    {
        clock.Add<T>(Arrivals, 0, site.Arrivals, _twoDays);
        if (sized)
        {
            clock.Add<T>(Sizes, 0, site.Sizes, _twoDays);
        }

        if (parameters.CountsCaptives)
        {
            clock.Add<T>(Captives, 0, site.Captive, _twoDays);
        }
    }

    /// <summary>Converts a row from time of day to due time, in place.</summary>
    public void ShiftToDueTime(double[] rows, int row, DueTimeClock clock)
    {
        Read(rows, row, clock, _oneDay);
        _oneDay.CopyTo(rows, row);
    }

    public double DailyArrivals() => Series<T>.Sum(Arrivals, 0, steps);

    /// <summary>Lowers the arrivals, so that those who find a bay are those who charge.</summary>
    public void RemoveCarsThatDroveOn()
    {
        for (int step = 0; step < steps; step++)
        {
            Arrivals[step] -= (Arrivals[step] - Captives[step]) * DrivesOn[step] / Math.Max(1e-9, 1 - Full[step]);
        }
    }

    /// <summary>The price of a kWh, averaged over the sessions.</summary>
    public double MeanPrice(double[] priceTwoDays, DueTimeClock clock)
    {
        double[] price = _oneDay;
        clock.Read<T>(priceTwoDays, price);
        double paid = 0, sessions = 1e-200;
        for (int step = 0; step < price.Length; step++)
        {
            double admitted = (Arrivals[step] * (1 - Full[step])) + (Captives[step] * SpillAdmits[step]);
            (paid, sessions) = (paid + (admitted * price[step]), sessions + admitted);
        }

        return paid / sessions;
    }

    private void Read(double[] byDay, int row, DueTimeClock clock, double[] byDue)
    {
        Series<T>.RepeatForTwoDays(byDay, row, _twoDays, steps);
        clock.Read<T>(_twoDays, byDue);
    }
}
