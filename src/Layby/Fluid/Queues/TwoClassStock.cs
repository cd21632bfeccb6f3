using Layby.Numerics;

namespace Layby.Fluid.Queues;

/// <summary>
/// The mobile units' batteries as one stock with a few levels, which is part of the state of a <see cref="TwoClassChain"/>.
/// So units run flat in just the spells when a heavy car holds the fixed chargers, and cars queue.
/// See docs/model.md, "Light and heavy charges".
/// </summary>
internal sealed class TwoClassStock
{
    private readonly FittedConstants _fitted = FittedConstants.Current;
    private readonly SiteEquipment _site;
    private readonly TwoClassLayout _layout;
    private readonly double _busyErlangs, _usableKwh, _chargesHeld;

    // By the units ready, and then without and with heavy cars on them.
    private readonly List<TwoClassService[][]?> _tables;

    public TwoClassStock(SiteEquipment site, TwoClassLayout layout, double busyErlangs)
    {
        (_site, _layout, _busyErlangs) = (site, layout, busyErlangs);
        _tables = [.. Enumerable.Repeat<TwoClassService[][]?>(null, 2 * (site.Mobile + 1))];

        // A unit starts only a charge that it can finish, so part of one is left in it.
        ChargeClass light = site.Classes!.Light;
        double batteryKwh = site.Supply!.BatteryKwh ?? 0;
        _usableKwh = Math.Max(batteryKwh - (light.Kwh * light.EnergySpread / 2), Math.Min(batteryKwh, light.Kwh));

        // In a day that repeats, a battery that outlasts a day's work is no better than one that just does.
        _usableKwh = Math.Min(_usableKwh, Day.Hours * Math.Max(light.MobileKw, site.Classes.Heavy.MobileKw));
        _chargesHeld = 1 + (_usableKwh / light.Kwh);
    }

    /// <summary>The service in one state, with the rates at which the stock leaves its level.</summary>
    public TwoClassService At(int light, int heavy, int level)
    {
        if (_layout.Levels == 1 || _site.Mobile == 0)
        {
            return With(_site.Mobile, light, heavy, HeavyOnMobile(1));
        }

        double share = level / (_layout.Levels - 1.0), heavyOnMobile = HeavyOnMobile(share);

        // Each charge that a battery can hold is taken to be there or not, independently of the others.
        double flat = Math.Pow(1 - share, _chargesHeld), full = Math.Pow(share, _chargesHeld);
        double sustained = flat == 0 ? 0 : _fitted.SustainedShare * Sustained(light, heavy, heavyOnMobile);
        double ready = double.Lerp(_site.Mobile, sustained, flat);
        int fewer = Math.Min((int)ready, _site.Mobile - 1);
        TwoClassService service = TwoClassService.Between(
            With(fewer, light, heavy, heavyOnMobile), With(fewer + 1, light, heavy, heavyOnMobile), ready - fewer);
        service.RechargeKw = RechargeKw(service, 1 - full);
        double levelsPerMin = (service.RechargeKw - service.MobileKw) / 60 / (_site.Mobile * _usableKwh) * (_layout.Levels - 1);
        (service.StockRises, service.StockFalls) = (Math.Max(0, levelsPerMin), level > 0 ? Math.Max(0, -levelsPerMin) : 0);

        // A unit that runs flat while cars wait must be called out again.
        service.StandDowns = double.Lerp(service.StandDowns, service.MobileFinishes, flat);
        return service;
    }

    /// <summary>The chance that a unit can take a heavy car, which must fit in what the unit now holds.</summary>
    private double HeavyOnMobile(double stockShare)
    {
        ChargeClasses classes = _site.Classes!;
        if (_site.Supply!.BatteryKwh is not double batteryKwh || _site.Mobile == 0)
        {
            return 1;
        }

        double largeShare = Math.Min(1, _fitted.HeavyMargin * classes.Heavy.Kwh / batteryKwh);
        double held = double.Lerp(1, double.Lerp(_fitted.HeldWhenEmpty, _fitted.HeldWhenFull, stockShare), largeShare);
        return _site.Fixed == 0 ? Math.Ceiling(classes.HeavyFitShare) : classes.HeavyFitShare * held;
    }

    /// <summary>With no stock, the most units that can be ready: those that give no more than the rest take in.</summary>
    private double Sustained(int light, int heavy, double heavyOnMobile)
    {
        double spareKw = RechargeKw(With(0, light, heavy, heavyOnMobile), 1);
        for (int ready = 1; ready <= _site.Mobile; ready++)
        {
            TwoClassService service = With(ready, light, heavy, heavyOnMobile);
            double leftKw = RechargeKw(service, 1) - service.MobileKw;
            if (leftKw < 0)
            {
                return ready - 1 + (spareKw / (spareKw - leftKw));
            }

            spareKw = leftKw;
        }

        return _site.Mobile;
    }

    private double RechargeKw(in TwoClassService service, double notFullShare) => Math.Min(
        Math.Max(0, _site.Mobile - service.Working) * notFullShare * _site.Supply!.RechargeKw,
        _site.Power.SpareKw(service.FixedKw));

    private TwoClassService With(int ready, int light, int heavy, double heavyOnMobile) =>
        ready == 0 || heavyOnMobile == 1 ? Table(ready, true)[heavy][light]
        : heavyOnMobile == 0 ? Table(ready, false)[heavy][light]
        : TwoClassService.Between(Table(ready, false)[heavy][light], Table(ready, true)[heavy][light], heavyOnMobile);

    /// <summary>A flat unit keeps its bay.</summary>
    private TwoClassService[][] Table(int ready, bool heavyOnMobile)
    {
        SiteEquipment Ready() => _site with { Mobile = ready, WaitingBays = _site.Room - _site.Fixed - ready };
        return _tables[(2 * ready) + (heavyOnMobile ? 1 : 0)] ??=
            new TwoClassServiceRates(Ready(), !heavyOnMobile, _busyErlangs, _layout.MostCars).Tabulate();
    }
}
