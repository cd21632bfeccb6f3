using System.Collections.Concurrent;

namespace Layby.Sites;

/// <summary>
/// What mobile units are doing, given the number of cars at a site. It comes from the steady state of the chain of
/// (cars, units working), so the trigger acts on the actual count and not on its mean. Time is in mean charges.
/// </summary>
internal sealed class MobileDuty
{
    public const double LoadStep = 0.05;
    public const int MostLoadSteps = 60;
    private const int MostRemembered = 20_000;

    private static readonly ConcurrentDictionary<Key, MobileDuty> Known = new();

    private readonly Key _key;
    private readonly Level[] _levels;

    private MobileDuty(Key key)
    {
        _key = key;
        _levels =
            [.. Solve(key.LoadSteps * LoadStep * (key.Fixed + key.Mobile)).Select((chances, cars) => Summarise(cars, chances))];
    }

    /// <summary>The mean state with a given number of cars present, at a load of arrivals over full capacity.</summary>
    public static Func<int, Level> At(SiteEquipment site, double load)
    {
        double steps = Math.Clamp(load / LoadStep, 1, MostLoadSteps);
        MobileDuty low = Tabulated(site, (int)steps), high = Tabulated(site, (int)steps + 1);
        return cars => Level.Between(low.With(cars), high.With(cars), steps - (int)steps);
    }

    public static MobileDuty Tabulated(SiteEquipment site, int loadSteps)
    {
        // With no fixed charger, a car that did not call a unit would never be served.
        int trigger = site.Fixed == 0 ? 0 : site.Trigger;
        double delay = site.Supply?.CallOutCharges ?? 0;
        double grid = Math.Clamp(site.Supply?.TypicalGridChargers ?? site.Fixed, Math.Min(0.01, site.Fixed), site.Fixed);
        int top = delay > 0 ? site.Room : Math.Min(site.Room, site.Units + trigger + 1);
        Key key = new(site.Fixed, site.Mobile, trigger, top, loadSteps, site.Supply?.MobileSpeed ?? 1, grid, delay);
        if (Known.TryGetValue(key, out MobileDuty? duty))
        {
            return duty;
        }

        if (Known.Count > MostRemembered)
        {
            Known.Clear();
        }

        return Known[key] = new MobileDuty(key);
    }

    public Level With(int cars) => cars <= _key.Top ? _levels[cars] : _levels[_key.Top] with { Queueing = 1 };

    private bool Calls(int cars, int working) =>
        _key.Delay == 0 && cars < _key.Top && working < _key.Mobile && cars - working - _key.Fixed >= _key.Trigger;

    /// <summary>With a delay, called units turn up at a rate, for as long as the cars that called them still wait.</summary>
    private double Turnout(int cars, int working) =>
        _key.Delay == 0 ? 0 : Math.Clamp(cars - working - _key.Fixed - _key.Trigger, 0, _key.Mobile - working) / _key.Delay;

    private double FixedRate(int cars, int working) => Math.Min(cars - working, _key.GridChargers);

    private double Rate(int cars, double[] chances)
    {
        double rate = 0;
        for (int m = 0; m < chances.Length; m++)
        {
            rate += chances[m] * (FixedRate(cars, m) + (m * _key.Speed));
        }

        return rate;
    }

    private Level Summarise(int cars, double[] chances)
    {
        Level sum = default;
        for (int m = 0; m < chances.Length; m++)
        {
            int busy = m + Math.Min(cars - m, _key.Fixed);
            sum = new Level(
                sum.Busy + (chances[m] * busy),
                sum.Working + (chances[m] * m),
                sum.Queueing + (cars > busy ? chances[m] : 0),
                sum.Calls + (Calls(cars, m) ? chances[m] : 0),
                sum.Turnout + (chances[m] * Turnout(cars, m)));
        }

        return sum;
    }

    /// <summary>Gauss-Seidel on each level's own distribution, which cannot underflow as the joint one would.</summary>
    private double[][] Solve(double erlangs)
    {
        int top = _key.Top;
        double[][] levels = [.. Enumerable.Range(0, top + 1).Select(cars => new double[Math.Min(cars, _key.Mobile) + 1])];
        for (int cars = 0; cars <= top; cars++)
        {
            levels[cars][Math.Clamp(cars - _key.Fixed - _key.Trigger, 0, _key.Mobile)] = 1;
        }

        double[] next = new double[_key.Mobile + 2];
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
            inflow[Calls(cars - 1, m) ? m + 1 : m] += flowUp * below[m];
        }

        if (cars < _key.Top)
        {
            double[] above = levels[cars + 1];
            double ratio = erlangs / Rate(cars + 1, above);
            for (int m = 0; m < above.Length; m++)
            {
                bool standsDown = m > 0 && cars + 1 - m <= _key.Fixed;
                inflow[m] += ratio * above[m] * FixedRate(cars + 1, m);
                inflow[standsDown ? m - 1 : m] += ratio * above[m] * m * _key.Speed;
            }
        }

        double total = 0, change = 0;
        for (int m = 0; m < here.Length; m++)
        {
            inflow[m] += m > 0 ? inflow[m - 1] * Turnout(cars, m - 1) : 0;
            double outflow = (cars < _key.Top ? erlangs : 0) + FixedRate(cars, m) + (m * _key.Speed) + Turnout(cars, m);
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
    /// <param name="Turnout">The rate at which units called earlier start work.</param>
    public readonly record struct Level(double Busy, double Working, double Queueing, double Calls = 0, double Turnout = 0)
    {
        public static Level Between(Level a, Level b, double share) => new(
            double.Lerp(a.Busy, b.Busy, share),
            double.Lerp(a.Working, b.Working, share),
            double.Lerp(a.Queueing, b.Queueing, share),
            double.Lerp(a.Calls, b.Calls, share),
            double.Lerp(a.Turnout, b.Turnout, share));
    }

    private readonly record struct Key(
        int Fixed, int Mobile, int Trigger, int Top, int LoadSteps, double Speed, double GridChargers, double Delay);
}
