using static Layby.Formatting.Spelling;

namespace Layby.Validation;

/// <summary>Finds likely mistakes in a road's units and directions.</summary>
internal static class RoadWarnings
{
    public static IEnumerable<Fault> About(Road road) => [.. Lengths(road), .. Speeds(road), .. Directions(road.Links)];

    /// <summary>No road is shorter than the straight line, and few are near twice as long.</summary>
    public static bool IsPlausibleCircuity(double lengthOverStraight) => lengthOverStraight is >= 0.9 and <= 1.8;

    /// <summary>Null where there are no finite values above zero.</summary>
    public static double? Median(IEnumerable<double> values) =>
        values.Where(v => v > 0 && double.IsFinite(v)).Order().ToArray() is [_, ..] all ? all[all.Length / 2] : null;

    public static string FormatRatio(double ratio) =>
        Number(Math.Round(ratio, Math.Clamp(1 - (int)Math.Floor(Math.Log10(ratio)), 0, 15)));

    private static IEnumerable<Fault> Lengths(Road road)
    {
        string key = NetworkCheck.IsNetwork(road) ? "road.links" : "road.interchanges";
        double? ratio =
            Median(new RoadGeometry(road).Lines.Select(line => (line.EndKm - line.StartKm) / line.Start.KmTo(line.End)));
        if (ratio is { } times && !IsPlausibleCircuity(times))
        {
            string guess = times switch
            {
                > 0.55 and < 0.9 => "Are they in miles? Then give the table length_unit: miles.",
                > 900 and < 1800 => "Are they in metres? Then give the table length_unit: metres.",
                > 2900 and < 6000 => "Are they in feet? Then give the table length_unit: feet.",
                _ => "Check the table's length_unit, and that lat and lon are not swapped.",
            };
            yield return new Fault(
                key, $"The lengths are typically {FormatRatio(times)} times the straight line between their ends.", guess);
        }
        else if (ratio is null && Median(road.Links.Select(link => link.Km)) is > 500 and double km)
        {
            yield return new Fault(
                key,
                $"A typical link is {Number(Math.Round(km))} km long.",
                "If the lengths are in metres or feet, set length_unit.");
        }
    }

    private static IEnumerable<Fault> Speeds(Road road)
    {
        double? fastest = road.Links.Select(link => link.SpeedKmh).Concat(road.Interchanges.Select(i => i.SpeedKmh)).Max();
        if (fastest <= 75 && road.Links.All(l => l.SpeedKmh is not null) && road.Interchanges.Count(i => i.SpeedKmh is null) <= 1)
        {
            yield return new Fault(
                NetworkCheck.IsNetwork(road) ? "road.links[0].speed_kmh" : "road.interchanges[0].speed_kmh",
                $"No stretch is faster than {Number(Math.Round(fastest.Value, 1))} km/h.",
                "If the speeds are in miles an hour, give the table speed_unit: mph.");
        }
    }

    private static IEnumerable<Fault> Directions(IReadOnlyList<RoadLink> links)
    {
        HashSet<(string, string)> seen = [];
        int[] repeats = [.. Enumerable.Range(0, links.Count).Where(i => !seen.Add((links[i].From, links[i].To)))];
        if (repeats is [int first, ..])
        {
            yield return new Fault(
                $"road.links[{first}]",
                $"The link from {Quote(links[first].From)} to {Quote(links[first].To)} is listed again"
                + $"{(repeats.Length > 1 ? $", one of {repeats.Length} repeats" : "")}. Each row is a separate road.",
                "Remove any row that is a copy.");
        }

        if (links.Count > 0 && !links.Any(link => seen.Contains((link.To, link.From))))
        {
            yield return new Fault(
                "road.links[0]", "Every link is one-way.", "For a two-way road, give a row for each direction.");
        }
    }
}
