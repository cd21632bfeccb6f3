using System.Numerics.Tensors;
using Layby.Numerics;
using MathNet.Numerics.Distributions;

namespace Layby.Fluid.Queues;

/// <summary>
/// Follows a site's mobile units through the day: how many are here with charge enough to work, and what they do.
/// Their batteries are one stock, counted in charges; the share that are flat follows from it as if each charge held
/// were there or not by the toss of a coin.
/// </summary>
internal sealed class MobileAvailability
{
    private const double LongestSubstepMin = 5;

    // Each number of units ready needs a chain of its own, so a large fleet has them only at even intervals.
    private const int MostTabulated = 40;

    private readonly SiteEquipment _site;
    private readonly double _busyErlangs;
    private readonly double _mostCharges;
    private readonly double _coins;
    private readonly bool _isLarge;
    private readonly Dictionary<(int Here, int Ready), QueueChain> _chains = [];
    private readonly MobileActivity?[][] _duties;

    // Units working, by the number of cars present, in the step last taken.
    private double[] _workingWith = [];
    private double _recharged;

    public MobileAvailability(SiteEquipment site, double busyErlangs)
    {
        (_site, _busyErlangs, _isLarge) = (site, busyErlangs, MobileActivity.IsLarge(MobileChainRates.Of(site)));
        _duties = new MobileActivity?[site.Mobile + 2][];

        // A unit starts only a charge that it can finish, so on average half of one is left in it.
        double charges = site.Supply?.BatteryKwh is double kwh && site.EnergyKwh > 0
            ? kwh / site.EnergyKwh
            : double.PositiveInfinity;
        _mostCharges = charges < 1 ? 0 : Math.Max(1, charges - 0.5);

        // In a day that repeats, a battery that outlasts a day's work is no better than one that just does.
        _mostCharges = double.IsFinite(charges)
            ? Math.Min(_mostCharges, 1 + (Day.Minutes * site.MobileSpeed / site.ChargeMin))
            : charges;

        // Where busy chargers leave no power, stock comes and goes in lumps, so units are more often flat and more often full.
        double busyKw = site.Powered(site.Fixed) * 60 * site.EnergyKwh / site.ChargeMin;
        double busySpareKw = site.Supply?.GridKw - busyKw ?? double.PositiveInfinity;
        double starved = site.Supply?.RechargeKw is > 0 and double kw ? 1 - Math.Clamp(busySpareKw / site.Mobile / kw, 0, 1) : 0;
        _coins = Math.Max(1, _mostCharges / (1 + (FittedConstants.Current.PowerShortageGain * starved / (site.Mobile + 1))));
    }

    public State Now { get; set; }

    public State Full => new(double.IsFinite(_mostCharges) ? _mostCharges : 0, 0, 0, 1);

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
            double charged = Charged(stock), used = here / _site.Mobile * Now.Use;
            double wantedKw = _site.Mobile * Plugged(charged * used, Topped(stock) * (1 - used)) * _site.Supply.RechargeKw;
            double gained = Math.Min(wantedKw * Now.Supplied, spareKw) * perKw;
            double lost = charged * used * _site.MobileSpeed / _site.ChargeMin * stepMin / substeps;
            gained = Math.Clamp(_mostCharges - stock + lost, 0, gained);
            (stock, able, _recharged) = (stock + gained - lost, able + (charged / substeps), _recharged + gained);
        }

        return here * able;
    }

    /// <summary>The chain with a number of units ready, as a blend of those with the tabulated numbers on either side.</summary>
    public (QueueChain Low, QueueChain High, double Share) Chains(int step, int steps, double ready)
    {
        int here = (int)Math.Ceiling(Here(step, steps) - 1e-9);
        (int low, int high, double share) = Around(ready, here);
        return (ChainWith(here, low), ChainWith(here, high), share);
    }

    /// <summary>Records the step that the queue has just taken, given the mean chance of each state in it.</summary>
    public void Work(SiteQueue queue, int step, ReadOnlySpan<double> chances, int stride)
    {
        // Which units work lags behind the load, so it goes by the hour's.
        int perHour = queue.Arrivals.Length / Day.Hours;
        double ready = queue.Ready[step];
        Range hour = (step - (step % perHour))..(step - (step % perHour) + perHour);
        double erlangs =
            TensorPrimitives.Dot(queue.Arrivals.AsSpan(hour), queue.Sizes.Arriving.AsSpan(hour)) / 60 * _site.ChargeMin;
        int states = (chances.Length + stride - 1) / stride;
        _workingWith = _workingWith.Length == states ? _workingWith : new double[states];
        Array.Clear(_workingWith);
        (int low, int high, double extra) = Around(ready, _site.Mobile);
        MobileActivity.Level mean = MobileActivity.Level.Between(
            Mean(low, 1 - extra, erlangs, chances, stride), Mean(high, extra, erlangs, chances, stride), extra);
        double working = queue.Working[step] = Math.Clamp(mean.Working, 0, ready);
        queue.MobileFinishes[step] = working * _site.MobileSpeed / _site.ChargeMin;
        queue.CallOuts[step] = Math.Max(
            0, (queue.Arrivals[step] * mean.Calls) + (mean.DelayedStarts * queue.StepMin / _site.ChargeMin));
        if (_isLarge && !_site.MobileVaries)
        {
            // The tables are of a steady load, and miss the many units that a rising one calls out.
            double more = working - queue.Working[Day.Wrap(step - 1, queue.Working.Length)];
            queue.CallOuts[step] = Math.Max(queue.CallOuts[step], more);
        }

        if (double.IsFinite(_mostCharges) && _mostCharges > 0)
        {
            // What was really used is booked, so that over a day that repeats units give exactly what they stored.
            double givenPerMin =
                working * _site.MobileSpeed / _site.ChargeMin, left = Now.Charges - (givenPerMin * queue.StepMin / _site.Mobile);
            double fixedKw = Math.Max(0, queue.Finishes[step] - givenPerMin) * 60 * _site.EnergyKwh;
            double kwPerCharge = _site.Mobile * _site.EnergyKwh * 60 / queue.StepMin;
            double spareKw = Math.Max(0, (_site.Supply!.GridKw ?? double.PositiveInfinity) - fixedKw);
            double gained = Math.Clamp(_mostCharges - left, 0, Math.Min(_recharged, spareKw / kwPerCharge));
            queue.RechargeKw[step] = gained * kwPerCharge;

            // A unit that runs flat while cars wait must be called out again.
            double carriedOn = Math.Max(0, (givenPerMin * queue.StepMin) - queue.CallOuts[step]);
            queue.CallOuts[step] += carriedOn * LastCharge(left + gained);
            double supplied = _site.Supply.GridKw is double gridKw ? Supplied(gridKw, left + gained, ready, chances, stride) : 1;
            Now = new State(left + gained, ready > 1e-9 ? working / ready : Now.Use, fixedKw, supplied);
        }
        else
        {
            queue.RechargeKw[step] = 0;
        }
    }

    /// <summary>The share of units that want to recharge. A trace is kept, so that shares of it mean something.</summary>
    private static double Plugged(double working, double idleAndFull) => Math.Clamp(1 - working - idleAndFull, 1e-9, 1);

    /// <summary>The share of units that hold a charge.</summary>
    private double Charged(double stock) => 1 - Math.Pow(1 - Level(stock), _coins);

    private double Topped(double stock) => Math.Pow(Level(stock), _coins);

    private double Level(double stock) => Math.Clamp(stock / _mostCharges, 0, 1);

    /// <summary>The chance that a charge leaves its unit flat.</summary>
    private double LastCharge(double stock) =>
        Level(stock) < 1e-9 ? _coins / _mostCharges
        : _coins * _coins / _mostCharges * Level(stock) * Math.Pow(1 - Level(stock), _coins - 1) / Charged(stock);

    /// <summary>
    /// The share of the power wanted for recharging that the grid gives. Spare power comes and goes with the cars, and what
    /// no unit can take in a quiet minute is lost, so this is well below what the mean spare power would suggest.
    /// </summary>
    private double Supplied(double gridKw, double stock, double ready, ReadOnlySpan<double> chances, int stride)
    {
        double chargerKw = 60 * _site.EnergyKwh / _site.ChargeMin, eachKw = _site.Supply!.RechargeKw;
        double topped = Topped(stock), charged = Charged(stock), wanted = 0, given = 0;
        for (int cars = 0; cars < _workingWith.Length; cars++)
        {
            double working = Math.Min(ready, _workingWith[cars]), chance = Math.Max(0, chances[cars * stride]);
            double share = working / _site.Mobile, plugged = Plugged(share, topped * (1 - (share / Math.Max(1e-9, charged))));
            double spareKw = Math.Max(0, gridKw - (_site.Powered(Math.Clamp(cars - working, 0, _site.Fixed)) * chargerKw));
            wanted += chance * _site.Mobile * plugged;
            given += chance * MeanUpTo(spareKw / eachKw, plugged);
        }

        return wanted > 0 ? given / wanted : 1;
    }

    /// <summary>The mean of the lesser of a limit and the units plugged in, when each is so with some chance.</summary>
    private double MeanUpTo(double most, double chance)
    {
        if (most >= _site.Mobile || chance > 1 - 1e-9)
        {
            return Math.Min(most, _site.Mobile * chance);
        }

        if (_site.Mobile > MostTabulated)
        {
            // So many are normally distributed; and the chance that none is plugged in would underflow.
            double plugged = _site.Mobile * chance, sd = Math.Sqrt(plugged * (1 - chance)), z = Math.Abs(most - plugged) / sd;
            double lost = z < 6 ? sd * (Normal.PDF(0, 1, z) - (z * Normal.CDF(0, 1, -z))) : 0;
            return Math.Max(0, Math.Min(most, plugged) - lost);
        }

        double mean = 0, above = 1, exactly = Math.Pow(1 - chance, _site.Mobile);
        for (int units = 0; units < most; units++)
        {
            above -= exactly;
            mean += above * Math.Min(1, most - units);
            exactly *= chance / (1 - chance) * (_site.Mobile - units) / (units + 1);
        }

        return Math.Clamp(mean, 0, _site.Mobile * chance);
    }

    /// <summary>The tabulated numbers of units on either side of those ready, and the share of the way between them.</summary>
    private (int Low, int High, double Share) Around(double ready, int most)
    {
        int apart = (_site.Mobile + MostTabulated - 1) / MostTabulated;
        int low = Math.Clamp((int)ready, 0, Math.Max(0, most - 1)) / apart * apart, high = Math.Min(most, low + apart);
        return (low, high, (ready - low) / Math.Max(1, high - low));
    }

    private double Here(int step, int steps) => _site.Supply?.HourlyMobile?[step * Day.Hours / steps] ?? _site.Mobile;

    private QueueChain ChainWith(int here, int ready)
    {
        if (!_chains.TryGetValue((here, ready), out QueueChain? chain))
        {
            _chains[(here, ready)] = chain = new QueueChain(With(ready, here - ready), _busyErlangs);
        }

        return chain;
    }

    /// <summary>A flat unit keeps its bay.</summary>
    private SiteEquipment With(int ready, int flat) => _site with { Mobile = ready, WaitingBays = _site.WaitingBays + flat };

    private MobileActivity.Level Mean(int ready, double weight, double erlangs, ReadOnlySpan<double> chances, int stride)
    {
        if (ready == 0 || weight == 0)
        {
            return default;
        }

        double loadSteps = Math.Clamp(erlangs / (_site.Fixed + ready) / MobileActivity.LoadStep, 1, MobileActivity.MostLoadSteps);
        MobileActivity low = Duty(ready, (int)loadSteps), high = Duty(ready, (int)loadSteps + 1);
        double working = 0, calls = 0, turnout = 0, share = loadSteps - (int)loadSteps;
        for (int cars = 0; cars * stride < chances.Length; cars++)
        {
            (MobileActivity.Level a, MobileActivity.Level b, double chance) = (low.With(cars), high.With(cars), chances[cars * stride]);
            _workingWith[cars] += weight * double.Lerp(a.Working, b.Working, share);
            working += chance * double.Lerp(a.Working, b.Working, share);
            calls += chance * double.Lerp(a.Calls, b.Calls, share);
            turnout += chance * double.Lerp(a.DelayedStarts, b.DelayedStarts, share);
        }

        return new MobileActivity.Level(0, working, 0, calls, turnout);
    }

    private MobileActivity Duty(int ready, int loadSteps) =>
        (_duties[ready] ??= new MobileActivity?[MobileActivity.MostLoadSteps + 2])[loadSteps] ??=
            MobileActivity.Tabulated(With(ready, _site.Mobile - ready), loadSteps);

    /// <param name="Charges">The mean stock of a unit.</param>
    /// <param name="Use">The share of ready units that worked in the last step.</param>
    /// <param name="FixedKw">What fixed chargers drew in it.</param>
    /// <param name="Supplied">The share of the power wanted for recharging that the grid gave.</param>
    public readonly record struct State(double Charges, double Use, double FixedKw, double Supplied);
}
