using static Layby.Formatting.Spelling;

namespace Layby.Validation;

/// <summary>Checks a network's nodes and links.</summary>
internal static class NetworkCheck
{
    /// <summary>The length that a traffic model's zone connector takes if it has none, since every link needs one.</summary>
    public const double ConnectorKm = 0.001;

    public const int MaxNodes = 50_000;
    public const int MaxLinks = 150_000;

    /// <summary>Far longer than any real link, so that a wrong unit gives one warning and not an error for every row.</summary>
    private const double MaxKm = 100_000;

    public static bool IsNetwork(Road road) => road.Nodes.Count > 0 || road.Links.Count > 0;

    /// <summary>Whether sites can be checked against the network.</summary>
    public static bool Run(Road road, FaultList faults)
    {
        int before = faults.All.Count;
        if (road.Interchanges.Count > 0)
        {
            faults.Add("road.interchanges", "road has both interchanges and a network.", "Keep one of them.");
        }

        faults.Rows("road.nodes", [.. road.Nodes.Select(node => node.Id)], 2, MaxNodes);
        foreach ((int i, RoadNode node) in road.Nodes.Index())
        {
            faults.Position($"road.nodes[{i}]", node.Lat, node.Lon);
        }

        if (road.Links.Count is 0 or > MaxLinks)
        {
            return faults.Add(
                "road.links",
                $"road.links has {road.Links.Count} rows.",
                road.Links.Count == 0 ? "List one for each direction of each road." : $"Layby takes at most {MaxLinks}.");
        }

        PlaceReferenceCheck places = new(road);
        foreach ((int i, RoadLink link) in road.Links.Index())
        {
            if ((places.Check("road.links", i, "from", link.From, faults) & places.Check("road.links", i, "to", link.To, faults))
                && link.From == link.To)
            {
                faults.Add($"road.links[{i}].to", $"This link starts and ends at {Quote(link.To)}.", "Correct or remove it.");
            }

            faults.Positive(
                $"road.links[{i}].km", link.Km, MaxKm, link.Km == 0 ? "For a connector, give 0.001." : "Is it in km?");
        }

        places.Report(faults);
        return faults.All.Count == before;
    }
}
