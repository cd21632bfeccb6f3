using System.Collections.Concurrent;
using Layby.Domain.Scenarios;
using Layby.Numerics;
using Layby.Validation;

namespace Layby.Network;

/// <summary>Groups a day's OD rows into journeys with their routes.</summary>
internal static class JourneyBuilder
{
    private const int MaxUnsampledPairs = 20_000, SampledPairs = 32;

    /// <summary>Those between places that no road joins have no routes.</summary>
    /// <param name="scenario">The day.</param>
    /// <param name="graph">Its road.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="template">The journeys of a day with the same pairs and vehicles, and so with the same routes.</param>
    public static Journey[] Of(Scenario scenario, RoadGraph graph, int? threads = 1, Journey[]? template = null)
    {
        Journey[][] byDestination = ByDestination(scenario, graph.Place);
        return template is null
            ? Routed(scenario, graph, byDestination, threads)
            : [
                .. byDestination.SelectMany(journeys => journeys)
                    .Zip(template, (own, known) => own with { Routes = known.Routes, Fallbacks = known.Fallbacks }),
            ];
    }

    /// <summary>Each group's journeys to each place that <paramref name="place"/> numbers, with no routes yet.</summary>
    public static Journey[][] ByDestination(Scenario day, Func<string, int> place) =>
        [.. day.Groups.SelectMany(group => ByDestination(group, place))];

    /// <summary>Roughly the memory that a journey's routes take.</summary>
    public static double Bytes(Journey journey) => 100 + journey.Routes.Concat(journey.Fallbacks).Sum(route =>
        100.0 + (4 * route.Segments.Length) + route.SideTrips.Sum(trip => 110.0 + (4 * (trip.Out.Length + trip.Back.Length))));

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

    private static Journey[][] ByDestination(TrafficGroup group, Func<string, int> place)
    {
        Demand demand = group.Demand;
        DepartureProfile? sharedProfile = demand.Profile.Count > 0 ? new(demand.Profile) : null;
        double toDaily = demand.Per == DemandPeriod.PeakHour && sharedProfile is not null ? 1 / sharedProfile.PeakHourShare : 1;
        Journey Join(int origin, int destination, IEnumerable<OdPair> rows)
        {
            double untimedTrips = toDaily * rows.Where(row => row.Hour is null).Sum(row => row.Trips);
            OdPair[] timed = [.. rows.Where(row => row.Hour is not null)];
            return new Journey(origin, destination, demand.Scale * (untimedTrips + timed.Sum(row => row.Trips)), [])
            {
                Group = group,
                Profile = timed.Length == 0 ? sharedProfile! : OwnProfile(timed, untimedTrips, sharedProfile),
            };
        }

        return
        [
            .. demand.Od.Where(pair => pair.Trips > 0 && pair.Origin != pair.Destination)
                .GroupBy(pair => place(pair.Destination))
                .Select(toDestination => toDestination.GroupBy(pair => place(pair.Origin))
                    .Select(same => Join(same.Key, toDestination.Key, same)).ToArray()),
        ];
    }

    private static Journey[] Routed(Scenario scenario, RoadGraph graph, Journey[][] byDestination, int? threads)
    {
        (bool isCorridor, double maxDetour) = (scenario.Road.Interchanges.Count > 0, scenario.Drivers.MaxDetour);
        int maxRoutes = isCorridor ? 1 : scenario.Drivers.MaxRoutes;
        int origins = maxRoutes > 1 ? byDestination.SelectMany(all => all).DistinctBy(journey => journey.Origin).Count() : 0;
        (string Work, string Remedy) refusal = ("Finding the routes", MemoryLimit.FewerPairs);
        MemoryLimit.Require(12.0 * origins * graph.NodeCount, refusal.Work, refusal.Remedy);
        ConcurrentDictionary<int, ShortestPathTree> fromOrigins = [];
        int pairs = byDestination.Sum(journeys => journeys.Length);
        SideTripPruning? pruning = SideTripPruning.For(graph, scenario, pairs);
        FallbackRouteFinder fallbacks = new(graph, scenario);
        Journey[] To(Journey[] journeys)
        {
            ShortestPathTree paths = new(graph, journeys[0].Destination);
            RouteFinder finder = new(graph, maxRoutes, maxDetour, fromOrigins);
            SideTripFinder sideTrips = new(graph, pruning);
            Route[] WithSites(Route[] routes) => isCorridor || routes.Length == 0
                ? [.. routes.Select(route => SideTripFinder.WithFirstSite(graph, route))]
                : sideTrips.AddTo(routes, paths, RouteFinder.MaxMinutes(graph, routes[0], maxDetour));
            journeys = [.. journeys.Select(each => each with { Routes = WithSites(finder.Between(each.Origin, paths)) })];
            return isCorridor ? journeys : [.. fallbacks.AddTo(journeys, paths)];
        }

        if (pairs > MaxUnsampledPairs)
        {
            // Even one destination may take long, so single pairs are tried first.
            Journey[] all = [.. byDestination.SelectMany(journeys => journeys)];
            int[] sample = [.. Enumerable.Range(1, SampledPairs).Select(i => (int)(MemoryLimit.LowDiscrepancy(i) * pairs))];
            double meanBytes = Threads.Map(sample, threads, pair => Bytes(To([all[pair]])[0]), default).Average();
            MemoryLimit.Require(pairs * meanBytes, refusal.Work, refusal.Remedy);
        }

        Journey[][] routed = MemoryLimit.Map(byDestination, threads, To, all => all.Length, all => all.Sum(Bytes), refusal);
        return [.. routed.SelectMany(journeys => journeys)];
    }

    private static DepartureProfile OwnProfile(OdPair[] timed, double untimedTrips, DepartureProfile? sharedProfile)
    {
        // Quarter hours keep the shape of a profile finer than the hours that it is mixed with.
        int perHour = untimedTrips > 0 ? 4 : 1;
        double[] weights =
        [
            .. Enumerable.Range(0, Day.Hours * perHour)
                .Select(i => untimedTrips > 0 ? untimedTrips * sharedProfile!.Share(15 * i, 15 * (i + 1)) : 0),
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
