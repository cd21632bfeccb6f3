namespace Layby.Network;

/// <summary>Turns a list of interchanges into the links of a two-way road.</summary>
internal static class CorridorLinks
{
    public static List<GraphLink> Links(Road road, IReadOnlyList<Site> sites)
    {
        (int Index, Interchange Item)[] ordered = [.. road.Interchanges.Index().OrderBy(row => row.Item.Km)];
        double[] postsKm = [.. sites.Select(site => site.Km ?? road.Interchanges.First(i => i.Id == site.Node).Km)];
        List<GraphLink> links = [];
        for (int i = 0; i + 1 < ordered.Length; i++)
        {
            (Interchange low, Interchange high) = (ordered[i].Item, ordered[i + 1].Item);
            GraphLink Between(int from, int to) => new(
                from, to, high.Km - low.Km, low.Lanes ?? road.Lanes, low.SpeedKmh ?? road.SpeedKmh,
                $"road.interchanges[{ordered[i].Index}]");

            GraphLink up = Between(ordered[i].Index, ordered[i + 1].Index), down = Between(up.To, up.From);
            foreach ((int index, Site site) in sites.Index())
            {
                // A site at an interchange is at the start of the links out, so it serves trips that start or pass there.
                double km = postsKm[index];
                if (site.Direction != Direction.Decreasing && km >= low.Km && km < high.Km)
                {
                    up.Sites.Add((index, km - low.Km));
                }

                if (site.Direction != Direction.Increasing && km > low.Km && km <= high.Km)
                {
                    down.Sites.Add((index, high.Km - km));
                }
            }

            links.AddRange(up, down);
        }

        return links;
    }
}
