using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Text;
using Layby.Formatting;
using Layby.Validation;

namespace Layby.Files.Networks;

/// <summary>Fits the links of a traffic model to Layby's road. Their zone connectors have values that no road has.</summary>
internal static class TrafficModelLinks
{
    /// <summary>The links with their lanes and speeds brought into range, with a warning.</summary>
    public static SequenceNode InRange(SequenceNode links, MappingNode road, ReadContext reading)
    {
        // A lane at capacity must hold fewer vehicles than a jam does.
        Road usual = new();
        double Given(string key, double otherwise) => Number(road[key]) is > 0 and { } value ? value : otherwise;
        double headwayS = Math.Min(Given("fuel_headway_s", usual.FuelHeadwayS), Given("ev_headway_s", usual.EvHeadwayS));
        double leastKmh = Math.Floor(3600 / headwayS / Given("jam_per_lane_km", usual.JamPerLaneKm)) + 1;
        InputNode[] rows = [.. links.Items];
        Clamp("lanes", "lanes", 1, RoadCheck.MaxLanes);
        Clamp("speed_kmh", "km/h", Math.Clamp(leastKmh, RoadCheck.MinSpeedKmh, RoadCheck.MaxSpeedKmh), RoadCheck.MaxSpeedKmh);
        return links with { Items = rows };

        void Clamp(string key, string unit, double least, double most)
        {
            List<SourceLocation> changed = [];
            for (int i = 0; i < rows.Length; i++)
            {
                if (rows[i] is MappingNode link && Number(link[key]) is > 0 and { } value && (value < least || value > most))
                {
                    rows[i] = With(link, key, Spelling.Number(Math.Clamp(value, least, most)));
                    changed.Add(link.Location);
                }
            }

            if (changed is [var first, ..])
            {
                SourceLocation[] lines = [.. changed.Distinct()];
                reading.Warnings.Add(first.Fault(
                    $"The road model takes {Spelling.Number(least)} to {Spelling.Number(most)} {unit}, so the nearest is "
                    + $"used on {Wording.Count(lines.Length, "link")}{RepeatedFaults.Lines(lines.Select(line => line.Line))}.",
                    "That does no harm on a connector or a short street. Correct any that is a main road."));
            }
        }
    }

    /// <summary>
    /// Keeps traffic from passing through the nodes numbered below the first through node: the links into each such zone
    /// end at a node of their own, from which none leads on.
    /// </summary>
    public static (SequenceNode Links, string[] NewNodes) CloseZones(SequenceNode links, int firstThroughNode, ReadContext reading)
    {
        (string From, string To)[] ends = [.. links.Items.Select(link => (End(link, "from"), End(link, "to")))];

        // A zone with one neighbour is on the way to nowhere.
        Dictionary<string, ZoneNode> zones = ends.Concat(ends.Select(link => (From: link.To, To: link.From)))
            .Where(link => NumberKind.Parse(link.From) < firstThroughNode).Distinct().CountBy(link => link.From)
            .Where(zone => zone.Value > 1).Select(zone => zone.Key).Intersect(ends.Select(link => link.To))
            .ToDictionary(zone => zone, zone => new ZoneNode(zone, $"{zone} (arrival)"));
        if (zones.Count == 0)
        {
            return (links, []);
        }

        reading.ZonesToNodes = new ZoneNodeMap(zones, [], TripEnds.Zones).Place;
        reading.Note(links.Location, $"Traffic may not pass through {Wording.Count(zones.Count, "zone")}, so each has two nodes, "
            + $"such as {Spelling.Quote(zones.Values.First().Destination)}.");
        IEnumerable<InputNode> closed = links.Items.Select((link, i) =>
            link is MappingNode row && zones.TryGetValue(ends[i].To, out ZoneNode? zone) ? With(row, "to", zone.Destination) : link);
        return (links with { Items = [.. closed] }, [.. zones.Values.Select(zone => zone.Destination)]);
    }

    public static string End(InputNode link, string key) => InputText.Clean(((link as MappingNode)?[key] as ScalarNode)?.Text ?? "");

    private static MappingNode With(MappingNode link, string key, string value) =>
        link.With(MappingEntry.Scalar(key, link.Location, value));

    private static double? Number(InputNode? node) =>
        node is ScalarNode { Text: var text } ? NumberKind.Parse(text) ?? QuantityParser.Parse(text, Quantity.Speed) : null;
}
