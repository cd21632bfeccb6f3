using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Text;
using Layby.Formatting;
using Layby.Validation;

namespace Layby.Files.Networks;

/// <summary>
/// Adapts the links of a traffic model, whose zone connectors have values outside the range of Layby's road model.
/// </summary>
internal static class TrafficModelLinks
{
    /// <summary>The links with their lanes and speeds brought into range, with a warning.</summary>
    public static SequenceNode InRange(SequenceNode links, MappingNode road, ReadContext context)
    {
        // A lane at capacity must hold fewer vehicles than a jam does.
        Road defaults = new();
        double Given(string key, double otherwise) => Number(road[key]) is > 0 and { } value ? value : otherwise;
        double headwayS = Math.Min(Given("fuel_headway_s", defaults.FuelHeadwayS), Given("ev_headway_s", defaults.EvHeadwayS));
        double minKmh = Math.Floor(3600 / headwayS / Given("jam_per_lane_km", defaults.JamPerLaneKm)) + 1;
        InputNode[] rows = [.. links.Items];
        Clamp("lanes", "lanes", 1, RoadCheck.MaxLanes);
        Clamp("speed_kmh", "km/h", Math.Clamp(minKmh, RoadCheck.MinSpeedKmh, RoadCheck.MaxSpeedKmh), RoadCheck.MaxSpeedKmh);
        return links with { Items = rows };

        void Clamp(string key, string unit, double min, double max)
        {
            List<SourceLocation> changed = [];
            for (int i = 0; i < rows.Length; i++)
            {
                if (rows[i] is MappingNode link && Number(link[key]) is > 0 and { } value && (value < min || value > max))
                {
                    rows[i] = With(link, key, Spelling.Number(Math.Clamp(value, min, max)));
                    changed.Add(link.Location);
                }
            }

            if (changed is [var first, ..])
            {
                SourceLocation[] lines = [.. changed.Distinct()];
                context.Warnings.Add(first.Fault(
                    $"The road model takes {Spelling.Number(min)} to {Spelling.Number(max)} {unit}, so the nearest is "
                    + $"used on {Wording.Count(lines.Length, "link")}{RepeatedFaults.Lines(lines.Select(line => line.Line))}.",
                    "That does not matter on a connector or a short street. Correct any that is a main road."));
            }
        }
    }

    /// <summary>
    /// Keeps traffic from passing through the nodes numbered below the first through node: the links into each such zone
    /// end at a node of their own, from which none leads on.
    /// </summary>
    public static (SequenceNode Links, string[] NewNodes) CloseZones(
        SequenceNode links, int firstThroughNode, ReadContext context)
    {
        (string From, string To)[] ends = [.. links.Items.Select(link => (End(link, "from"), End(link, "to")))];

        // No route can pass through a zone with only one neighbour.
        Dictionary<string, ZoneNode> zones = ends.Concat(ends.Select(link => (From: link.To, To: link.From)))
            .Where(link => NumberKind.Parse(link.From) < firstThroughNode).Distinct().CountBy(link => link.From)
            .Where(zone => zone.Value > 1).Select(zone => zone.Key).Intersect(ends.Select(link => link.To))
            .ToDictionary(zone => zone, zone => new ZoneNode(zone, $"{zone} (arrival)"));
        if (zones.Count == 0)
        {
            return (links, []);
        }

        context.ZonesToNodes = new ZoneNodeMap(zones, [], TripEnds.Zones).MoveTripsToNodes;
        context.Note(links.Location, $"Traffic may not pass through {Wording.Count(zones.Count, "zone")}, so each has two nodes, "
            + $"such as {Spelling.Quote(zones.Values.First().Destination)}.");
        IEnumerable<InputNode> closed = links.Items.Select((link, i) =>
            link is MappingNode row && zones.TryGetValue(ends[i].To, out ZoneNode? zone)
                ? With(row, "to", zone.Destination)
                : link);
        return (links with { Items = [.. closed] }, [.. zones.Values.Select(zone => zone.Destination)]);
    }

    public static string End(InputNode link, string key) =>
        InputText.Clean(((link as MappingNode)?[key] as ScalarNode)?.Text ?? "");

    private static MappingNode With(MappingNode link, string key, string value) =>
        link.With(MappingEntry.Scalar(key, link.Location, value));

    private static double? Number(InputNode? node) =>
        node is ScalarNode { Text: var text } ? NumberKind.Parse(text) ?? QuantityParser.Parse(text, Quantity.Speed) : null;
}
