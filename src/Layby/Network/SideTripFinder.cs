using System.Runtime.CompilerServices;

namespace Layby.Network;

/// <summary>Finds the quickest side trip from each route of a pair to each site off it, within the pair's longest time.</summary>
/// <param name="graph">The road.</param>
/// <param name="pruning">Set on a network too large to keep them all.</param>
internal sealed class SideTripFinder(RoadGraph graph, SideTripPruning? pruning)
{
    // A driver sees a site this close as a service area of the road itself.
    private const double BesideRouteMin = 10;

    private const double ToleranceMin = 1e-9;

    private readonly OffRoutePaths _out = new(graph, outward: true), _back = new(graph, outward: false);
    private readonly bool[] _seen = new bool[graph.SiteIds.Count];
    private readonly List<SiteAccess> _accesses = [];

    /// <summary>The same routes, each with its side trips and its first site.</summary>
    public Route[] AddTo(Route[] routes, ShortestPathTree toDestination, double maxMinutes)
    {
        bool[] passed = new bool[_seen.Length];
        Array.ForEach(routes, route => MarkSites(route.Segments, passed));
        return [.. routes.Select(route => WithFirstSite(graph, route with { SideTrips = Of(route) }))];

        SideTrip[] Of(Route route)
        {
            _out.Search(route.Segments, new WithinDetour(toDestination, maxMinutes + TieBreaks.MaxTotalMin));
            _back.Search(route.Segments, new AlreadyReached(_out));
            List<SiteAccess> sites = Accesses(route, maxMinutes);

            // Where a network is pruned, a site on another of the pair's routes is left to that route.
            sites = pruning?.Keep(route, sites, passed) ?? sites;
            return sites.Count == 0 ? [] :
            [
                .. sites.Select(access => (Trip: Drive(route, access), access.Entry))
                    .OrderBy(side => (side.Trip.Leaves, side.Trip.Rejoins, _out.SearchMin(side.Entry)))
                    .ThenBy(side => graph.SiteIds[side.Trip.Site], StringComparer.Ordinal)
                    .Select(side => WithoutRepeats(side.Trip, route, routes, passed)).OfType<SideTrip>()
                    .Where(trip => pruning is null || !trip.OnlyAfterCharging),
            ];
        }
    }

    /// <summary>
    /// The first site is the first on the route or beside it; otherwise the first further off. A site that is reached
    /// only by going back from the origin, or on from the destination, is not passed.
    /// </summary>
    public static Route WithFirstSite(RoadGraph graph, Route route)
    {
        int own = Array.FindIndex(route.Segments, segment => graph.Segments[segment].Sites.Length > 0);
        bool Beside(SideTrip trip) => graph.FreeMin(trip.Out) + graph.FreeMin(trip.Back)
            - graph.FreeMin(route.Segments.AsSpan(trip.Leaves..trip.Rejoins)) <= BesideRouteMin + ToleranceMin;
        IEnumerable<SideTrip> earlier = route.SideTrips.TakeWhile(trip => own < 0 || trip.Leaves < own)
            .Where(trip => !trip.OnlyAfterCharging && trip.Rejoins > 0 && trip.Leaves < route.Segments.Length);
        return (earlier.FirstOrDefault(Beside) ?? (own < 0 ? earlier.FirstOrDefault() : null)) is { } first
            ? route with { ToFirstSite = new([.. route.Segments[..first.Leaves], .. first.Out]) }
            : own < 0 ? route : route with { ToFirstSite = new(route.Segments, 0, own) };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkSites(int[] segments, bool[] bySite)
    {
        foreach (int segment in segments)
        {
            foreach (int site in graph.Segments[segment].Sites)
            {
                bySite[site] = true;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<SiteAccess> Accesses(Route route, double maxMinutes)
    {
        int destination = graph.Segments[route.Segments[^1]].To;
        double routeMin = graph.FreeMin(route.Segments);
        Array.Clear(_seen);
        _accesses.Clear();
        MarkSites(route.Segments, _seen);
        MarkSites(graph.OutOf[destination], _seen);
        foreach (int node in _out.Nodes)
        {
            foreach (int segment in graph.OutOf[node])
            {
                foreach (int site in graph.Segments[segment].Sites)
                {
                    if (!_seen[site] && Access(site, routeMin, maxMinutes) is { } access)
                    {
                        _accesses.Add(access);
                    }

                    _seen[site] = true;
                }
            }
        }

        return _accesses;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SiteAccess? Access(int site, double routeMin, double maxMinutes)
    {
        // A site that serves both carriageways may be entered from one and left by the other.
        int exit = graph.SegmentsAt[site][0], entry = graph.Segments[exit].From;
        double OnwardMin(int segment) => graph.SearchMin[segment] + _back.SearchMin(graph.Segments[segment].To);
        foreach (int segment in graph.SegmentsAt[site].AsSpan(1))
        {
            entry = _out.SearchMin(graph.Segments[segment].From) < _out.SearchMin(entry) ? graph.Segments[segment].From : entry;
            exit = OnwardMin(segment) < OnwardMin(exit) ? segment : exit;
        }

        Segment first = graph.Segments[exit];
        double minutes = _out.Minutes(entry) + first.FreeMin + _back.Minutes(first.To);

        // A short cut is a side trip of some quicker route.
        return _back.Reaches(first.To) && minutes <= maxMinutes && minutes >= routeMin - ToleranceMin
            ? new SiteAccess(site, entry, exit, _out.Minutes(entry), minutes - routeMin)
            : null;
    }

    private SideTrip Drive(Route route, SiteAccess access)
    {
        int after = graph.Segments[access.Exit].To, leaves = _out.Position(access.Entry), meets = _back.Position(after);
        int[] back = [access.Exit, .. _back.Path(after), .. route.Segments.AsSpan(Math.Min(meets, leaves)..leaves)];
        return new SideTrip(access.Site, leaves, [.. _out.Path(access.Entry)], back, Math.Max(leaves, meets));
    }

    /// <summary>Keeps the logit from counting one itinerary twice: as a side trip, and on another route of the pair.</summary>
    private static SideTrip? WithoutRepeats(SideTrip trip, Route route, Route[] routes, bool[] passed)
    {
        int turn = trip.Out.Length > 0 ? trip.Out[0] : trip.Back[0];
        Route[] turning = [.. routes.Where(other => other.Segments.Contains(turn))];
        return turning.Any(other => other.Segments.AsSpan().StartsWith(route.Segments.AsSpan(..trip.Leaves))) ? null
            : turning.Length > 0 || passed[trip.Site] ? trip with { OnlyAfterCharging = true }
            : trip;
    }

    private readonly struct WithinDetour(ShortestPathTree toDestination, double maxMinutes) : IPathLimit
    {
        public bool Allows(int node, double minutes) => minutes + toDestination.Minutes(node) <= maxMinutes;
    }

    private readonly struct AlreadyReached(OffRoutePaths paths) : IPathLimit
    {
        public bool Allows(int node, double minutes) => paths.Reaches(node);
    }
}

/// <summary>A site that a side trip can reach.</summary>
/// <param name="Site">The site.</param>
/// <param name="Entry">The node at which it is entered.</param>
/// <param name="Exit">The segment by which it is left.</param>
/// <param name="ArrivalMin">The drive to it from the origin.</param>
/// <param name="ExtraMin">What the side trip adds to the route.</param>
internal readonly record struct SiteAccess(int Site, int Entry, int Exit, double ArrivalMin, double ExtraMin);
