using Layby.Domain.Scenarios;
using Layby.Network;

namespace Layby.Evaluation;

/// <summary>What a scenario's tables add up to, before any routing. Daily figures are means over the day types.</summary>
internal sealed record InputTotals(double RoadKm, double TripsPerDay, double PeakHourTrips, double EvTripsPerDay)
{
    public static InputTotals Of(Scenario scenario)
    {
        Dictionary<string, int> places = [];
        int Place(string id) => places.TryAdd(id, places.Count) ? places.Count - 1 : places[id];
        double daysPerYear = scenario.Days.Sum(type => type.PerYear);
        (Scenario Day, double Weight)[] days = scenario.Days.Count == 0
            ? [(scenario, 1)]
            : [.. scenario.Days.Select(type => (DayScenario.Of(scenario, type), type.PerYear / daysPerYear))];
        (double trips, double peak, double evTrips) = (0, 0, 0);
        foreach ((Scenario day, double weight) in days)
        {
            Journey[] journeys = [.. JourneyBuilder.ByDestination(day, Place).SelectMany(all => all)];
            trips += weight * journeys.Sum(journey => journey.Trips);
            evTrips += weight * Journey.EvTrips(journeys);
            peak = Math.Max(peak, JourneyBuilder.PeakHourTrips(journeys));
        }

        return new InputTotals(scenario.Road.LengthKm, trips, peak, evTrips);
    }
}
