using static Layby.Formatting.Spelling;

namespace Layby.Network;

/// <summary>
/// Narrows a network's scenario to one route, both ways: its sites, and the trips that use it. Those trips keep the roads and
/// sites that they pass before and after, since where they can charge there decides where they charge on the route.
/// See docs/model.md, "One route of a network".
/// </summary>
internal static class KeptRoute
{
    public const string Key = "road.route";

    // A pair is kept if this share of its trips take a way that uses the route, or that offers one of its sites.
    private const double MinShare = 0.02;

    /// <param name="whole">A network with no errors.</param>
    /// <param name="nodes">The route is the quickest way through these, in order.</param>
    /// <exception cref="InputException">There is no such route, or it has no site or no trips.</exception>
    public static Scenario Of(Scenario whole, IReadOnlyList<string> nodes)
    {
        string[] known = [.. whole.Road.Nodes.Select(node => node.Id)];
        Require(known.Length > 0, "road.route keeps one route of a network, but road is a corridor.", "Remove it.");
        foreach (string node in nodes.Where(node => !known.Contains(node)))
        {
            Require(false, $"road.route names {Quote(node)}, which is not a node.", Suggest(node, known));
        }

        Require(nodes.Distinct().Count() > 1, "road.route needs two different nodes.", "List its ends, and any nodes between.");
        RoadGraph graph = RoadGraphBuilder.Graph(whole);
        HashSet<int> segments = [.. nodes.Zip(nodes.Skip(1), (from, to) => BothWays(graph, from, to)).SelectMany(path => path)];
        HashSet<int> sites = [.. graph.SitesOn([.. segments])];
        Require(sites.Count > 0, "No site stands on road.route.", "Choose other nodes, or add sites along it.");

        HashSet<(string, string)> pairs = [.. PairsThatUse(whole, graph, segments, sites)];
        OdPair[] Kept(IReadOnlyList<OdPair> od) => [.. od.Where(row => pairs.Contains((row.Origin, row.Destination)))];
        Require(Kept(whole.Demand.Od).Length > 0, "No trip drives on road.route.", "Choose other nodes.");
        Site[] onRoute = [.. whole.Sites.Where((_, index) => sites.Contains(index))];
        return whole with
        {
            Sites = onRoute,
            SitesOffRoute = [.. whole.Sites.Except(onRoute)],
            Demand = whole.Demand with { Od = Kept(whole.Demand.Od) },
            Days = [.. whole.Days.Select(day => day with { Od = day.Od is null ? null : Kept(day.Od) })],
            Prices = [.. whole.Prices.Where(row => string.IsNullOrEmpty(row.Site) || onRoute.Any(site => site.Id == row.Site))],
        };
    }

    private static void Require(bool holds, string cause, string remedy)
    {
        if (!holds)
        {
            throw new InputException(new Fault(Key, cause, remedy));
        }
    }

    private static int[] BothWays(RoadGraph graph, string from, string to)
    {
        int[] Path(string start, string end) => new ShortestPathTree(graph, graph.Place(end)).From(graph.Place(start));
        int[] forward = Path(from, to);
        Require(forward.Length > 0 || from == to, $"No road leads from {Quote(from)} to {Quote(to)}.", "Choose other nodes.");
        return [.. forward, .. Path(to, from)];
    }

    private static IEnumerable<(string, string)> PairsThatUse(
        Scenario whole, RoadGraph graph, HashSet<int> segments, HashSet<int> sites)
    {
        OdPair[] pairs =
        [
            .. whole.Days.SelectMany(day => day.Od ?? []).Concat(whole.Demand.Od).Where(row => row.Trips > 0)
                .Select(row => new OdPair(row.Origin, row.Destination, 1)).Distinct(),
        ];
        Scenario oneTripEach = whole with { Demand = new Demand { Od = pairs, EvShare = 1, Profile = [1] } };
        Journey[] journeys = [.. JourneyBuilder.Of(oneTripEach, graph, threads: null).Where(each => each.Routes.Length > 0)];
        bool Uses(Route route) => route.Segments.Any(segments.Contains) || route.Sites(graph).Any(sites.Contains);
        return
            from flow in new RouteChoiceShares(journeys, whole.Drivers.SensitivityPerMin, new TravelTimes(graph)).Flows
            where Uses(flow.Journey.Routes.First(route => route.Segments == flow.Segments))
            group flow.Trips by (graph.Places[flow.Journey.Origin], graph.Places[flow.Journey.Destination]) into shares
            where shares.Sum() >= MinShare
            select shares.Key;
    }
}
