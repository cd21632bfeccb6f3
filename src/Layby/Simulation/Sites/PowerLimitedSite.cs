using Layby.Domain.Plans;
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
    void Send(SimulatedUnit unit);
}

/// <summary>A site where power matters: unlike units, a grid cap, breakdowns, and mobile units that run flat or move.</summary>
internal sealed class PowerLimitedSite : SimulatedSite
{
    private readonly Scenario _scenario;
    private readonly IRoadside _road;
    private readonly ChargerBank _bank;
    private readonly MobileUnitPool _mobile;

    // Cars that have a charger and wait for its handover, in order of starting.
    private readonly Queue<(SiteVisit Visit, SimulatedPool Pool, double StartMin)> _handovers = [];
    private double _nowMin, _chargerMin = double.PositiveInfinity, _mobileMin = double.PositiveInfinity;
    private int _present;
    private long _unitsTaken;

    public PowerLimitedSite(Scenario scenario, SiteEquipment site, SiteLog log, IRoadside road)
        : base(site, log)
    {
        (_scenario, _road) = (scenario, road);
        ChargerPool[] pools = site.Supply?.Pools ?? [new(site.Fixed, scenario.Fixed.Kw)];
        IEnumerable<ChargerPool> powered = pools.Where(pool => pool.Count > 0 && site.Power.ConnectionKw > 0);
        SimulatedPool[] fastestFirst =
            [.. powered.OrderBy(pool => -pool.Kw).Select(pool => new SimulatedPool(pool.Count, pool.Kw))];
        _bank = new ChargerBank(fastestFirst, site.Power);
        _mobile = new MobileUnitPool(scenario.Mobile, site.Power);
        log.MetersChargers = site.Power.IsCapped;
    }

    public override double NextMin => Math.Min(Math.Min(GiveUpMin, HandoverEndMin), Math.Min(_chargerMin, _mobileMin));

    /// <summary>Each unit brings its bay, flat or not; and nobody waits where there is none.</summary>
    public override bool IsFull =>
        _bank.Working + _mobile.Here is var units && (units == 0 || _present >= units + Site.WaitingBays);

    public override double SignMin => _bank.Free is not null ? 0
        : Waiting.Count + 1 > Trigger && _mobile.FullestIdle(_nowMin) is { } unit && MobileUnitPool.Holds(unit, Site.EnergyKwh)
            ? CallOutMin
        : (Waiting.Count + 1) * (Site.ChargeMin + Site.HandoverMin)
            / Math.Max(0.5, (_bank.Busy * _bank.Pace) + _handovers.Count + _mobile.Count(MobileUnitState.Working));

    public override double SlowMin => Site.ChargeMin * ((1 / _bank.Pace) - 1);

    /// <summary>The draw at this instant, of chargers under a cap and of units that recharge.</summary>
    public double DrawKw => _bank.DrawKw + _mobile.DrawKw;

    // With no fixed charger, a car that did not call a unit would never be served.
    private int Trigger => _bank.Working == 0 ? 0 : _scenario.Mobile?.Trigger ?? 0;

    private double HandoverEndMin => _handovers.TryPeek(out var next) ? next.StartMin : double.PositiveInfinity;

    private double CallOutMin => _scenario.Mobile?.CallOutMin ?? 0;

    /// <summary>Takes on a unit that stands here, or will once it is due.</summary>
    public void Expect(SimulatedUnit unit)
    {
        unit.Order = _unitsTaken++;
        _mobile.Add(unit);
        _mobileMin = Math.Min(_mobileMin, unit.IsParked ? unit.LeavesMin : unit.DueMin);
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
        DepartingCar departing = _chargerMin <= _nowMin ? Release(_bank.End())
            : _mobileMin <= _nowMin ? StepMobileUnit()
            : HandoverEndMin <= _nowMin ? EndHandover()
            : GiveUp(_nowMin);
        Dispatch();
        return departing;
    }

    private bool Admits(in SiteVisit visit) => !IsFull && (_bank.Working > 0 || visit.EnergyKwh <= _mobile.MostKwh);

    private void Admit(in SiteVisit visit)
    {
        _present++;
        Waiting.Enqueue(visit);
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
        _mobile.Pass(minute - _nowMin);
        _nowMin = minute;
    }

    /// <summary>Handles one unit that is due, if any is: the site may have woken only for a battery.</summary>
    private DepartingCar StepMobileUnit()
    {
        if (_mobile.Next is not { } unit || unit.NextMin > _nowMin)
        {
            return DepartingCar.Nobody;
        }

        if (unit.IsParked && unit.LeavesMin <= _nowMin)
        {
            _mobile.Remove(unit);
            unit.SetOff(_nowMin);
            _road.Send(unit);
            return DepartingCar.Nobody;
        }

        MobileUnitState was = unit.State;
        DepartingCar departing = was == MobileUnitState.Working ? Release(unit.Session) : DepartingCar.Nobody;
        _mobile.Remove(unit);
        unit.Become(MobileUnitState.Idle);
        bool stays = was != MobileUnitState.Driving && unit.LeavesMin > _nowMin;
        if (stays && WantedKwh() is var kwh && double.IsFinite(kwh) && MobileUnitPool.Holds(unit, kwh))
        {
            Work(unit, calledOut: was == MobileUnitState.Called);
        }

        _mobile.Add(unit);
        return departing;
    }

    /// <summary>Puts waiting cars on whatever can take them, and works out what happens next.</summary>
    private void Dispatch()
    {
        AdmitSpilled();
        while (Waiting.Count > 0 && _bank.Free is { } pool)
        {
            SiteVisit next = Waiting.Dequeue();
            pool.Busy++;
            if (Site.HandoverMin > 0 && next.ArrivedMin < _nowMin)
            {
                _handovers.Enqueue((next, pool, _nowMin + Site.HandoverMin));
            }
            else
            {
                Start(next, pool);
            }
        }

        if (_bank.Working == 0 && (Waiting.Count == 0 || _mobile.Here > 0))
        {
            _bank.Retire();
        }

        double wantedKwh;
        while (double.IsFinite(wantedKwh = CalledForKwh()) && _mobile.FullestIdle(_nowMin) is { } unit
            && MobileUnitPool.Holds(unit, wantedKwh))
        {
            _mobile.Remove(unit);
            if (CallOutMin > 0)
            {
                unit.Become(MobileUnitState.Called, _nowMin + CallOutMin);
            }
            else
            {
                Work(unit, calledOut: true);
            }

            _mobile.Add(unit);
        }

        (_chargerMin, _mobileMin) = (_nowMin + _bank.LeftMin, _mobile.Share(_nowMin, _bank.SpareKw, wantedKwh));
    }

    private DepartingCar EndHandover()
    {
        (SiteVisit visit, SimulatedPool pool, _) = _handovers.Dequeue();
        Start(visit, pool);
        return DepartingCar.Nobody;
    }

    private void Start(in SiteVisit waiting, SimulatedPool pool)
    {
        (SiteVisit visit, double meanMin) = On(waiting, pool.Kw);
        _bank.Start(pool, new ChargingSession(visit, _nowMin, OnMobile: false), meanMin);
    }

    private double CalledForKwh() =>
        _mobile.Here > 0 && Waiting.Count - _mobile.Count(MobileUnitState.Called) > Trigger
            ? WantedKwh()
            : double.PositiveInfinity;

    /// <summary>The energy of the first waiting car that a full unit could serve; infinite if there is none.</summary>
    private double WantedKwh()
    {
        foreach (SiteVisit visit in Waiting)
        {
            if (visit.EnergyKwh <= _mobile.MostKwh)
            {
                return visit.EnergyKwh;
            }
        }

        return double.PositiveInfinity;
    }

    private void Work(SimulatedUnit unit, bool calledOut)
    {
        // Cars too large for any unit keep their places.
        SiteVisit? taken = Waiting.Peek().EnergyKwh <= _mobile.MostKwh ? Waiting.Dequeue() : null;
        for (int left = taken is null ? Waiting.Count : 0; left > 0; left--)
        {
            SiteVisit next = Waiting.Dequeue();
            if (taken is null && next.EnergyKwh <= _mobile.MostKwh)
            {
                taken = next;
            }
            else
            {
                Waiting.Enqueue(next);
            }
        }

        SiteVisit visit = On(taken!.Value, _scenario.Mobile!.Kw).Visit;
        double startMin = _nowMin + (calledOut ? 0 : Site.HandoverMin);
        unit.Session = new ChargingSession(visit, startMin, OnMobile: true);
        unit.Give(visit.EnergyKwh);
        unit.Become(MobileUnitState.Working, startMin + visit.ChargeMin);
        if (calledOut)
        {
            Log.CalledOut(visit);
        }
    }

    /// <summary>A visit's time is drawn for a new fixed charger, and keeps its ratio to the mean on any other unit.</summary>
    private (SiteVisit Visit, double MeanMin) On(in SiteVisit visit, double kw)
    {
        double meanMin = _road.MeanChargeMin(visit.Car, kw), newKw = _scenario.Fixed.Kw;
        double longer = kw == newKw ? 1 : meanMin / _road.MeanChargeMin(visit.Car, newKw);
        return (visit with { ChargeMin = visit.ChargeMin * longer }, meanMin);
    }
}
