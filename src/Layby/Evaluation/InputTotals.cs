using Layby.Fluid.Equilibrium;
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
        (Demand Demand, double Weight)[] days = scenario.Days.Count == 0
            ? [(scenario.Demand, 1)]
            : [.. scenario.Days.Select(type => (PreparedYear.DemandOn(scenario.Demand, type), type.PerYear / daysPerYear))];
        (double trips, double peak, double evTrips) = (0, 0, 0);
        foreach ((Demand demand, double weight) in days)
        {
            Journey[] journeys = [.. JourneyBuilder.ByDestination(demand, Place).SelectMany(all => all)];
            double share = weight * journeys.Sum(journey => journey.Trips);
            (trips, evTrips) = (trips + share, evTrips + (share * demand.EvShare));
            peak = Math.Max(peak, JourneyBuilder.PeakHourTrips(journeys));
        }

        // The road's two directions count once.
        Road road = scenario.Road;
        double roadKm = road.Interchanges.Count > 0
            ? road.Interchanges.Max(at => at.Km) - road.Interchanges.Min(at => at.Km)
            : road.Links.GroupBy(link => (Math.Min(Place(link.From), Place(link.To)), Math.Max(Place(link.From), Place(link.To))))
                .Sum(both => both.Max(link => link.Km));
        return new InputTotals(roadKm, trips, peak, evTrips);
    }
}
