using System.Runtime.CompilerServices;
using Layby.Fluid.Queues;
using Layby.Numerics;

namespace Layby.Fluid.Drivers;

/// <summary>Works out when the cars admitted at a site drive on. See docs/model.md, "Flows at a site".</summary>
internal sealed class SiteDepartures<T>(bool spills, int steps)
    where T : struct, ISimdVector<T>
{
    private readonly double[] _delayMin = new double[steps], _leaving = new double[steps], _twoDays = new double[2 * steps];

    /// <summary>The cars that leave in each step of due time. The array is reused by the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] After(StopSeries<T> stop, SiteChoiceState site, double sideTripMin, DueTimeClock clock)
    {
        // A car stays for this, plus the delay that it meets: its wait, and what slow charging adds.
        SiteEquipment equipment = site.Queue.Chain.Site;
        double stepMin = site.Queue.StepMin, stayMin = site.DetourMin + sideTripMin + equipment.ChargeMin;
        clock.Read<T>(site.DelayMinTwoDays, _delayMin);
        if (clock.Edges is null && !spills && site.StaySteps(stayMin, T.Count) is var (first, last))
        {
            ShiftInPasses(stop, stayMin, stepMin, first, last);
        }
        else
        {
            ShiftStepByStep(stop, stayMin, stepMin, clock);
        }

        Spread(equipment.Cv * equipment.ChargeMin / stepMin);
        return _leaving;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShiftStepByStep(StopSeries<T> stop, double stayMin, double stepMin, DueTimeClock clock)
    {
        Array.Clear(_leaving);
        for (int step = 0; step < _leaving.Length; step++)
        {
            double admitted = stop.Arrivals[step] * (1 - stop.Full[step]);
            double staySteps = Math.Max(0, stayMin + _delayMin[step]) / stepMin;
            Day.Deposit(_leaving, step + clock.Lateness(step, staySteps), admitted);
            if (spills && stop.SpillAdmits[step] > 0)
            {
                double spilled = stop.Captives[step] * stop.SpillAdmits[step];
                double waitMin = Math.Min(Day.Minutes, stop.SpillWaitMin[step] / stop.SpillAdmits[step]);
                Day.Deposit(_leaving, step + clock.Lateness(step, (stayMin + waitMin) / stepMin), spilled);
            }
        }
    }

    /// <summary>The same on a free road with no spill, in a vector pass for each whole number of steps of stay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShiftInPasses(StopSeries<T> stop, double stayMin, double stepMin, int first, int last)
    {
        double[] staySteps = _delayMin, admitted = _leaving, twoDays = _twoDays, arrivals = stop.Arrivals, full = stop.Full;
        int count = staySteps.Length;
        Series<T>.Clear(twoDays, 0, 2 * count);
        for (int step = 0; step < count; step += T.Count)
        {
            (T.Max(T.Of(0), T.Of(stayMin) + T.Load(_delayMin, step)) * T.Of(1 / stepMin)).Store(staySteps, step);
            (T.Load(arrivals, step) * (T.Of(1) - T.Load(full, step))).Store(admitted, step);
        }

        for (int whole = first; whole <= last; whole++)
        {
            for (int step = 0; step < count; step += T.Count)
            {
                T share = Series<T>.InterpolationWeight(T.Load(staySteps, step), whole);
                T.MulAdd(share, T.Load(admitted, step), T.Load(twoDays, step + whole)).Store(twoDays, step + whole);
            }
        }

        for (int step = 0; step < count; step += T.Count)
        {
            (T.Load(twoDays, step) + T.Load(twoDays, count + step)).Store(_leaving, step);
        }
    }

    /// <summary>Spreads the cars over three points, with a session's variance less what the time step adds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(double sdSteps)
    {
        double variance = Math.Pow(sdSteps, 2) - 0.25;
        int apart = (int)Math.Ceiling(Math.Sqrt(3 * Math.Max(variance, 0.01)));
        double sideShare = Math.Max(0, variance) / (2 * apart * apart);
        Series<T>.RepeatForTwoDays(_leaving, 0, _twoDays, steps);
        Array.Clear(_leaving);
        Series<T>.Add(_twoDays, 0, 1 - (2 * sideShare), _leaving, 0, steps);
        Series<T>.Add(_twoDays, Day.Wrap(apart, steps), sideShare, _leaving, 0, steps);
        Series<T>.Add(_twoDays, Day.Wrap(-apart, steps), sideShare, _leaving, 0, steps);
    }
}
