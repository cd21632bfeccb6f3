using System.Runtime.CompilerServices;
using Layby.Fluid.Drivers;
using Layby.Fluid.Queues;

namespace Layby.Fluid.Equilibrium;

/// <summary>What one arrival meets at a site in each time step.</summary>
internal sealed class ArrivalFigures(int steps)
{
    public double[] Disutility { get; } = new double[steps];

    public double[] Cost { get; } = new double[steps];

    public double[] WaitedMin { get; } = new double[steps];

    public double[] Failed { get; } = new double[steps];

    /// <summary>The chance that it goes on to charge elsewhere.</summary>
    public double[] Lost { get; } = new double[steps];
}

/// <summary>Prices a site's queue for the mix of drivers who were last loaded there.</summary>
internal sealed class QueuePrices
{
    private readonly ChoiceParameters _parameters;
    private readonly double _perMin, _perWaitMin, _perRefusal, _failedShare;

    public QueuePrices(CostRates rates, ChoiceParameters parameters, SiteChoiceState site)
    {
        double waitedMin = SiteTotals.NoCars, turnedAway = SiteTotals.NoCars;
        for (int step = 0; step < site.Arrivals.Length; step++)
        {
            waitedMin += site.Arrivals[step] * WaitedMin(site.Queue, step);
            turnedAway += site.Arrivals[step] * site.Queue.Full[step];
        }

        (_parameters, _perMin, _failedShare) = (parameters, rates.TimePerHour / 60, Math.Min(1, site.Failed / turnedAway));
        Anxiety = Math.Min(1, site.WaitAnxietyMin / waitedMin);
        _perWaitMin = _perMin + (Anxiety * rates.AnxietyPerHour / 60);

        // A trip that fails takes no time to charge.
        _perRefusal = double.Lerp(rates.PerRefusal, rates.Failure - (_perMin * site.Queue.Chain.Site.ChargeMin), _failedShare);
    }

    /// <summary>The mean of those who wait.</summary>
    public double Anxiety { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ArrivalFigures Read(SiteQueue queue, ArrivalFigures into)
    {
        for (int step = 0; step < queue.Full.Length; step++)
        {
            (double full, double waitedMin) = (queue.Full[step], WaitedMin(queue, step));
            double droveOn = (1 - queue.CaptiveShare[step]) * queue.DrivesOn[step];
            into.Disutility[step] = _parameters.Disutility(queue.WaitMin[step], queue.SlowMin[step], full);
            into.Cost[step] =
                (_perWaitMin * waitedMin) + (_perMin * (1 - full - droveOn) * queue.SlowMin[step]) + (_perRefusal * full);
            (into.WaitedMin[step], into.Failed[step]) = (waitedMin, _failedShare * full);
            into.Lost[step] = ((1 - _failedShare) * full) + droveOn;
        }

        return into;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double WaitedMin(SiteQueue queue, int step) =>
        (1 - queue.ImpatientShare(step)) * (1 - queue.Full[step]) * queue.WaitMin[step];
}
