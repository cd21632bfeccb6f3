using System.Text.Json;

namespace Layby.Files.Imports;

/// <summary>A charging curve as Open EV Data writes it: a JSON list of percentage and power.</summary>
internal static class EvCurve
{
    /// <summary>The points in order of charge. Empty if the cell has none, or any that cannot be.</summary>
    public static ChargePoint[] Read(string cell)
    {
        try
        {
            Point?[] points = cell.StartsWith('[') ? JsonSerializer.Deserialize<Point?[]>(cell, JsonSerializerOptions.Web)! : [];
            return points.All(point => point is { Percentage: >= 0 and <= 100, Power: >= 0 and <= 10_000 })
                ? [.. points.Select(p => new ChargePoint(p!.Percentage!.Value / 100, p.Power!.Value)).OrderBy(p => p.Soc)]
                : [];
        }
        catch (JsonException)
        {
            return [];
        }
    }

    private sealed record Point(double? Percentage, double? Power);
}
