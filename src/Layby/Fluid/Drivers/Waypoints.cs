using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Layby.Network;

namespace Layby.Fluid.Drivers;

/// <summary>A site, as passed by the routes that have the same way still to go.</summary>
/// <param name="Site">The site.</param>
/// <param name="Next">The next waypoint, or −1 if the destination comes first.</param>
/// <param name="Leg">The segments up to that.</param>
internal sealed record Waypoint(int Site, int Next, int[] Leg)
{
    /// <summary>Set for a site off the route. The waypoint then stands where the side trip leaves it.</summary>
    public SideTripTurn? Turning { get; init; }

    /// <summary>The segments from the waypoint to the site.</summary>
    public int[] ToSite => Turning?.Trip.Out ?? [];

    /// <summary>Where a car goes from the site.</summary>
    public (int Next, int[] Leg) FromSite => Turning is { } turning ? (turning.Next, turning.Leg) : (Next, Leg);
}

/// <summary>A side trip of some route, with the waypoint that follows its site and the segments up to that.</summary>
internal sealed record SideTripTurn(SideTrip Trip, Route Route, int Next, int[] Leg);

/// <summary>A route, as the waypoints on it.</summary>
/// <param name="Route">The route.</param>
/// <param name="First">Its first waypoint, or −1 if it passes no site.</param>
/// <param name="Leg">The segments up to that.</param>
internal sealed record WaypointRoute(Route Route, int First, int[] Leg);

/// <summary>
/// The routes to one destination, merged where they end alike. A waypoint comes after its next one in the list.
/// </summary>
internal sealed class Waypoints
{
    private readonly List<Waypoint> _all = [];
    private Dictionary<long, int> _endings = [];
    private Dictionary<(int Passing, int? Turning, int Site, bool OnlyAfterCharging), int> _known = [];

    public IReadOnlyList<Waypoint> All => _all;

    /// <summary>Roughly the memory that they hold.</summary>
    public double Bytes => _all.Sum(at => 80.0 + (4 * at.Leg.Length) + (at.Turning is { } side ? 72 + (4 * side.Leg.Length) : 0));

    /// <summary>Frees what only <see cref="Add"/> needs.</summary>
    public void Close() => (_endings, _known) = ([], []);

    public WaypointRoute Add(RoadGraph graph, Route route)
    {
        var from = new Remainder[route.Segments.Length + 1];
        Remainder remainder = Remainder.At(-1);
        for (int position = route.Segments.Length, side = route.SideTrips.Length - 1; position >= 0; position--)
        {
            bool atEnd = position == route.Segments.Length;
            int[] sites = atEnd ? [] : graph.Segments[route.Segments[position]].Sites;
            remainder = atEnd ? remainder : Before(remainder, route.Segments[position]);
            for (; side >= 0 && route.SideTrips[side].Leaves == position; side--)
            {
                SideTrip trip = route.SideTrips[side];
                Remainder rejoined =
                    trip.Rejoins == position ? WithSites(graph, remainder, sites) : from[trip.Rejoins];
                remainder = WithTurning(graph, route, trip, remainder, rejoined);
            }

            from[position] = remainder = WithSites(graph, remainder, sites);
        }

        return new WaypointRoute(route, remainder.Next, [.. remainder.Leg]);
    }

    private Remainder Before(Remainder remainder, int segment)
    {
        long key = ((long)remainder.Ending * int.MaxValue) + segment;
        ref int ending = ref CollectionsMarshal.GetValueRefOrAddDefault(_endings, key, out bool known);
        ending = known ? ending : _endings.Count;
        return new Remainder(ending, remainder.Next, remainder.Leg.Push(segment));
    }

    private Remainder WithSites(RoadGraph graph, Remainder remainder, ReadOnlySpan<int> sites)
    {
        for (int i = sites.Length - 1; i >= 0; i--)
        {
            (int, int?, int, bool) key = (remainder.Ending, null, sites[i], false);
            if (_known.TryAdd(key, _all.Count))
            {
                _all.Add(new Waypoint(graph.ChoiceOf(sites[i]), remainder.Next, [.. remainder.Leg]));
            }

            remainder = Remainder.At(_known[key]);
        }

        return remainder;
    }

    /// <summary>On its way back, a car may stop at the sites that it passes, but takes no further side trip.</summary>
    private Remainder WithTurning(RoadGraph graph, Route route, SideTrip trip, Remainder passing, Remainder back)
    {
        for (int i = trip.Back.Length - 1; i >= 0; i--)
        {
            back = WithSites(graph, Before(back, trip.Back[i]), trip.SitesOnWayBack(graph, i));
        }

        (int, int?, int, bool) key =
            (passing.Ending, trip.Out.Reverse().Aggregate(back, Before).Ending, trip.Site, trip.OnlyAfterCharging);
        if (_known.TryAdd(key, _all.Count))
        {
            _all.Add(new Waypoint(graph.ChoiceOf(trip.Site), passing.Next, [.. passing.Leg])
            {
                Turning = new SideTripTurn(trip, route, back.Next, [.. back.Leg]),
            });
        }

        return Remainder.At(_known[key]);
    }

    /// <summary>What lies ahead of some point.</summary>
    /// <param name="Ending">The same number wherever the roads, sites and side trips ahead are the same.</param>
    /// <param name="Next">The next waypoint.</param>
    /// <param name="Leg">The segments up to that.</param>
    private readonly record struct Remainder(int Ending, int Next, ImmutableStack<int> Leg)
    {
        /// <summary>At a waypoint, or with −1 at the destination. Negative endings stand for these.</summary>
        public static Remainder At(int waypoint) => new(-2 - waypoint, waypoint, []);
    }
}
