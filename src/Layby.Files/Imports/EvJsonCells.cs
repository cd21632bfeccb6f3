using System.Text.Json;

namespace Layby.Files.Imports;

/// <summary>Reads the cells in which Open EV Data has a JSON list: a charging curve, or the rated ranges.</summary>
internal static class EvJsonCells
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerOptions.Web)
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
    };

    /// <summary>The points in order of charge. Empty if the cell has none, or has an invalid one.</summary>
    public static ChargePoint[] Curve(string cell)
    {
        (double? Percent, double? Kw)[] points =
            [.. Items<Point>(cell).Select(point => (point?.Percentage ?? point?.SocPercent, point?.Power ?? point?.PowerKw))];
        return points.All(point => point is ( >= 0 and <= 100, >= 0 and <= 10_000))
            ? [.. points.Select(point => new ChargePoint(point.Percent!.Value / 100, point.Kw!.Value))
                .OrderBy(point => point.Soc)]
            : [];
    }

    /// <summary>The range by WLTP; otherwise the shortest, since all other cycles except EPA's give longer ranges.</summary>
    public static double? RangeKm(string cell) => Items<Rating>(cell).Where(rating => rating?.RangeKm > 0)
        .MinBy(rating => (!"wltp".Equals(rating!.Cycle, StringComparison.OrdinalIgnoreCase), rating.RangeKm))?.RangeKm;

    private static T?[] Items<T>(string cell)
    {
        try
        {
            return cell.StartsWith('[') ? JsonSerializer.Deserialize<T?[]>(cell, Options)! : [];
        }
        catch (JsonException)
        {
            return [];
        }
    }

    private sealed record Point(double? Percentage, double? Power, double? SocPercent, double? PowerKw);

    private sealed record Rating(string? Cycle, double? RangeKm);
}
