using System.Text.Json.Nodes;
using Layby.Domain.Plans;
using Layby.Domain.Results;
using Layby.Files.Documents;

namespace Layby.Files.Exports;

/// <summary>sites.geojson: a point for each site, as RFC 7946 has it.</summary>
internal static class SiteMap
{
    private const string Generator = "Layby";

    private static readonly string[] FigureKeys =
    [
        "sessions", "turned_away", "peak_turned_away_share", "mean_wait_min", "p95_wait_min", "over_15_min_share",
        "over_limit_share", "energy_kwh", "peak_kw",
    ];

    public static bool CanBeDrawn(Scenario scenario) => scenario.Sites.Any(site => Position(scenario.Road, site) is not null);

    public static void Save(string path, Scenario scenario, Result result)
    {
        var features = SiteRow.Of(scenario, result).Select(row => Feature(row, Position(scenario.Road, row.Site)));
        JsonNode map = JsonNode.Parse(
            ResultFile.Document(new { Generator, Type = "FeatureCollection", Features = features }))!;

        // A feature with no place must still say so.
        foreach (var feature in map["features"]!.AsArray())
        {
            feature!.AsObject().TryAdd("geometry", null);
        }

        AtomicFile.Write(path, $"{map.ToJsonString(ResultFile.Options)}\n");
    }

    /// <summary>Whether Layby wrote this file, which the start of it tells.</summary>
    public static bool IsOurs(string path)
    {
        using StreamReader file = new(path);
        char[] start = new char[100];
        return new string(start, 0, file.ReadBlock(start)).Contains($"\"generator\": \"{Generator}\"", StringComparison.Ordinal);
    }

    /// <summary>Longitude, then latitude: the site's own, or those of the node or interchange at which it stands.</summary>
    private static double[]? Position(Road road, Site site)
    {
        RoadNode? node = road.Nodes.FirstOrDefault(n => n.Id == site.Node);
        Interchange? interchange = road.Interchanges.FirstOrDefault(
            i => site.Node is null ? site.From is null && i.Km == site.Km : i.Id == site.Node);
        return Point(site.Lon, site.Lat) ?? Point(node?.Lon, node?.Lat) ?? Point(interchange?.Lon, interchange?.Lat);
    }

    private static double[]? Point(double? lon, double? lat) => (lon, lat) is ({ } x, { } y) ? [x, y] : null;

    private static object Feature(SiteRow row, double[]? position) => new
    {
        Type = "Feature",
        Geometry = position is null ? null : new { Type = "Point", Coordinates = position },
        Properties = new OrderedDictionary<string, object?>(
            Properties(row).Where(each => each.Value is not null).Select(each => KeyValuePair.Create(each.Key, each.Value))),
    };

    private static IEnumerable<(string Key, object? Value)> Properties(SiteRow row) =>
    [
        ("site", row.Site.Id),
        ("name", row.Site.Name),
        .. EquipmentTypes.All.Select(type => (type.Key, type.Property.GetValue(row.Plan))),
        ("existing", row.Site.Existing),
        ("new", EquipmentTypes.Fixed.NewIn(row.Plan, row.Site)),
        ("baseline_fixed", row.Baseline?.Fixed),
        .. FigureKeys.Select(key => (key, (object?)ResultFigure.Named<SiteResult>(key).In(row.Figures))),
    ];
}
