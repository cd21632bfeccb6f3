using Layby.Domain.Scenarios;
using Layby.Formatting;
using static Layby.Formatting.Spelling;

namespace Layby.Validation;

/// <summary>Finds the ends of a corridor at which so much traffic stops that the road probably goes on.</summary>
internal static class BeyondWarnings
{
    // An end is heavy with this many trips a day, both ways together, if that is also this share of the busiest stretch's.
    private const double HeavyTrips = 5000, HeavyShare = 0.25;

    public static IEnumerable<Fault> About(Scenario s)
    {
        if (NetworkCheck.IsNetwork(s.Road) || !RoadEnds.CanGoOn(s))
        {
            yield break;
        }

        Interchange[] posts = [.. s.Road.Interchanges.OrderBy(at => at.Km)];
        double[] flows = StretchTrips(posts, DayScenario.Of(s, new DayType("", 1)).Demand);
        (Interchange At, double Trips)[] heavy =
        [
            .. new[] { (At: posts[0], Trips: flows[0]), (At: posts[^1], Trips: flows[^1]) }
                .Where(end => (end.At.BeyondKm ?? s.Road.BeyondKm) is null)
                .Where(end => end.Trips >= Math.Max(HeavyTrips, HeavyShare * flows.Max())),
        ];
        if (heavy.Length > 0)
        {
            yield return new Fault(
                "road",
                "Heavy traffic starts and ends where the road does: "
                + string.Join(" and ", heavy.Select(end => $"{NumberText.Fixed(end.Trips, 0)} trips a day at {Quote(end.At.Id)}"))
                + ". If they drive further, the sites near there get too few sessions.",
                "Give their mean distance beyond it as road.beyond_km, or 0 if they really end there.");
        }
    }

    private static double[] StretchTrips(Interchange[] posts, Demand demand)
    {
        Dictionary<string, int> order = posts.Index().ToDictionary(post => post.Item.Id, post => post.Index);
        double[] flows = new double[posts.Length];
        foreach (OdPair row in demand.Od)
        {
            flows[Math.Min(order[row.Origin], order[row.Destination])] += demand.Scale * row.Trips;
            flows[Math.Max(order[row.Origin], order[row.Destination])] -= demand.Scale * row.Trips;
        }

        double passing = 0;
        return [.. flows[..^1].Select(change => passing += change)];
    }
}
