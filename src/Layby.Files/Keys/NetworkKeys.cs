using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Networks;
using Layby.Files.Tables;

namespace Layby.Files.Keys;

/// <summary>The keys of a road network.</summary>
internal static class NetworkKeys
{
    public const string BeyondKm = "The mean distance that trips drive before they join here, and after they leave here.";

    private static readonly string[] Ends = ["from", "to"];

    public static TableKind Nodes { get; } = new(new KeySection<RoadNode>(() => new(""))
        .Required("id", n => n.Id, "The id by which links, sites and the demand refer to the node.")
        .Optional("name", n => n.Name, "A name for reports.")
        .Optional("lat", n => n.Lat, "Latitude in degrees.")
        .Optional("lon", n => n.Lon, "Longitude in degrees.")
        .OptionalFeature("beyond_km", n => n.BeyondKm, BeyondKm))
    { IsReferredTo = true };

    public static ListKind Route { get; } = new(new ReferenceKind(), "a list of nodes, as in [A, B]");

    public static TableKind Links { get; } = new(new KeySection<RoadLink>(() => new("", "", 0))
        .Required("from", l => l.From, "The node at the link's start.", new ReferenceKind())
        .Required("to", l => l.To, "The node at the link's end.", new ReferenceKind())
        .Required("km", l => l.Km, "The link's length.", dashIsBlank: true)
        .Optional("lanes", l => l.Lanes, "The link's lanes.")
        .Optional("speed_kmh", l => l.SpeedKmh, "The link's free speed."));

    /// <summary>Puts a GMNS folder's nodes and links in the road, or the nodes that a TNTP file's links imply.</summary>
    public static MappingNode Complete(MappingNode road, ReadContext context)
    {
        if (road["gmns"] is { } gmns and not BlankNode)
        {
            (InputNode nodes, InputNode links) = (new ErrorNode(gmns.Location), new ErrorNode(gmns.Location));
            if (road["nodes"] is not (null or BlankNode) || road["links"] is not (null or BlankNode))
            {
                context.AddError(
                    "road.gmns", gmns.Location, "road has both gmns and its own nodes or links.", "Keep one of them.");
            }
            else
            {
                (nodes, links) = GmnsReader.Read(gmns, context);
            }

            links = links is SequenceNode read ? TrafficModelLinks.InRange(read, road, context) : links;
            road = road.With(new MappingEntry("nodes", gmns.Location, nodes))
                .With(new MappingEntry("links", gmns.Location, links));
        }
        else if (road["links"] is SequenceNode { FirstThroughNode: int first } tntp)
        {
            (SequenceNode links, string[] added) =
                TrafficModelLinks.CloseZones(TrafficModelLinks.InRange(tntp, road, context), first, context);
            InputNode nodes = road["nodes"] switch
            {
                null or BlankNode => new SequenceNode(links.Location, [.. NodesOf(links, context)]),
                SequenceNode given =>
                    given with { Items = [.. given.Items, .. added.Select(id => NodeRow(id, links.Location, context))] },
                var other => other,
            };
            road = road.With(new MappingEntry("nodes", nodes.Location, nodes))
                .With(new MappingEntry("links", links.Location, links));
        }

        // A network that could not be read is not also reported as no road at all.
        if (road["nodes"] is ErrorNode || road["links"] is ErrorNode)
        {
            context.MarkInvalid("road.interchanges");
        }

        return road;
    }

    private static IEnumerable<InputNode> NodesOf(SequenceNode links, ReadContext context) => links.Items
        .SelectMany(_ => Ends, (link, end) => (Id: TrafficModelLinks.End(link, end), link.Location))
        .Where(end => end.Id.Length > 0).DistinctBy(end => end.Id).Select(end => NodeRow(end.Id, end.Location, context));

    private static MappingNode NodeRow(string id, SourceLocation location, ReadContext context)
    {
        context.Ids.Add(id);
        return MappingNode.Row(location, ("id", id));
    }
}
