using Layby.Files.Documents;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Networks;

/// <summary>What the ids in a table of trips refer to.</summary>
internal enum TripEnds
{
    Nodes,
    Zones,
}

/// <summary>The nodes at which a zone's trips start and end.</summary>
internal sealed record ZoneNode(string Origin, string Destination)
{
    /// <summary>Whether it was picked from several, none of which is the zone's centroid.</summary>
    public bool IsGuess { get; init; }
}

/// <summary>Moves trips between a network's zones to its nodes.</summary>
/// <param name="zones">By the zone's id.</param>
/// <param name="nodes">The ids of the nodes.</param>
/// <param name="setting">What the user says that trips run between.</param>
internal sealed class ZoneNodeMap(Dictionary<string, ZoneNode> zones, HashSet<string> nodes, TripEnds? setting)
{
    /// <summary>
    /// Each zone's node is its centroid, the node with its id or its only node; else the one nearest to their mean position.
    /// </summary>
    public static ZoneNodeMap? Of(GmnsNode[] all, HashSet<string> onRoads, TripEnds? setting)
    {
        Dictionary<string, ZoneNode> zones = all
            .Where(node => node.Zone is not null).GroupBy(node => InputText.TrimPointZero(node.Zone!))
            .ToDictionary(zone => zone.Key, zone =>
            {
                GmnsNode[] members = zone.Any(IsOnRoad) ? [.. zone.Where(IsOnRoad)] : [.. zone];
                GmnsNode? known = members.Length == 1 ? members[0]
                    : Array.Find(members, node => node.Type?.Contains("centroid", StringComparison.OrdinalIgnoreCase) == true)
                    ?? Array.Find(members, node => InputText.TrimPointZero(node.Id) == zone.Key);
                (double? x, double? y) = (members.Average(node => node.X), members.Average(node => node.Y));
                string id = (known ?? members.MinBy(node => double.Hypot(node.X - x ?? 1e99, node.Y - y ?? 1e99))!).Id;
                return new ZoneNode(id, id) { IsGuess = known is null };
            });
        return zones.Count > 0 ? new ZoneNodeMap(zones, [.. all.Select(node => node.Id)], setting) : null;

        bool IsOnRoad(GmnsNode node) => onRoads.Contains(node.Id);
    }

    public IEnumerable<string> Ids => zones.Keys;

    public SequenceNode MoveTripsToNodes(SequenceNode trips, ReadContext context)
    {
        string End(InputNode pair, string key) => Known(TrafficModelLinks.End(pair, key));
        string Known(string id) =>
            zones.ContainsKey(InputText.TrimPointZero(id)) ? InputText.TrimPointZero(id) : context.Ids.Find(id) ?? id;
        string[] used = [.. trips.Items.SelectMany(pair => new[] { End(pair, "origin"), End(pair, "destination") }).Distinct()];
        string[] moved =
            Array.FindAll(used, id =>
                zones.TryGetValue(id, out ZoneNode? zone) && InputText.TrimPointZero(zone.Destination) != id);
        if (moved.Length == 0 || !AreZones(trips, used, moved, context))
        {
            return trips;
        }

        Report(trips.Location, used, context);
        return trips with
        {
            Items = new LazyRows(trips.Items.Count, i =>
            {
                InputNode pair = trips.Items[i];
                (string from, string to) = (End(pair, "origin"), End(pair, "destination"));
                ZoneNode? end = zones.GetValueOrDefault(to);
                pair = Moved(pair, "origin", zones.GetValueOrDefault(from)?.Origin);
                return Moved(pair, "destination", from == to ? end?.Origin : end?.Destination);
            }),
        };
    }

    private static InputNode Moved(InputNode pair, string key, string? node) =>
        pair is MappingNode row && node is not null && row[key] is { } old
            ? row.With(MappingEntry.Scalar(key, old.Location, node))
            : pair;

    /// <summary>By the setting, the heading, or an id that only a zone has. Otherwise they are nodes, with a warning.</summary>
    private bool AreZones(SequenceNode trips, string[] used, string[] moved, ReadContext context)
    {
        string heading = Spelling.Fold(trips.PlacesHeading);
        bool Mentions(string word) => heading.Contains(word, StringComparison.Ordinal);

        // Some models number each centroid as its zone, and use zone_id for something else.
        bool areHeaded = (Mentions("zone") || Mentions("taz")) && used.All(id => zones.ContainsKey(id) || !nodes.Contains(id));
        TripEnds? ends = setting ?? (Mentions("node") ? TripEnds.Nodes
            : areHeaded || moved.Any(id => !nodes.Contains(id)) ? TripEnds.Zones
            : null);
        if (ends is null && used.All(id => zones.ContainsKey(id) || nodes.Contains(id)))
        {
            context.Warnings.Add(trips.Location.Fault(
                $"Trips are read as running between nodes, but node.csv puts the zone {Spelling.Quote(moved[0])} at the node "
                + $"{Spelling.Quote(zones[moved[0]].Origin)}.",
                "Say which you mean: give road.gmns trips_between: zones, or nodes."));
        }

        return ends == TripEnds.Zones;
    }

    private void Report(SourceLocation table, string[] used, ReadContext context)
    {
        if (nodes.Count == 0)
        {
            return;
        }

        context.Note(table, "Trips run between zones, each at the node that has its zone_id.");
        if (Array.FindAll(used, id => zones.GetValueOrDefault(id)?.IsGuess == true) is [var guessed, ..] guesses)
        {
            context.Warnings.Add(table.Fault(
                $"Trips use the node nearest to the middle in {Wording.Count(guesses.Length, "zone")} with several nodes and no "
                + $"centroid, as {Spelling.Quote(zones[guessed].Origin)} in the zone {Spelling.Quote(guessed)}.",
                "To choose another, give it the node_type centroid."));
        }

        if (Array.FindAll(used, id => !zones.ContainsKey(id) && nodes.Contains(id)) is [_, ..] unzoned)
        {
            context.Warnings.Add(table.Fault(
                $"Trips run between zones, but no node has these as its zone_id, "
                + $"so they are read as nodes: {Spelling.List(unzoned)}.",
                "Give each zone's node its zone_id or, if all are nodes, give road.gmns trips_between: nodes."));
        }
    }
}
