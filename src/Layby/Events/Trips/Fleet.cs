using Layby.Roads;

namespace Layby.Events;

/// <summary>One class of EV under one plan: all about it that no day changes.</summary>
internal sealed class Fleet
{
    public Fleet(Scenario scenario, VehicleClass vehicle, TravelTimes times, Roadmap open, Roadmap candidates)
    {
        (Vehicle, Map) = (vehicle, open);
        (Range, RangeIfAllOpen) = (new BatteryRange(vehicle, open), new BatteryRange(vehicle, candidates));
        Driving = new Driving(times, Range.SocPerKm, scenario.Drivers.ComfortSoc);
        Charge = new StartingCharge(vehicle.Soc);
    }

    public VehicleClass Vehicle { get; }

    /// <summary>The open sites.</summary>
    public Roadmap Map { get; }

    public BatteryRange Range { get; }

    public BatteryRange RangeIfAllOpen { get; }

    public Driving Driving { get; }

    public StartingCharge Charge { get; }

    /// <summary>Whether its drivers want a charge even if they could do without.</summary>
    public bool MustStop => Vehicle.Soc.At == SocPlace.FirstSite;

    public double EnergyKwh(double soc) => (Vehicle.TargetSoc - soc) * Vehicle.BatteryKwh;
}
