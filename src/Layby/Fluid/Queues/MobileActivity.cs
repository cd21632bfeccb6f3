using System.Collections.Concurrent;

namespace Layby.Fluid.Queues;

/// <summary>
/// What mobile units are doing, given the number of cars at a site. It comes from the steady state of the chain of
/// (cars, units working), so the trigger acts on the actual count and not on its mean. Time is in mean charges.
/// See docs/model.md, "Mobile units".
/// </summary>
internal sealed class MobileActivity
{
    public const double LoadStep = 0.05;
    public const int MostLoadSteps = 60;

    // About 80 MB.
    private const int MostLevelsCached = 2_000_000;

    // The work of solving the chain grows with the square of the units, times the mobile ones.
    private const int MostSolvedUnits = 120, MostSolvedStates = 1200;

    private static readonly ConcurrentDictionary<(MobileChainRates Rates, int LoadSteps), MobileActivity> Cache = new();
    private static long _levelsCached;

    private readonly MobileChainRates _rates;
    private readonly Level[] _levels;

    private MobileActivity(MobileChainRates rates, int loadSteps)
    {
        _rates = rates;
        _levels = IsLarge(rates)
            ? new LargeSiteActivity(rates).Levels()
            : [.. Solve(loadSteps * LoadStep * rates.Units).Select((chances, cars) => rates.Mean(cars, 0, chances))];
    }

    /// <summary>The mean state with a given number of cars present, at a load of arrivals over full capacity.</summary>
    public static Func<int, Level> At(SiteEquipment site, double load)
    {
        double steps = Math.Clamp(load / LoadStep, 1, MostLoadSteps);
        MobileActivity low = Tabulated(site, (int)steps), high = Tabulated(site, (int)steps + 1);
        return cars => Level.Between(low.With(cars), high.With(cars), steps - (int)steps);
    }

    public static MobileActivity Tabulated(SiteEquipment site, int loadSteps)
    {
        MobileChainRates rates = MobileChainRates.Of(site);
        (MobileChainRates, int) key = (rates, IsLarge(rates) ? 0 : loadSteps);
        if (Cache.TryGetValue(key, out MobileActivity? activity))
        {
            return activity;
        }

        if (Interlocked.Add(ref _levelsCached, rates.MostCars) > MostLevelsCached)
        {
            Cache.Clear();
            Interlocked.Exchange(ref _levelsCached, 0);
        }

        return Cache[key] = new MobileActivity(rates, loadSteps);
    }

    public Level With(int cars) => cars <= _rates.MostCars ? _levels[cars] : _levels[_rates.MostCars] with { Queueing = 1 };

    public static bool IsLarge(MobileChainRates rates) =>
        rates.Units > MostSolvedUnits || rates.Units * rates.Mobile > MostSolvedStates;

    private double Rate(int cars, double[] chances)
    {
        double rate = 0;
        for (int m = 0; m < chances.Length; m++)
        {
            rate += chances[m] * (_rates.FixedRate(cars, m) + (m * _rates.Speed));
        }

        return rate;
    }

    /// <summary>Gauss-Seidel on each level's own distribution, which cannot underflow as the joint one would.</summary>
    private double[][] Solve(double erlangs)
    {
        int top = _rates.MostCars;
        double[][] levels = [.. Enumerable.Range(0, top + 1).Select(cars => new double[Math.Min(cars, _rates.Mobile) + 1])];
        for (int cars = 0; cars <= top; cars++)
        {
            levels[cars][Math.Clamp(cars - _rates.Fixed - _rates.Trigger, 0, _rates.Mobile)] = 1;
        }

        double[] next = new double[_rates.Mobile + 2];
        double change = 1;
        for (int sweep = 0; sweep < 2000 && change > 1e-7; sweep++)
        {
            change = 0;
            for (int i = 1; i <= top; i++)
            {
                change = Math.Max(change, Balance(levels, sweep % 2 == 0 ? i : top + 1 - i, erlangs, next));
            }
        }

        return levels;
    }

    private double Balance(double[][] levels, int cars, double erlangs, double[] inflow)
    {
        Array.Clear(inflow);
        double[] here = levels[cars], below = levels[cars - 1];
        double flowUp = Rate(cars, here);
        for (int m = 0; m < below.Length; m++)
        {
            inflow[_rates.Calls(cars - 1, m) ? m + 1 : m] += flowUp * below[m];
        }

        if (cars < _rates.MostCars)
        {
            double[] above = levels[cars + 1];
            double ratio = erlangs / Rate(cars + 1, above);
            for (int m = 0; m < above.Length; m++)
            {
                bool standsDown = m > 0 && cars + 1 - m <= _rates.Fixed;
                inflow[m] += ratio * above[m] * _rates.FixedRate(cars + 1, m);
                inflow[standsDown ? m - 1 : m] += ratio * above[m] * m * _rates.Speed;
            }
        }

        double total = 0, change = 0;
        for (int m = 0; m < here.Length; m++)
        {
            inflow[m] += m > 0 ? inflow[m - 1] * _rates.DelayedStarts(cars, m - 1) : 0;
            double outflow = (cars < _rates.MostCars ? erlangs : 0) + _rates.FixedRate(cars, m) + (m * _rates.Speed)
                + _rates.DelayedStarts(cars, m);
            total += inflow[m] = inflow[m] > 0 ? inflow[m] / outflow : 0;
        }

        for (int m = 0; m < here.Length; m++)
        {
            change = Math.Max(change, Math.Abs((inflow[m] / total) - here[m]));
            here[m] = inflow[m] / total;
        }

        return change;
    }

    /// <param name="Busy">Units charging a car, of either kind.</param>
    /// <param name="Working">Mobile units among them.</param>
    /// <param name="Queueing">The chance that any car waits.</param>
    /// <param name="Calls">The chance that the next arrival puts a unit to work at once.</param>
    /// <param name="DelayedStarts">The rate at which units called earlier start work.</param>
    public readonly record struct Level(double Busy, double Working, double Queueing, double Calls = 0, double DelayedStarts = 0)
    {
        public static Level Between(Level a, Level b, double share) => new(
            double.Lerp(a.Busy, b.Busy, share),
            double.Lerp(a.Working, b.Working, share),
            double.Lerp(a.Queueing, b.Queueing, share),
            double.Lerp(a.Calls, b.Calls, share),
            double.Lerp(a.DelayedStarts, b.DelayedStarts, share));
    }
}
