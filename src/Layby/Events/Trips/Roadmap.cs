using Layby.Drivers;
using Layby.Roads;

namespace Layby.Events;

/// <summary>Road that is driven at one speed.</summary>
/// <param name="Soc">The charge that it uses.</param>
/// <param name="FreeMin">The time that it takes at free speed.</param>
/// <param name="Congested">Its segment, if the time varies through the day; else −1.</param>
internal readonly record struct Stretch(double Soc, double FreeMin, int Congested);

/// <summary>The drive to the next site on a route, or to the exit.</summary>
internal sealed class Leg(Post? to, Stretch[] stretches)
{
    /// <summary>Null for the exit.</summary>
    public Post? To => to;

    public Stretch[] Stretches => stretches;

    /// <summary>The charge that it uses.</summary>
    public double Soc { get; } = stretches.Sum(stretch => stretch.Soc);

    /// <summary>The charge used from the start of this leg to the exit.</summary>
    public double SocToGo { get; } = stretches.Sum(stretch => stretch.Soc) + (to?.Onward.SocToGo ?? 0);
}

/// <summary>A site, as seen by the routes that have the same road still ahead.</summary>
internal sealed class Post
{
    public Post(int index, int site, Leg onward)
    {
        (Index, Site, Onward) = (index, site, onward);
        Here = new Leg(this, []);
    }

    /// <summary>Above that of every post further on.</summary>
    public int Index { get; }

    public int Site { get; }

    public Leg Onward { get; }

    /// <summary>A leg of no length that ends here, for a driver who has yet to decide on this site.</summary>
    public Leg Here { get; }
}

/// <summary>One class's routes as chains of legs between some of the sites. Routes that end alike share their posts.</summary>
internal sealed class Roadmap(VehicleClass vehicle, TravelTimes times, Func<int, bool> includes)
{
    private readonly List<Post> _posts = [];
    private readonly Dictionary<(Leg After, int Segment), Leg> _known = [];
    private readonly Leg _exit = new(null, []);

    public IReadOnlyList<Post> Posts => _posts;

    /// <summary>The route's first leg.</summary>
    public Leg Add(Route route)
    {
        Leg leg = _exit;
        for (int i = route.Segments.Length - 1; i >= 0; i--)
        {
            (Leg, int) key = (leg, route.Segments[i]);
            leg = _known.TryGetValue(key, out Leg? known) ? known : _known[key] = Before(leg, route.Segments[i]);
        }

        return leg;
    }

    private Leg Before(Leg after, int index)
    {
        Segment segment = times.Graph.Segments[index];
        double soc = segment.Km * ChargeTime.KwhPerKm(vehicle, segment.Link.SpeedKmh) / vehicle.BatteryKwh;
        Stretch own = new(soc, segment.FreeMin, times.IsFree(index) ? -1 : index);
        Leg leg = own.Congested < 0 && after.Stretches is [{ Congested: < 0 } next, .. var rest]
            && Math.Abs((own.Soc * next.FreeMin) - (next.Soc * own.FreeMin)) <= 1e-12 * own.Soc * next.FreeMin
            ? new Leg(after.To, [new Stretch(own.Soc + next.Soc, own.FreeMin + next.FreeMin, -1), .. rest])
            : new Leg(after.To, [own, .. after.Stretches]);
        foreach (int site in segment.Sites.Where(includes).Reverse())
        {
            _posts.Add(new Post(_posts.Count, site, leg));
            leg = _posts[^1].Here;
        }

        return leg;
    }
}
