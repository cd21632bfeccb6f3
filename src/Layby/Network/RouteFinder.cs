using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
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

    // How many of the pair's routes use each segment.
    private readonly int[] _sharing = new int[graph.Segments.Length];
    private readonly List<(double Minutes, int Segment)> _vias = [];
    private readonly List<int> _path = [];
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

        AddDistinct(routes, origin, toDestination, MaxMinutes(graph, new Route(routes[0]), maxDetour));

        // Ben-Akiva and Bierlaire's path size: each km counts for less the more routes share it.
        Route[] found = [.. routes.Select(r => new Route(r, r.Sum(s => graph.Segments[s].Km / _sharing[s]) / graph.Km(r)))];
        Array.Clear(_sharing);
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDistinct(List<int[]> routes, int origin, ShortestPathTree toDestination, double maxMinutes)
    {
        ShortestPathTree fromOrigin = fromOrigins.GetOrAdd(origin, _ => new ShortestPathTree(graph, origin, outward: true));
        _vias.Clear();
        for (int index = 0; index < graph.Segments.Length; index++)
        {
            // A segment on the quickest path onward gives the same route as the one before it, so only turn-offs count.
            Segment via = graph.Segments[index];
            double minutes = fromOrigin.Minutes(via.From) + graph.SearchMin[index] + toDestination.Minutes(via.To);
            if (minutes <= maxMinutes + TieBreaks.MaxTotalMin && toDestination.Segment(via.From) != index)
            {
                _vias.Add((minutes, index));
            }
        }

        _vias.Sort();
        Share(routes[0]);
        for (int i = 0; i < Math.Min(_vias.Count, MaxCandidates) && routes.Count < maxRoutes; i++)
        {
            int via = _vias[i].Segment;
            _path.Clear();
            fromOrigin.Append(graph.Segments[via].From, _path);
            _path.Add(via);
            toDestination.Append(graph.Segments[via].To, _path);
            ReadOnlySpan<int> path = CollectionsMarshal.AsSpan(_path);
            double newKm = 0;
            foreach (int segment in path)
            {
                newKm += _sharing[segment] == 0 ? graph.Segments[segment].Km : 0;
            }

            if (newKm >= MinNewShare * graph.Km(path) && IsLoopFree(origin, path) && graph.FreeMin(path) <= maxMinutes)
            {
                routes.Add([.. path]);
                Share(path);
            }
        }
    }

    private void Share(ReadOnlySpan<int> route)
    {
        foreach (int segment in route)
        {
            _sharing[segment]++;
        }
    }

    private bool IsLoopFree(int origin, ReadOnlySpan<int> path)
    {
        _lastSeen[origin] = ++_stamp;
        foreach (int segment in path)
        {
            int node = graph.Segments[segment].To;
            if (_lastSeen[node] == _stamp)
            {
                return false;
            }

            _lastSeen[node] = _stamp;
        }

        return true;
    }
}
