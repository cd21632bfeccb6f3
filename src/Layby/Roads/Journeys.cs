using Layby.Numerics;
using Layby.Scenarios;

namespace Layby.Roads;

/// <summary>Gathers a day's OD rows into journeys with their routes.</summary>
internal static class Journeys
{
    /// <summary>Those between places that no road joins have no routes.</summary>
    public static Journey[] Of(Scenario scenario, RoadGraph graph)
    {
        Demand demand = scenario.Demand;
        DepartureProfile? usual = demand.Profile.Count > 0 ? new(demand.Profile) : null;
        double toDaily = demand.Per == DemandPeriod.PeakHour && usual is not null ? 1 / usual.PeakHourShare : 1;
        (bool corridor, double mostDetour) = (scenario.Road.Interchanges.Count > 0, scenario.Drivers.MaxDetour);
        OdPair[] od = [.. demand.Od.Where(pair => pair.Trips > 0 && pair.Origin != pair.Destination)];
        int pairs = od.DistinctBy(pair => (pair.Origin, pair.Destination)).Count();
        RouteFinder finder = new(graph, corridor ? 1 : scenario.Drivers.MaxRoutes, mostDetour);
        SideTripFinder sideTrips = new(graph, SideTripPruning.For(graph, scenario, pairs));
        FallbackFinder fallbacks = new(graph, scenario);
        Route[] WithSites(Route[] routes, QuickestPaths paths) => corridor || routes.Length == 0
            ? [.. routes.Select(route => SideTripFinder.WithFirstSite(graph, route))]
            : sideTrips.AddTo(routes, paths, RouteFinder.LongestMin(graph, routes[0], mostDetour));
        Journey Join(int origin, int destination, QuickestPaths paths, IEnumerable<OdPair> rows)
        {
            double spread = toDaily * rows.Where(row => row.Hour is null).Sum(row => row.Trips);
            OdPair[] timed = [.. rows.Where(row => row.Hour is not null)];
            Route[] routes = WithSites(finder.Between(origin, paths), paths);
            return new Journey(origin, destination, demand.Scale * (spread + timed.Sum(row => row.Trips)), routes)
            {
                Profile = timed.Length == 0 ? usual! : OwnProfile(timed, spread, usual),
            };
        }

        IEnumerable<Journey> To(IGrouping<int, OdPair> bound)
        {
            QuickestPaths paths = new(graph, bound.Key);
            Journey[] journeys =
                [.. bound.GroupBy(pair => graph.Place(pair.Origin)).Select(same => Join(same.Key, bound.Key, paths, same))];
            return corridor ? journeys : fallbacks.AddTo(journeys, paths);
        }

        return [.. od.GroupBy(pair => graph.Place(pair.Destination)).SelectMany(To)];
    }

    /// <summary>The most trips that start in any 60 minutes.</summary>
    public static double PeakHourTrips(IEnumerable<Journey> journeys)
    {
        (DepartureProfile Profile, double Trips)[] groups =
            [.. journeys.GroupBy(j => j.Profile).Select(same => (same.Key, same.Sum(j => j.Trips)))];
        return groups.Length == 1
            ? groups[0].Trips * groups[0].Profile.PeakHourShare
            : Enumerable.Range(0, Day.Hours)
                .Max(hour => groups.Sum(group => group.Trips * group.Profile.Share(60 * hour, 60 * (hour + 1))));
    }

    private static DepartureProfile OwnProfile(OdPair[] timed, double spread, DepartureProfile? usual)
    {
        // Quarter hours keep the shape of a profile finer than the hours that it is mixed with.
        int perHour = spread > 0 ? 4 : 1;
        double[] weights =
        [
            .. Enumerable.Range(0, Day.Hours * perHour).Select(i => spread > 0 ? spread * usual!.Share(15 * i, 15 * (i + 1)) : 0),
        ];
        foreach (OdPair row in timed)
        {
            for (int part = 0; part < perHour; part++)
            {
                weights[(row.Hour!.Value * perHour) + part] += row.Trips / perHour;
            }
        }

        return new DepartureProfile(weights);
    }
}
