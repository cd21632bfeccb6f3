namespace Layby.Network;

/// <summary>Turns a scenario's road and sites into a graph, whichever way they were given.</summary>
internal static class RoadGraphBuilder
{
    public static RoadGraph Graph(Scenario scenario)
    {
        (Road road, Site[] sites) = (scenario.Road, [.. scenario.Sites, .. scenario.SitesOffRoute]);
        bool isCorridor = road.Interchanges.Count > 0;
        List<string> places = isCorridor ? [.. road.Interchanges.Select(i => i.Id)] : [.. road.Nodes.Select(node => node.Id)];
        Dictionary<string, int> index = places.Index()
            .ToDictionary(place => place.Item, place => place.Index, StringComparer.Ordinal);
        List<GraphLink> links = isCorridor
            ? CorridorLinks.Links(road, sites)
            : [.. road.Links.Select((link, row) => new GraphLink(
                index[link.From], index[link.To], link.Km, link.Lanes ?? road.Lanes,
                link.SpeedKmh ?? road.SpeedKmh, $"road.links[{row}]"))];
        ILookup<int, GraphLink> leaving = links.ToLookup(link => link.From);

        // Sites at one place are passed in the order of their ids, so that the order of rows makes no difference.
        foreach ((int number, Site site) in sites.Index().Where(_ => !isCorridor).OrderBy(s => s.Item.Id, StringComparer.Ordinal))
        {
            if (site is { From: string from, To: string to, Km: double km })
            {
                // Of parallel links the shortest that holds the site is meant. The way back may differ in length.
                GraphLink? forward = leaving[index[from]].Where(link => link.To == index[to])
                    .MinBy(link => (link.Km < km, link.Km));
                GraphLink? reverse = leaving[index[to]].Where(link => link.To == index[from])
                    .MinBy(link => Math.Abs(link.Km - (forward?.Km ?? km)));
                double fraction = Math.Min(1, km / (forward ?? reverse)!.Km);
                Place(site.Direction == Direction.Decreasing ? null : forward, number, fraction);
                Place(site.Direction == Direction.Increasing ? null : reverse, number, 1 - fraction);
            }
            else if (site.Node is string node)
            {
                // At the start of each link out, it serves the trips that start at or pass the node.
                leaving[index[node]].ToList().ForEach(link => Place(link, number, 0));
            }
        }

        RoadBeyond? beyond = RoadBeyond.Of(scenario, links);
        links.AddRange(beyond?.Links(places, sites.Length) ?? []);
        IEnumerable<string> siteIds = sites.Select(site => site.Id).Concat(beyond is null ? [] : [RoadBeyond.SiteId]);
        return new RoadGraph(places, links, [.. siteIds]) { Beyond = beyond, PlannedSites = scenario.Sites.Count };
    }

    private static void Place(GraphLink? link, int site, double fraction) => link?.Sites.Add((site, fraction * link.Km));
}
