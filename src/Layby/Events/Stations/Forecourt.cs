using System.Runtime.CompilerServices;
using Layby.Sites;

namespace Layby.Events;

/// <summary>One site, car by car: its chargers, its first-come line, and the cars spilled onto the carriageway.</summary>
internal sealed class Forecourt(SiteEquipment site, SiteLog log)
{
    private readonly Plugs _plugs = new(site.Units);

    // With no fixed charger, a car that did not call a unit would never be served.
    private readonly MobileCrew _crew = new(site.Mobile, site.Fixed == 0 ? 0 : site.Trigger);
    private readonly Queue<Visit> _line = new();
    private readonly Queue<Visit> _spilled = new();
    private int _freeFixed = site.Fixed;
    private int _freeBays = site.Room;
    private double _giveUpMin = double.PositiveInfinity;

    /// <summary>When the next car leaves, unless another comes first; infinite if the site is empty.</summary>
    public double NextMin => _giveUpMin < _plugs.NextEndMin ? _giveUpMin : _plugs.NextEndMin;

    public bool IsFull => _freeBays == 0;

    /// <summary>The wait that a roadside sign would show. It can count cars, but cannot know when each will finish.</summary>
    public double SignMin
    {
        get
        {
            int present = site.Room - _freeBays, standing = site.Mobile - _crew.Working;
            int trigger = site.Fixed == 0 ? 0 : site.Trigger;
            bool callsUnit = standing > 0 && _line.Count >= trigger;
            int ahead = _line.Count + (callsUnit ? 0 : 1), serving = present - _line.Count + (callsUnit ? 1 : 0);
            return _freeFixed > 0 ? 0 : ahead * site.ChargeMin / serving;
        }
    }

    /// <summary>Returns false if the car finds no bay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Arrive(in Visit visit)
    {
        log.Arrived(visit, refused: IsFull);
        if (IsFull)
        {
            return false;
        }

        _freeBays--;
        if (_freeFixed > 0)
        {
            _freeFixed--;
            _plugs.Start(new Session(visit, visit.ArrivedMin, OnMobile: false));
        }
        else
        {
            _line.Enqueue(visit);
            CallUnit(visit.ArrivedMin);
        }

        return true;
    }

    /// <summary>Keeps a refused car on the carriageway, until a bay frees or it gives up.</summary>
    public void Spill(in Visit visit)
    {
        _spilled.Enqueue(visit);
        _giveUpMin = _spilled.Peek().ArrivedMin + site.SpillMin;
    }

    /// <summary>Moves on to <see cref="NextMin"/>, and gives the car that leaves then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Leaver Step()
    {
        double nowMin = NextMin;
        if (nowMin < _plugs.NextEndMin)
        {
            Visit lost = Unspill();
            log.GaveUp(lost, site.SpillMin);
            return new Leaver(lost.Car, nowMin, site.SpillMin, Charged: false);
        }

        Session ended = _plugs.End();
        log.Charged(ended, nowMin);
        if (_spilled.Count > 0)
        {
            _line.Enqueue(Unspill());
        }
        else
        {
            _freeBays++;
        }

        if (ended.OnMobile ? _crew.CarriesOn(_line.Count) : _line.Count > 0)
        {
            _plugs.Start(new Session(_line.Dequeue(), nowMin, ended.OnMobile));
        }
        else if (!ended.OnMobile)
        {
            _freeFixed++;
        }

        return new Leaver(ended.Visit.Car, nowMin, ended.StartMin - ended.Visit.ArrivedMin, Charged: true);
    }

    private void CallUnit(double nowMin)
    {
        if (_crew.Call(_line.Count))
        {
            Visit first = _line.Dequeue();
            log.CalledOut(first);
            _plugs.Start(new Session(first, nowMin, OnMobile: true));
        }
    }

    private Visit Unspill()
    {
        Visit first = _spilled.Dequeue();
        _giveUpMin = _spilled.TryPeek(out Visit next) ? next.ArrivedMin + site.SpillMin : double.PositiveInfinity;
        return first;
    }
}
