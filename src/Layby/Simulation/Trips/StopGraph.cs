using Layby.Network;

namespace Layby.Simulation.Trips;

/// <summary>Road that is driven at one speed.</summary>
/// <param name="Soc">The charge that it uses.</param>
/// <param name="FreeMin">The time that it takes at free speed.</param>
/// <param name="Congested">Its segment, if the time varies through the day; else −1.</param>
internal readonly record struct Stretch(double Soc, double FreeMin, int Congested);

/// <summary>The drive to the next site on a route, or to the exit.</summary>
internal sealed class Leg(StopNode? to, Stretch[] stretches)
{
    /// <summary>Null for the exit.</summary>
    public StopNode? To => to;

    public Stretch[] Stretches => stretches;

    /// <summary>The charge that it uses.</summary>
    public double Soc { get; } = stretches.Sum(stretch => stretch.Soc);

    /// <summary>The charge used from the start of this leg to the exit.</summary>
    public double SocToGo { get; } = stretches.Sum(stretch => stretch.Soc) + (to?.Onward.SocToGo ?? 0);
}

/// <summary>A site, as seen by the routes that have the same road still ahead.</summary>
internal sealed class StopNode
{
    public StopNode(int index, int site, Leg onward)
    {
        (Index, Site, Onward, NodesToGo) = (index, site, onward, 1 + (onward.To?.NodesToGo ?? 0));
        Here = new Leg(this, []);
    }

    /// <summary>Above that of every node further on.</summary>
    public int Index { get; }

    public int Site { get; }

    public Leg Onward { get; }

    /// <summary>A leg of no length that ends here, for a driver who has yet to decide on this site.</summary>
    public Leg Here { get; }

    /// <summary>Set where the site stands off the route, and this is only the place to turn off for it.</summary>
    public TurnOff? TurnOff { get; init; }

    /// <summary>The node at the site itself.</summary>
    public StopNode AtSite => TurnOff?.Out.To ?? this;

    /// <summary>How many nodes a car passes from here to the exit, this one included.</summary>
    public int NodesToGo { get; }
}

/// <summary>The start of a side trip.</summary>
/// <param name="Out">The drive to the site, whose own node leads back to the route.</param>
/// <param name="ExtraMin">What the whole side trip adds to the route.</param>
/// <param name="OnlyAfterCharging">Whether it is closed to a car that has yet to charge.</param>
internal sealed record TurnOff(Leg Out, double ExtraMin, bool OnlyAfterCharging);

/// <summary>One class's routes as chains of legs between some of the sites. Routes that end alike share their nodes.</summary>
internal sealed class StopGraph(VehicleClass vehicle, TravelTimes times, Func<int, bool> includes)
{
    private readonly List<StopNode> _nodes = [];
    private readonly Dictionary<(Leg After, int Segment), Leg> _legs = [];
    private readonly Dictionary<(Leg Onward, int Site), StopNode> _sites = [];
    private readonly Dictionary<(Leg Onward, Leg Out, bool OnlyAfterCharging), StopNode> _turnOffs = [];
    private readonly Leg _exit = new(null, []);

    public IReadOnlyList<StopNode> Nodes => _nodes;

    /// <summary>The route's first leg.</summary>
    public Leg Add(Route route)
    {
        var from = new Leg[route.Segments.Length + 1];
        Stack<SideTrip> sideTrips = new(route.SideTrips.Where(trip => includes(trip.Site)));
        Leg leg = _exit;
        for (int i = route.Segments.Length; i >= 0; i--)
        {
            int[] sites = i < route.Segments.Length ? times.Graph.Segments[route.Segments[i]].Sites : [];
            leg = i < route.Segments.Length ? Before(leg, route.Segments[i]) : leg;
            while (sideTrips.TryPeek(out SideTrip? trip) && trip.Leaves == i)
            {
                leg = TurningOff(route, sideTrips.Pop(), leg, trip.Rejoins == i ? Passing(sites, leg) : from[trip.Rejoins]).Here;
            }

            from[i] = leg = Passing(sites, leg);
        }

        return leg;
    }

    private StopNode TurningOff(Route route, SideTrip trip, Leg onward, Leg rejoined)
    {
        Leg leg = rejoined;
        for (int i = trip.Back.Length - 1; i >= 0; i--)
        {
            leg = Passing(trip.SitesOnWayBack(times.Graph, i), Before(leg, trip.Back[i]));
        }

        leg = trip.Out.Reverse().Aggregate(Passing([trip.Site], leg), Before);
        if (!_turnOffs.TryGetValue((onward, leg, trip.OnlyAfterCharging), out StopNode? node))
        {
            TurnOff turnOff = new(leg, trip.ExtraMin(route, times), trip.OnlyAfterCharging);
            _nodes.Add(node = new StopNode(_nodes.Count, times.Graph.ChoiceOf(trip.Site), onward) { TurnOff = turnOff });
            _turnOffs[(onward, leg, trip.OnlyAfterCharging)] = node;
        }

        return node;
    }

    private Leg Passing(ReadOnlySpan<int> sites, Leg leg)
    {
        for (int i = sites.Length - 1; i >= 0; i--)
        {
            if (includes(sites[i]) && !_sites.ContainsKey((leg, sites[i])))
            {
                _nodes.Add(_sites[(leg, sites[i])] = new StopNode(_nodes.Count, times.Graph.ChoiceOf(sites[i]), leg));
            }

            leg = includes(sites[i]) ? _sites[(leg, sites[i])].Here : leg;
        }

        return leg;
    }

    private Leg Before(Leg after, int index)
    {
        if (_legs.TryGetValue((after, index), out Leg? known))
        {
            return known;
        }

        Segment segment = times.Graph.Segments[index];
        Stretch own = new(segment.SocUsed(vehicle), segment.FreeMin, times.IsFree([index]) ? -1 : index);
        return _legs[(after, index)] = own.Congested < 0 && after.Stretches is [{ Congested: < 0 } next, .. var rest]
            && Math.Abs((own.Soc * next.FreeMin) - (next.Soc * own.FreeMin)) <= 1e-12 * own.Soc * next.FreeMin
            ? new Leg(after.To, [new Stretch(own.Soc + next.Soc, own.FreeMin + next.FreeMin, -1), .. rest])
            : new Leg(after.To, [own, .. after.Stretches]);
    }
}
