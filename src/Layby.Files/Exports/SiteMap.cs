using System.Text.Json.Nodes;
using Layby.Files.Documents;

namespace Layby.Files.Exports;

/// <summary>sites.geojson: a point for each site, as RFC 7946 has it.</summary>
internal static class SiteMap
{
    private const string Generator = "Layby";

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
        Properties = new
        {
            Site = row.Site.Id,
            row.Site.Name,
            row.Plan.Fixed,
            row.Site.Existing,
            New = SharedColumns.New(row.Plan, row.Site),
            row.Plan.Mobile,
            row.Plan.ExtraGridKw,
            BaselineFixed = row.Baseline?.Fixed,
            row.Figures.Sessions,
            row.Figures.TurnedAway,
            row.Figures.PeakTurnedAwayShare,
            row.Figures.MeanWaitMin,
            row.Figures.P95WaitMin,
            row.Figures.Over15MinShare,
            row.Figures.OverLimitShare,
            row.Figures.EnergyKwh,
            row.Figures.PeakKw,
        },
    };
}
