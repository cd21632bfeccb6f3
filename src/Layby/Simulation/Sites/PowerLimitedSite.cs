using Layby.Fluid.Queues;
using Layby.Numerics;
using Layby.Simulation.Statistics;

namespace Layby.Simulation.Sites;

/// <summary>What a site needs from the road around it.</summary>
internal interface IRoadside
{
    /// <summary>The mean time that a car now at a site would take on a unit of some power.</summary>
    double MeanChargeMin(int car, double kw);

    /// <summary>Tells a unit's next site that it is on its way.</summary>
    void Send(SimulatedUnit van);
}

/// <summary>A site where power matters: unlike units, a grid cap, breakdowns, and mobile units that run flat or move.</summary>
internal sealed class PowerLimitedSite : SimulatedSite
{
    private readonly Scenario _scenario;
    private readonly IRoadside _road;
    private readonly ChargerBank _bank;
    private readonly MobileUnitPool _park;
    private double _nowMin, _chargerMin = double.PositiveInfinity, _vanMin = double.PositiveInfinity;
    private int _present;
    private long _vansTaken;

    public PowerLimitedSite(Scenario scenario, int index, SiteEquipment site, SiteLog log, IRoadside road)
        : base(site, log)
    {
        (_scenario, _road) = (scenario, road);
        double gridKw = site.Supply?.GridKw ?? double.PositiveInfinity;
        int old = site.Supply?.Old ?? 0;
        ChargerPool[] pools = [new(site.Fixed - old, scenario.Fixed.Kw), new(old, scenario.Sites[index].ExistingKw ?? 0)];
        _bank = new ChargerBank([.. pools.Where(pool => pool.Installed > 0 && gridKw > 0).OrderBy(pool => -pool.Kw)], gridKw);
        _park = new MobileUnitPool(scenario.Mobile, gridKw);
        log.MetersChargers = double.IsFinite(gridKw);
    }

    public override double NextMin => Math.Min(GiveUpMin, Math.Min(_chargerMin, _vanMin));

    /// <summary>Each unit brings its bay, flat or not; and nobody waits where there is none.</summary>
    public override bool IsFull =>
        _bank.Working + _park.Here is var units && (units == 0 || _present >= units + Site.WaitingBays);

    public override double SignMin => _bank.Free is not null ? 0
        : Line.Count + 1 > Trigger && _park.FullestIdle(_nowMin) is { } van && MobileUnitPool.Holds(van, Site.EnergyKwh)
            ? CallOutMin
        : (Line.Count + 1) * Site.ChargeMin / Math.Max(0.5, (_bank.Busy * _bank.Pace) + _park.Count(MobileUnitState.Working));

    public override double SlowMin => Site.ChargeMin * ((1 / _bank.Pace) - 1);

    /// <summary>The draw at this instant, of chargers under a cap and of units that recharge.</summary>
    public double DrawKw => _bank.DrawKw + _park.DrawKw;

    // With no fixed charger, a car that did not call a unit would never be served.
    private int Trigger => _bank.Working == 0 ? 0 : _scenario.Mobile?.Trigger ?? 0;

    private double CallOutMin => _scenario.Mobile?.CallOutMin ?? 0;

    /// <summary>Takes on a unit that stands here, or will once it is due.</summary>
    public void Expect(SimulatedUnit van)
    {
        van.Order = _vansTaken++;
        _park.Add(van);
        _vanMin = Math.Min(_vanMin, van.IsParked ? van.LeavesMin : van.DueMin);
    }

    /// <summary>Closes one day's meter reading, and draws the next day's breakdowns.</summary>
    public void NewDay(double midnightMin, bool counted, RandomStream random)
    {
        PassTo(midnightMin);
        Log.Metering = counted;
        if (_scenario.Fixed.Uptime < 1)
        {
            _bank.BreakDown(_scenario.Fixed.Uptime, random);
        }

        Dispatch();
    }

    public override bool Arrive(in SiteVisit visit)
    {
        bool admitted = Admits(visit);
        Log.Arrived(visit, refused: !admitted);
        if (admitted)
        {
            PassTo(visit.ArrivedMin);
            Admit(visit);
            Dispatch();
        }

        return admitted;
    }

    public override DepartingCar Step()
    {
        PassTo(NextMin);
        DepartingCar departing = _chargerMin <= _nowMin ? Release(_bank.End()) : _vanMin <= _nowMin ? MoveVan() : GiveUp(_nowMin);
        Dispatch();
        return departing;
    }

    private bool Admits(in SiteVisit visit) => !IsFull && (_bank.Working > 0 || visit.EnergyKwh <= _park.MostKwh);

    private void Admit(in SiteVisit visit)
    {
        _present++;
        Line.Enqueue(visit);
    }

    private DepartingCar Release(in ChargingSession ended)
    {
        _present--;
        AdmitSpilled();
        return Charged(ended, _nowMin);
    }

    private void AdmitSpilled()
    {
        while (Spilled.TryPeek(out SiteVisit first) && Admits(first))
        {
            Admit(Unspill());
        }
    }

    private void PassTo(double minute)
    {
        Log.Drew(_nowMin, minute, DrawKw);
        _bank.Pass(minute - _nowMin);
        _park.Pass(minute - _nowMin);
        _nowMin = minute;
    }

    /// <summary>Sees to one unit that is due, if any is: the site may have woken only for a battery.</summary>
    private DepartingCar MoveVan()
    {
        if (_park.Next is not { } van || van.NextMin > _nowMin)
        {
            return DepartingCar.Nobody;
        }

        if (van.IsParked && van.LeavesMin <= _nowMin)
        {
            _park.Remove(van);
            van.SetOff(_nowMin);
            _road.Send(van);
            return DepartingCar.Nobody;
        }

        MobileUnitState was = van.State;
        DepartingCar departing = was == MobileUnitState.Working ? Release(van.ChargingSession) : DepartingCar.Nobody;
        _park.Remove(van);
        van.Become(MobileUnitState.Idle);
        bool stays = was != MobileUnitState.Driving && van.LeavesMin > _nowMin;
        if (stays && WantedKwh() is var kwh && double.IsFinite(kwh) && MobileUnitPool.Holds(van, kwh))
        {
            Work(van, calledOut: was == MobileUnitState.Called);
        }

        _park.Add(van);
        return departing;
    }

    /// <summary>Puts waiting cars on whatever can take them, and works out what happens next.</summary>
    private void Dispatch()
    {
        AdmitSpilled();
        while (Line.Count > 0 && _bank.Free is { } pool)
        {
            (SiteVisit visit, double meanMin) = On(Line.Dequeue(), pool.Kw);
            _bank.Start(pool, new ChargingSession(visit, _nowMin, OnMobile: false), meanMin);
        }

        if (_bank.Working == 0 && (Line.Count == 0 || _park.Here > 0))
        {
            _bank.Retire();
        }

        double wantedKwh;
        while (double.IsFinite(wantedKwh = CalledForKwh()) && _park.FullestIdle(_nowMin) is { } van
            && MobileUnitPool.Holds(van, wantedKwh))
        {
            _park.Remove(van);
            if (CallOutMin > 0)
            {
                van.Become(MobileUnitState.Called, _nowMin + CallOutMin);
            }
            else
            {
                Work(van, calledOut: true);
            }

            _park.Add(van);
        }

        (_chargerMin, _vanMin) = (_nowMin + _bank.LeftMin, _park.Share(_nowMin, _bank.SpareKw, wantedKwh));
    }

    private double CalledForKwh() =>
        _park.Here > 0 && Line.Count - _park.Count(MobileUnitState.Called) > Trigger ? WantedKwh() : double.PositiveInfinity;

    /// <summary>The energy of the first waiting car that a full unit could serve; infinite if there is none.</summary>
    private double WantedKwh()
    {
        foreach (SiteVisit visit in Line)
        {
            if (visit.EnergyKwh <= _park.MostKwh)
            {
                return visit.EnergyKwh;
            }
        }

        return double.PositiveInfinity;
    }

    private void Work(SimulatedUnit van, bool calledOut)
    {
        // Cars too large for any unit keep their places.
        SiteVisit? taken = Line.Peek().EnergyKwh <= _park.MostKwh ? Line.Dequeue() : null;
        for (int left = taken is null ? Line.Count : 0; left > 0; left--)
        {
            SiteVisit next = Line.Dequeue();
            if (taken is null && next.EnergyKwh <= _park.MostKwh)
            {
                taken = next;
            }
            else
            {
                Line.Enqueue(next);
            }
        }

        SiteVisit visit = On(taken!.Value, _scenario.Mobile!.Kw).Visit;
        van.ChargingSession = new ChargingSession(visit, _nowMin, OnMobile: true);
        van.Give(visit.EnergyKwh);
        van.Become(MobileUnitState.Working, _nowMin + visit.ChargeMin);
        if (calledOut)
        {
            Log.CalledOut(visit);
        }
    }

    /// <summary>A visit's time is drawn for a new fixed charger, and keeps its luck on any other unit.</summary>
    private (SiteVisit Visit, double MeanMin) On(in SiteVisit visit, double kw)
    {
        double meanMin = _road.MeanChargeMin(visit.Car, kw), newKw = _scenario.Fixed.Kw;
        double longer = kw == newKw ? 1 : meanMin / _road.MeanChargeMin(visit.Car, newKw);
        return (visit with { ChargeMin = visit.ChargeMin * longer }, meanMin);
    }
}
