using System.Collections.Concurrent;

namespace Layby.Sites;

/// <summary>
/// What mobile units are doing, given the number of cars at a site. It comes from the steady state of the chain of
/// (cars, units working), so the trigger acts on the actual count and not on its mean.
/// </summary>
internal sealed class MobileDuty
{
    private const double LoadStep = 0.05;
    private const int MostLoadSteps = 60;
    private const int MostRemembered = 20_000;

    private static readonly ConcurrentDictionary<(int Fixed, int Mobile, int Trigger, int Top, int Load), MobileDuty> Known = new();

    private readonly int _fixed;
    private readonly int _mobile;
    private readonly int _trigger;
    private readonly int _top;
    private readonly Level[] _levels;

    private MobileDuty((int Fixed, int Mobile, int Trigger, int Top, int Load) key)
    {
        (_fixed, _mobile, _trigger, _top, _) = key;
        double[][] working = Solve(key.Load * LoadStep * (_fixed + _mobile));
        _levels = [.. working.Select((chances, cars) => Summarise(cars, chances))];
    }

    /// <summary>The mean state with a given number of cars present, at a load of arrivals over full capacity.</summary>
    public static Func<int, Level> At(SiteEquipment site, double load)
    {
        double steps = Math.Clamp(load / LoadStep, 1, MostLoadSteps);
        MobileDuty low = Tabulated(site, (int)steps), high = Tabulated(site, (int)steps + 1);
        return cars => Level.Between(low.With(cars), high.With(cars), steps - (int)steps);
    }

    private static MobileDuty Tabulated(SiteEquipment site, int loadSteps)
    {
        if (Known.Count > MostRemembered)
        {
            Known.Clear();
        }

        // With no fixed charger, a car that did not call a unit would never be served.
        int trigger = site.Fixed == 0 ? 0 : site.Trigger;
        int top = Math.Min(site.Room, site.Units + trigger + 1);
        return Known.GetOrAdd((site.Fixed, site.Mobile, trigger, top, loadSteps), key => new MobileDuty(key));
    }

    private Level With(int cars) => cars <= _top ? _levels[cars] : _levels[_top] with { Queueing = 1, Calls = 0 };

    private bool Calls(int cars, int working) => working < _mobile && cars - working - _fixed >= _trigger;

    private int Busy(int cars, int working) => working + Math.Min(cars - working, _fixed);

    private Level Summarise(int cars, double[] chances)
    {
        Level sum = default;
        for (int m = 0; m < chances.Length; m++)
        {
            sum = new Level(
                sum.Busy + (chances[m] * Busy(cars, m)),
                sum.Working + (chances[m] * m),
                sum.Queueing + (cars > Busy(cars, m) ? chances[m] : 0),
                sum.Calls + (cars < _top && Calls(cars, m) ? chances[m] : 0));
        }

        return sum;
    }

    /// <summary>Gauss-Seidel on each level's own distribution, which cannot underflow as the joint one would.</summary>
    private double[][] Solve(double erlangs)
    {
        double[][] levels = [.. Enumerable.Range(0, _top + 1).Select(cars => new double[Math.Min(cars, _mobile) + 1])];
        for (int cars = 0; cars <= _top; cars++)
        {
            levels[cars][Math.Clamp(cars - _fixed - _trigger, 0, _mobile)] = 1;
        }

        double[] next = new double[_mobile + 2];
        double change = 1;
        for (int sweep = 0; sweep < 2000 && change > 1e-8; sweep++)
        {
            change = 0;
            for (int i = 1; i <= _top; i++)
            {
                change = Math.Max(change, Balance(levels, sweep % 2 == 0 ? i : _top + 1 - i, erlangs, next));
            }
        }

        return levels;
    }

    private double Balance(double[][] levels, int cars, double erlangs, double[] inflow)
    {
        Array.Clear(inflow);
        double[] here = levels[cars], below = levels[cars - 1];
        double flowUp = Summarise(cars, here).Busy;
        for (int m = 0; m < below.Length; m++)
        {
            inflow[Calls(cars - 1, m) ? m + 1 : m] += flowUp * below[m];
        }

        if (cars < _top)
        {
            double[] above = levels[cars + 1];
            double ratio = erlangs / Summarise(cars + 1, above).Busy;
            for (int m = 0; m < above.Length; m++)
            {
                bool standsDown = m > 0 && cars + 1 - m <= _fixed;
                inflow[m] += ratio * above[m] * (Busy(cars + 1, m) - m);
                inflow[standsDown ? m - 1 : m] += ratio * above[m] * m;
            }
        }

        double total = 0, change = 0;
        for (int m = 0; m < here.Length; m++)
        {
            // With no fixed charger, a full site with no unit working has no way out, and no way in either.
            total += inflow[m] /= Math.Max(double.Epsilon, (cars < _top ? erlangs : 0) + Busy(cars, m));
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
    /// <param name="Calls">The chance that the next arrival calls a unit out.</param>
    public readonly record struct Level(double Busy, double Working, double Queueing, double Calls)
    {
        public static Level Between(Level a, Level b, double share) => new(
            double.Lerp(a.Busy, b.Busy, share),
            double.Lerp(a.Working, b.Working, share),
            double.Lerp(a.Queueing, b.Queueing, share),
            double.Lerp(a.Calls, b.Calls, share));
    }
}
