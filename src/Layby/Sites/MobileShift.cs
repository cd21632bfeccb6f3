using Layby.Numerics;

namespace Layby.Sites;

/// <summary>
/// Follows a site's mobile units through the day: how many are here with charge enough to work, and what they do.
/// Their batteries are one stock, counted in charges; the share that are flat follows from it as if each charge held
/// were there or not by the toss of a coin.
/// </summary>
internal sealed class MobileShift
{
    private const double LongestSubstepMin = 5;

    private readonly SiteEquipment _site;
    private readonly double _busyErlangs;
    private readonly double _mostCharges;
    private readonly Dictionary<(int Here, int Ready), Chain> _chains = [];
    private readonly MobileDuty?[][] _duties;
    private double _recharged;

    public MobileShift(SiteEquipment site, double busyErlangs)
    {
        (_site, _busyErlangs) = (site, busyErlangs);
        _duties = new MobileDuty?[site.Mobile + 2][];

        // A unit starts only a charge that it can finish, so on average half of one is left in it.
        double charges = site.Supply?.BatteryKwh is double kwh && site.EnergyKwh > 0 ? kwh / site.EnergyKwh : double.PositiveInfinity;
        _mostCharges = charges < 1 ? 0 : Math.Max(1, charges - 0.5);

        // In a day that repeats, a battery that outlasts a day's work is no better than one that just does.
        _mostCharges = double.IsFinite(charges) ? Math.Min(_mostCharges, 1 + (Day.Minutes * site.MobileSpeed / site.ChargeMin)) : charges;
    }

    public State Now { get; set; }

    public State Full => new(double.IsFinite(_mostCharges) ? _mostCharges : 0, 0, 0);

    /// <summary>Units here and able to work over the coming step, if they are as busy as in the last.</summary>
    public double Ready(int step, int steps)
    {
        double here = Here(step, steps), stepMin = (double)Day.Minutes / steps;
        if (!double.IsFinite(_mostCharges) || _mostCharges == 0)
        {
            return _mostCharges == 0 ? 0 : here;
        }

        int substeps = (int)Math.Ceiling(stepMin / LongestSubstepMin);
        double stock = Now.Charges, able = 0, perKw = stepMin / substeps / 60 / _site.EnergyKwh / _site.Mobile;
        double spareKw = Math.Max(0, (_site.Supply!.GridKw ?? double.PositiveInfinity) - Now.FixedKw);
        _recharged = 0;
        for (int i = 0; i < substeps; i++)
        {
            double level = Math.Clamp(stock / _mostCharges, 0, 1), charged = 1 - Math.Pow(1 - level, _mostCharges);
            double used = here / _site.Mobile * Now.Use;
            double plugged = Math.Max(0, 1 - (charged * used) - (Math.Pow(level, _mostCharges) * (1 - used)));
            double gained = Math.Min(_site.Mobile * plugged * _site.Supply.RechargeKw, spareKw) * perKw;
            double lost = charged * used * _site.MobileSpeed / _site.ChargeMin * stepMin / substeps;
            gained = Math.Clamp(_mostCharges - stock + lost, 0, gained);
            (stock, able, _recharged) = (stock + gained - lost, able + (charged / substeps), _recharged + gained);
        }

        return here * able;
    }

    /// <summary>The chain with a number of units ready, as a blend of those with the whole numbers on either side.</summary>
    public (Chain Low, Chain High, double Share) Chains(int step, int steps, double ready)
    {
        int here = (int)Math.Ceiling(Here(step, steps) - 1e-9), low = Math.Clamp((int)ready, 0, Math.Max(0, here - 1));
        return (ChainWith(here, low), ChainWith(here, Math.Min(here, low + 1)), ready - low);
    }

    /// <summary>Records the step that the queue has just taken, given the mean chance of each state in it.</summary>
    public void Work(SiteQueue queue, int step, ReadOnlySpan<double> chances, int stride)
    {
        double ready = queue.Ready[step], erlangs = queue.Arrivals[step] / queue.StepMin * _site.ChargeMin;
        MobileDuty.Level mean = MobileDuty.Level.Between(
            Mean((int)ready, erlangs, chances, stride), ready > (int)ready ? Mean((int)ready + 1, erlangs, chances, stride) : default,
            ready - (int)ready);
        double working = queue.Working[step] = Math.Clamp(mean.Working, 0, ready);
        queue.CallOuts[step] = Math.Max(0, (queue.Arrivals[step] * mean.Calls) + (mean.Turnout * queue.StepMin / _site.ChargeMin));
        if (double.IsFinite(_mostCharges))
        {
            // What was really used is booked, so that over a day that repeats units give exactly what they stored.
            double givenPerMin = working * _site.MobileSpeed / _site.ChargeMin, left = Now.Charges - (givenPerMin * queue.StepMin / _site.Mobile);
            double fixedKw = Math.Max(0, queue.Finishes[step] - givenPerMin) * 60 * _site.EnergyKwh;
            double kwPerCharge = _site.Mobile * _site.EnergyKwh * 60 / queue.StepMin;
            double spareKw = Math.Max(0, (_site.Supply!.GridKw ?? double.PositiveInfinity) - fixedKw);
            double gained = Math.Clamp(_mostCharges - left, 0, Math.Min(_recharged, spareKw / kwPerCharge));
            queue.RechargeKw[step] = gained * kwPerCharge;
            Now = new State(left + gained, ready > 1e-9 ? working / ready : Now.Use, fixedKw);
        }
    }

    private double Here(int step, int steps) => _site.Supply?.HourlyMobile?[step * Day.Hours / steps] ?? _site.Mobile;

    private Chain ChainWith(int here, int ready)
    {
        if (!_chains.TryGetValue((here, ready), out Chain? chain))
        {
            _chains[(here, ready)] = chain = new Chain(With(ready, here - ready), _busyErlangs);
        }

        return chain;
    }

    /// <summary>A flat unit keeps its bay.</summary>
    private SiteEquipment With(int ready, int flat) => _site with { Mobile = ready, WaitingBays = _site.WaitingBays + flat };

    private MobileDuty.Level Mean(int ready, double erlangs, ReadOnlySpan<double> chances, int stride)
    {
        if (ready == 0)
        {
            return default;
        }

        double loadSteps = Math.Clamp(erlangs / (_site.Fixed + ready) / MobileDuty.LoadStep, 1, MobileDuty.MostLoadSteps);
        MobileDuty low = Duty(ready, (int)loadSteps), high = Duty(ready, (int)loadSteps + 1);
        double working = 0, calls = 0, turnout = 0, share = loadSteps - (int)loadSteps;
        for (int cars = 0; cars * stride < chances.Length; cars++)
        {
            (MobileDuty.Level a, MobileDuty.Level b, double chance) = (low.With(cars), high.With(cars), chances[cars * stride]);
            working += chance * double.Lerp(a.Working, b.Working, share);
            calls += chance * double.Lerp(a.Calls, b.Calls, share);
            turnout += chance * double.Lerp(a.Turnout, b.Turnout, share);
        }

        return new MobileDuty.Level(0, working, 0, calls, turnout);
    }

    private MobileDuty Duty(int ready, int loadSteps) =>
        (_duties[ready] ??= new MobileDuty?[MobileDuty.MostLoadSteps + 2])[loadSteps] ??=
            MobileDuty.Tabulated(With(ready, _site.Mobile - ready), loadSteps);

    /// <param name="Charges">The mean stock of a unit.</param>
    /// <param name="Use">The share of ready units that worked in the last step.</param>
    /// <param name="FixedKw">What fixed chargers drew in it.</param>
    public readonly record struct State(double Charges, double Use, double FixedKw);
}
