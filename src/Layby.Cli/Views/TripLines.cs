using Layby.Domain.Scenarios;
using Layby.Formatting;
using static Layby.Formatting.NumberText;

namespace Layby.Cli.Views;

/// <summary>The lines of a scenario's summary on where trips go, and on what their drivers do.</summary>
internal static class TripLines
{
    public static IEnumerable<string> OffRoad(Scenario scenario)
    {
        if (scenario.SitesOffRoute.Count > 0)
        {
            yield return $"One route is kept, with the trips that use it. {Wording.Count(scenario.SitesOffRoute.Count, "site")} "
                + "off it count as open, and are not planned.";
        }

        if (RoadEnds.GoesOn(scenario))
        {
            KeyValuePair<string, double>[] places = [.. RoadEnds.BeyondKm(scenario.Road).Where(place => place.Value > 0)];
            yield return $"Trips drive a mean of {EquipmentLines.Range(places.Select(place => place.Value))} km beyond "
                + Spelling.List(places.Select(place => place.Key));
        }
    }

    public static string Of(VehicleClass vehicle, Scenario scenario) =>
        $"{vehicle.Id}: {Percent(vehicle.Share)} of them, {AsGiven(vehicle.BatteryKwh)} kWh, " +
        $"{Fixed(100 * vehicle.BatteryKwh / vehicle.KwhPer100Km, 0)} km when full, " +
        $"about {Fixed(100 * vehicle.Soc.Mean, 0)} % charged " +
        (vehicle.Soc.At == SocPlace.FirstSite ? "at the first site" : RoadEnds.GoesOn(scenario) ? "at the start" : "on entry");

    public static string Of(DriverBehaviour drivers) =>
        drivers.Information switch
        {
            Information.Expected => "know the waits to expect",
            Information.Live => "see the current waits",
            _ => "ignore queues",
        }
        + (drivers.DriveOnShare > 0 ? $"; {Percent(drivers.DriveOnShare)} drive on at a queue if they can" : "")
        + (drivers.PartialChargeShare > 0 ? $"; {Percent(drivers.PartialChargeShare)} take only what the trip needs" : "")
        + "; at a full site with no other in range, "
        + (drivers.WhenFull == WhenFull.Spill ? "they wait on the carriageway" : "the trip fails");
}
