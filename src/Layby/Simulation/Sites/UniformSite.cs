using System.Runtime.CompilerServices;
using Layby.Fluid.Queues;
using Layby.Simulation.Statistics;

namespace Layby.Simulation.Sites;

/// <summary>A site whose units are all alike, always there, and never short of power.</summary>
internal sealed class UniformSite(SiteEquipment site, SiteLog log) : SimulatedSite(site, log)
{
    private readonly ActiveCharges _plugs = new(site.Units);

    // With no fixed charger, a car that did not call a unit would never be served.
    private readonly MobileCallOuts _crew = new(site.Mobile, site.Fixed == 0 ? 0 : site.Trigger);
    private int _freeFixed = site.Fixed;
    private int _freeBays = site.Room;

    public override double NextMin => GiveUpMin < _plugs.NextEndMin ? GiveUpMin : _plugs.NextEndMin;

    public override bool IsFull => _freeBays == 0;

    public override double SignMin
    {
        get
        {
            int present = Site.Room - _freeBays, standing = Site.Mobile - _crew.Working;
            int trigger = Site.Fixed == 0 ? 0 : Site.Trigger;
            bool callsUnit = standing > 0 && Line.Count >= trigger;
            int ahead = Line.Count + (callsUnit ? 0 : 1), serving = present - Line.Count + (callsUnit ? 1 : 0);
            return _freeFixed > 0 ? 0 : ahead * Site.ChargeMin / serving;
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
            _plugs.Start(new ChargingSession(visit, visit.ArrivedMin, OnMobile: false));
        }
        else
        {
            Line.Enqueue(visit);
            CallUnit(visit.ArrivedMin);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override DepartingCar Step()
    {
        double nowMin = NextMin;
        if (nowMin < _plugs.NextEndMin)
        {
            return GiveUp(nowMin);
        }

        ChargingSession ended = _plugs.End();
        if (Spilled.Count > 0)
        {
            Line.Enqueue(Unspill());
        }
        else
        {
            _freeBays++;
        }

        if (ended.OnMobile ? _crew.CarriesOn(Line.Count) : Line.Count > 0)
        {
            _plugs.Start(new ChargingSession(Line.Dequeue(), nowMin, ended.OnMobile));
        }
        else if (!ended.OnMobile)
        {
            _freeFixed++;
        }

        return Charged(ended, nowMin);
    }

    private void CallUnit(double nowMin)
    {
        if (_crew.Call(Line.Count))
        {
            SiteVisit first = Line.Dequeue();
            Log.CalledOut(first);
            _plugs.Start(new ChargingSession(first, nowMin, OnMobile: true));
        }
    }
}
