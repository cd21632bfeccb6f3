using Layby.Domain.Scenarios;

namespace Layby.Network;

/// <summary>A path from one place to another.</summary>
/// <param name="Segments">Its segments, in driving order.</param>
/// <param name="PathSize">Its weight in route choice: 1, less what it shares with the pair's other routes.</param>
internal sealed record Route(int[] Segments, double PathSize = 1)
{
    /// <summary>In the order in which they are offered. At a node, the route's own sites come first.</summary>
    public SideTrip[] SideTrips { get; init; } = [];

    /// <summary>The drive to where <c>soc.at: first_site</c> gives the charge; null if the route passes no site.</summary>
    public ArraySegment<int>? ToFirstSite { get; init; }

    public IEnumerable<int> Sites(RoadGraph graph) => graph.SitesOn(Segments)
        .Concat(SideTrips.SelectMany(trip => graph.SitesOn(trip.Back).Append(trip.Site)));
}

/// <summary>A drive from a route to a site that is off it, and on to the route again.</summary>
/// <param name="Site">The site.</param>
/// <param name="Leaves">How many of the route's segments come before it.</param>
/// <param name="Out">The segments to the site.</param>
/// <param name="Back">The segments from the site, which stands at the start of the first.</param>
/// <param name="Rejoins">
/// The route's segment that follows it. A loop that meets the route further back runs on to where it left.
/// </param>
internal sealed record SideTrip(int Site, int Leaves, int[] Out, int[] Back, int Rejoins)
{
    /// <summary>Set where another route of the pair leads to the site, and so takes the cars that stop there first.</summary>
    public bool OnlyAfterCharging { get; init; }

    /// <summary>The other sites that a car passes at the start of one of the segments back.</summary>
    public ReadOnlySpan<int> SitesOnWayBack(RoadGraph graph, int index)
    {
        int[] sites = graph.Segments[Back[index]].Sites;
        return sites.AsSpan(index == 0 ? Array.IndexOf(sites, Site) + 1 : 0);
    }

    /// <summary>What it adds to the route, on the day's mean times.</summary>
    public double ExtraMin(Route route, TravelTimes times) =>
        Math.Max(0, times.MeanMin(Out) + times.MeanMin(Back) - times.MeanMin(route.Segments.AsSpan(Leaves..Rejoins)));
}

/// <summary>A day's trips by all vehicles of one group between two places, and their routes, the quickest first.</summary>
internal sealed record Journey(int Origin, int Destination, double Trips, Route[] Routes)
{
    public required TrafficGroup Group { get; init; }

    /// <summary>When they start. Journeys with no hours of their own share one instance.</summary>
    public required DepartureProfile Profile { get; init; }

    /// <summary>For EVs that no route or side trip can serve, the quickest first. Each takes the first that can.</summary>
    public Route[] Fallbacks { get; init; } = [];

    public static double EvTrips(IEnumerable<Journey> journeys) =>
        journeys.GroupBy(journey => journey.Group.Demand.EvShare).Sum(alike => alike.Key * alike.Sum(journey => journey.Trips));

    /// <summary>For each route and then each fallback, the driving beyond the quickest route, on the day's mean times.</summary>
    public double[] ExtraMin(TravelTimes times)
    {
        double[] minutes = [.. Routes.Concat(Fallbacks).Select(route => times.MeanMin(route.Segments))];
        double min = minutes.Take(Routes.Length).Min();
        return [.. minutes.Select(own => Math.Max(0, own - min))];
    }
}
