using System.Runtime.CompilerServices;
using Layby.Fluid.Queues;
using Layby.Simulation.Statistics;

namespace Layby.Simulation.Sites;

/// <summary>A site whose units are all alike, always there, and never short of power.</summary>
internal sealed class UniformSite(SiteEquipment site, SiteLog log) : SimulatedSite(site, log)
{
    private readonly ActiveCharges _charges = new(site.Units);

    // With no fixed charger, a car that did not call a unit would never be served.
    private readonly MobileCallOuts _callOuts = new(site.Mobile, site.Fixed == 0 ? 0 : site.Trigger);
    private int _freeFixed = site.Fixed;
    private int _freeBays = site.Room;

    public override double NextMin => GiveUpMin < _charges.NextEndMin ? GiveUpMin : _charges.NextEndMin;

    public override bool IsFull => _freeBays == 0;

    public override double SignMin
    {
        get
        {
            int present = Site.Room - _freeBays, standing = Site.Mobile - _callOuts.Working;
            int trigger = Site.Fixed == 0 ? 0 : Site.Trigger;
            bool callsUnit = standing > 0 && Waiting.Count >= trigger;
            int ahead = Waiting.Count + (callsUnit ? 0 : 1), serving = present - Waiting.Count + (callsUnit ? 1 : 0);
            return _freeFixed > 0 ? 0 : ahead * (Site.ChargeMin + Site.HandoverMin) / serving;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Arrive(in SiteVisit visit)
    {
        Log.Arrived(visit, refused: IsFull);
        if (IsFull)
        {
            return false;
        }

        _freeBays--;
        if (_freeFixed > 0)
        {
            _freeFixed--;
            _charges.Start(new ChargingSession(visit, visit.ArrivedMin, OnMobile: false));
        }
        else
        {
            Waiting.Enqueue(visit);
            CallUnit(visit.ArrivedMin);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override DepartingCar Step()
    {
        double nowMin = NextMin;
        if (nowMin < _charges.NextEndMin)
        {
            return GiveUp(nowMin);
        }

        ChargingSession ended = _charges.End();
        if (Spilled.Count > 0)
        {
            Waiting.Enqueue(Unspill());
        }
        else
        {
            _freeBays++;
        }

        if (ended.OnMobile ? _callOuts.CarriesOn(Waiting.Count) : Waiting.Count > 0)
        {
            _charges.Start(new ChargingSession(Waiting.Dequeue(), nowMin + Site.HandoverMin, ended.OnMobile));
        }
        else if (!ended.OnMobile)
        {
            _freeFixed++;
        }

        return Charged(ended, nowMin);
    }

    private void CallUnit(double nowMin)
    {
        if (_callOuts.Call(Waiting.Count))
        {
            SiteVisit first = Waiting.Dequeue();
            Log.CalledOut(first);
            _charges.Start(new ChargingSession(first, nowMin, OnMobile: true));
        }
    }
}
