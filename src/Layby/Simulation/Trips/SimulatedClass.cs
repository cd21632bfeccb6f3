using Layby.Domain.Scenarios;
using Layby.Network;

namespace Layby.Simulation.Trips;

/// <summary>One class of EV under one plan: all about it that no day changes.</summary>
internal sealed class SimulatedClass
{
    private readonly BatteryRange _ifAllOpen;
    private readonly Charging _charging;
    private readonly double _newKw;

    public SimulatedClass(Scenario scenario, VehicleClass vehicle, TravelTimes times, StopGraph open, StopGraph candidates)
    {
        (Vehicle, Stops, _charging, _newKw) = (vehicle, open, scenario.Charging, scenario.Fixed.Kw);
        (Range, _ifAllOpen) = (new BatteryRange(vehicle, open), new BatteryRange(vehicle, candidates));
        Travel = new LegTravel(times, scenario.Drivers.ComfortSoc);
        Charge = new StartingCharge(vehicle.Soc);
    }

    public VehicleClass Vehicle { get; }

    /// <summary>The open sites.</summary>
    public StopGraph Stops { get; }

    public BatteryRange Range { get; }

    public LegTravel Travel { get; }

    public StartingCharge Charge { get; }

    /// <summary>Whether its drivers want a charge even if they could do without.</summary>
    public bool MustStop => Vehicle.Soc.At == SocPlace.FirstSite;

    /// <summary>A sampled charge, taken back from where the class gives it to the start of a route.</summary>
    public double SocOnEntry(RouteChoice choice, double soc) => soc + (MustStop ? choice.SocToFirstSite : 0);

    /// <summary>Whether a car would have an itinerary with a stop, if every site were open.</summary>
    public bool CouldStop(RouteChoice[] choices, double soc)
    {
        foreach (RouteChoice choice in choices)
        {
            if (_ifAllOpen.HasStop(choice.Candidate, SocOnEntry(choice, soc), hasCharged: false))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a car could make its trip, with a stop or without, if every site were open.</summary>
    public bool CouldFinish(RouteChoice[] choices, double soc) =>
        CouldStop(choices, soc) || choices.Any(choice => Range.Exits(choice.Open, SocOnEntry(choice, soc)));

    /// <summary>The mean time on a new fixed charger with all the power that it wants.</summary>
    public double ChargeMin(StopNode node, double soc) => _charging.Minutes ?? ChargeMin(node, soc, _newKw);

    public double ChargeMin(StopNode node, double soc, double kw) =>
        ChargeTime.Minutes(_charging, Vehicle, soc, Range.Target(node), kw);

    public double EnergyKwh(StopNode node, double soc) => (Range.Target(node) - soc) * Vehicle.BatteryKwh;
}
