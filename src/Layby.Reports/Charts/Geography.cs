using System.Numerics;

namespace Layby.Reports.Charts;

/// <summary>Where things are, as longitude (X) and latitude (Y), so far as the scenario says.</summary>
internal sealed class Geography
{
    private readonly Road road;
    private readonly Dictionary<string, Vector2> nodes = [];
    private readonly Interchange[] posts;

    public Geography(Road road)
    {
        this.road = road;
        foreach ((string id, double? lat, double? lon) in
            road.Nodes.Select(node => (node.Id, node.Lat, node.Lon))
                .Concat(road.Interchanges.Select(post => (post.Id, post.Lat, post.Lon))))
        {
            if (Point(lat, lon) is { } point)
            {
                nodes[id] = point;
            }
        }

        posts = [.. road.Interchanges.Where(post => nodes.ContainsKey(post.Id)).OrderBy(post => post.Km)];
        Roads =
        [
            .. road.Links.Select(link => (link.From, link.To)).Concat(posts.Zip(posts.Skip(1), (a, b) => (From: a.Id, To: b.Id)))
                .Where(link => nodes.ContainsKey(link.From) && nodes.ContainsKey(link.To))
                .Select(link => (nodes[link.From], nodes[link.To])),
        ];
    }

    public IReadOnlyList<(Vector2 From, Vector2 To)> Roads { get; }

    /// <summary>A site's own coordinates, or else its node's, or else its share of the way along its stretch.</summary>
    public Vector2? Place(Site site) => Point(site.Lat, site.Lon) ?? site switch
    {
        { Node: { } node } => Between(node, node, 0),
        { From: { } from, To: { } to } =>
            Between(from, to, site.Km / road.Links
                .FirstOrDefault(link => (link.From, link.To) == (from, to) || (link.To, link.From) == (from, to))?.Km),
        _ => posts.Zip(posts.Skip(1)).Where(pair => pair.First.Km <= site.Km && site.Km <= pair.Second.Km)
            .Select(pair => Between(pair.First.Id, pair.Second.Id, (site.Km - pair.First.Km) / (pair.Second.Km - pair.First.Km)))
            .FirstOrDefault(),
    };

    private static Vector2? Point(double? lat, double? lon) =>
        lat is null || lon is null ? null : new Vector2((float)lon, (float)lat);

    private Vector2? Between(string from, string to, double? share) =>
        nodes.TryGetValue(from, out Vector2 start) && nodes.TryGetValue(to, out Vector2 end)
            ? Vector2.Lerp(start, end, share is >= 0 and <= 1 ? (float)share : 0.5f)
            : null;
}
