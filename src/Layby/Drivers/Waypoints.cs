using Layby.Roads;

namespace Layby.Drivers;

/// <summary>A site, as passed by the routes that have the same way still to go.</summary>
/// <param name="Site">The site.</param>
/// <param name="Next">The next waypoint, or −1 if the destination comes first.</param>
/// <param name="Leg">The segments up to that.</param>
internal sealed record Waypoint(int Site, int Next, int[] Leg);

/// <summary>A route, as the waypoints on it.</summary>
/// <param name="Route">The route.</param>
/// <param name="First">Its first waypoint, or −1 if it passes no site.</param>
/// <param name="Leg">The segments up to that.</param>
internal sealed record Approach(Route Route, int First, int[] Leg);

/// <summary>
/// The routes to one destination, merged where they end alike. A waypoint comes after its next one in the list.
/// </summary>
internal sealed class Waypoints
{
    private readonly List<Waypoint> _all = [];
    private readonly Dictionary<(int Segment, int Onward), int> _endings = [];
    private readonly Dictionary<(int Ending, int Site), int> _known = [];

    public IReadOnlyList<Waypoint> All => _all;

    public Approach Add(RoadGraph graph, Route route)
    {
        int next = -1, legEnd = route.Segments.Length;
        for (int i = route.Segments.Length - 1, ending = -1; i >= 0; i--)
        {
            (int, int) key = (route.Segments[i], ending);
            _endings.TryAdd(key, _endings.Count);
            ending = _endings[key];
            foreach (int site in graph.Segments[route.Segments[i]].Sites.Reverse())
            {
                if (_known.TryAdd((ending, site), _all.Count))
                {
                    _all.Add(new Waypoint(site, next, route.Segments[i..legEnd]));
                }

                (next, legEnd) = (_known[(ending, site)], i);
            }
        }

        return new Approach(route, next, route.Segments[..legEnd]);
    }

    public IEnumerable<int> From(int first)
    {
        for (int waypoint = first; waypoint >= 0; waypoint = _all[waypoint].Next)
        {
            yield return waypoint;
        }
    }
}
