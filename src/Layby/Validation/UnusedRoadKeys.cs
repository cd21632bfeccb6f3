using Layby.Domain.Scenarios;
using static Layby.Formatting.Spelling;
using static Layby.Validation.UnusedKey;

namespace Layby.Validation;

/// <summary>Finds keys about the road and its places that have no effect.</summary>
internal static class UnusedRoadKeys
{
    private static readonly Road Defaults = new();

    public static IEnumerable<UnusedKey> In(Scenario s) =>
    [
        .. OfStretches(s.Road, "lanes", road => road.Lanes, at => at.Lanes, link => link.Lanes),
        .. OfStretches(s.Road, "speed_kmh", road => road.SpeedKmh, at => at.SpeedKmh, link => link.SpeedKmh),
        .. Beyond(s),
        .. Headway(s, "road.fuel_headway_s", road => road.FuelHeadwayS, evShare: 1, "every vehicle is an EV"),
        .. Headway(s, "road.ev_headway_s", road => road.EvHeadwayS, evShare: 0, "no vehicle is an EV"),
        .. HalfPositions("road.interchanges", [.. s.Road.Interchanges.Select(at => (at.Lat, at.Lon))]),
        .. HalfPositions("road.nodes", [.. s.Road.Nodes.Select(node => (node.Lat, node.Lon))]),
        .. HalfPositions("sites", [.. s.Sites.Select(site => (site.Lat, site.Lon))]),
    ];

    private static IEnumerable<UnusedKey> OfStretches(
        Road road, string name, Func<Road, double> ofRoad, Func<Interchange, double?> ofPost, Func<RoadLink, double?> ofLink)
    {
        (int Index, Interchange Item)[] posts = [.. road.Interchanges.Index().OrderBy(row => row.Item.Km)];
        double?[] own = [.. posts.SkipLast(1).Select(row => ofPost(row.Item)), .. road.Links.Select(ofLink)];
        if (own.All(value => value is not null))
        {
            yield return new UnusedKey($"road.{name}", $"every stretch has its own {name}", "Remove it, or change theirs.")
            {
                IsDefault = ofRoad(road) == ofRoad(Defaults),
            };
        }

        // A table that fills every row repeats the last stretch's value at the road's end.
        if (posts is [.., var before, var last] && ofPost(last.Item) is { } atEnd && atEnd != ofPost(before.Item))
        {
            yield return new UnusedKey(
                $"road.interchanges[{last.Index}].{name}",
                $"it applies up to the next higher km post, and {Quote(last.Item.Id)} is the last",
                $"For the last stretch, give it at {Quote(before.Item.Id)}.");
        }
    }

    private static IEnumerable<UnusedKey> Beyond(Scenario s)
    {
        const string AtFirstSite = "soc.at is first_site, which says nothing of where trips start";
        const string AtEntry = "Remove it, or give each class's charge at entry.";
        bool isOff = !RoadEnds.CanGoOn(s);
        return
        [
            .. If(isOff && s.Road.BeyondKm > 0, "road.beyond_km", AtFirstSite, AtEntry),
            .. InRows(
                "road.interchanges", s.Road.Interchanges, "beyond_km", at => isOff && at.BeyondKm > 0, AtFirstSite, AtEntry),
            .. InRows("road.nodes", s.Road.Nodes, "beyond_km", node => isOff && node.BeyondKm > 0, AtFirstSite, AtEntry),
            .. If(
                !isOff && s.Road.BeyondKm > 0 && RoadEnds.Of(s.Road).Length == 0,
                "road.beyond_km", "no node of the network is a dead end", "Give beyond_km to the nodes where the road goes on."),
        ];
    }

    private static IEnumerable<UnusedKey> Headway(
        Scenario s, string key, Func<Road, double> of, double evShare, string reason) => If(
        s.Days.Select(day => day.EvShare).DefaultIfEmpty().All(own => (own ?? s.Demand.EvShare) == evShare),
        key, reason, "Remove it, or change ev_share.", of(s.Road) == of(Defaults));

    private static IEnumerable<UnusedKey> HalfPositions(string table, (double? Lat, double? Lon)[] places) =>
    [
        .. InRows(table, places, "lat", at => at is (not null, null), "lon is not given", "Give both, or neither."),
        .. InRows(table, places, "lon", at => at is (null, not null), "lat is not given", "Give both, or neither."),
    ];
}
