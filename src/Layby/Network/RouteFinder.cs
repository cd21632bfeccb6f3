using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace Layby.Network;

/// <summary>
/// Finds a few distinct routes between two places. Each candidate is the quickest path through one via segment, so it has no
/// needless detour. The quickest candidates that differ enough from the routes already found are kept.
/// </summary>
/// <param name="graph">The road.</param>
/// <param name="maxRoutes">For one pair.</param>
/// <param name="maxDetour">As a share of the quickest route's time.</param>
/// <param name="fromOrigins">The quickest paths from each origin so far, which finders on other threads share.</param>
internal sealed class RouteFinder(
    RoadGraph graph, int maxRoutes, double maxDetour, ConcurrentDictionary<int, ShortestPathTree> fromOrigins)
{
    // A route is distinct if this much of it is new road. Smaller variations are left to side trips.
    private const double MinNewShare = 0.2 - 1e-12;

    // A street grid has thousands of near copies of the quickest route.
    private const int MaxCandidates = 200;

    private readonly int[] _lastSeen = new int[graph.NodeCount];
    private int _stamp;

    /// <summary>The longest that a route may take at free speed.</summary>
    public static double MaxMinutes(RoadGraph graph, Route quickest, double maxDetour) =>
        graph.FreeMin(quickest.Segments) * (1 + maxDetour + 1e-9);

    /// <summary>The quickest comes first. There are none if no road leads there.</summary>
    public Route[] Between(int origin, ShortestPathTree toDestination)
    {
        List<int[]> routes = [toDestination.From(origin)];
        if (routes[0].Length == 0 || maxRoutes == 1)
        {
            return routes[0].Length == 0 ? [] : [new Route(routes[0])];
        }

        HashSet<int> driven = [.. routes[0]];
        double maxMinutes = MaxMinutes(graph, new Route(routes[0]), maxDetour);
        foreach (int[] route in Candidates(origin, toDestination, maxMinutes).TakeWhile(_ => routes.Count < maxRoutes))
        {
            if (graph.Km(route.Where(segment => !driven.Contains(segment))) >= MinNewShare * graph.Km(route))
            {
                routes.Add(route);
                driven.UnionWith(route);
            }
        }

        // Ben-Akiva and Bierlaire's path size: each km counts for less the more routes share it.
        Dictionary<int, int> sharing = routes.SelectMany(route => route).CountBy(segment => segment).ToDictionary();
        return [.. routes.Select(r => new Route(r, r.Sum(s => graph.Segments[s].Km / sharing[s]) / graph.Km(r)))];
    }

    private IEnumerable<int[]> Candidates(int origin, ShortestPathTree toDestination, double maxMinutes)
    {
        ShortestPathTree fromOrigin = fromOrigins.GetOrAdd(origin, _ => new ShortestPathTree(graph, origin, outward: true));
        List<(double Minutes, int Segment)> vias = [];
        for (int index = 0; index < graph.Segments.Length; index++)
        {
            // A segment on the quickest path onward gives the same route as the one before it, so only turn-offs count.
            Segment via = graph.Segments[index];
            double minutes = fromOrigin.Minutes(via.From) + graph.SearchMin[index] + toDestination.Minutes(via.To);
            if (minutes <= maxMinutes + TieBreaks.MaxTotalMin && toDestination.Segment(via.From) != index)
            {
                vias.Add((minutes, index));
            }
        }

        List<int> path = [];
        foreach ((_, int via) in vias.Order().Take(MaxCandidates))
        {
            path.Clear();
            fromOrigin.Append(graph.Segments[via].From, path);
            path.Add(via);
            toDestination.Append(graph.Segments[via].To, path);
            if (IsLoopFree(origin, path) && graph.FreeMin(CollectionsMarshal.AsSpan(path)) <= maxMinutes)
            {
                yield return [.. path];
            }
        }
    }

    private bool IsLoopFree(int origin, List<int> path)
    {
        _lastSeen[origin] = ++_stamp;
        foreach (int node in path.Select(segment => graph.Segments[segment].To))
        {
            if (_lastSeen[node] == _stamp)
            {
                return false;
            }

            _lastSeen[node] = _stamp;
        }

        return true;
    }
}
