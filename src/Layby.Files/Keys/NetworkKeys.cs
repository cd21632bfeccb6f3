using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Networks;
using Layby.Files.Tables;

namespace Layby.Files.Keys;

/// <summary>The keys of a road network.</summary>
internal static class NetworkKeys
{
    public static TableKind Nodes { get; } = new(new Section<RoadNode>(() => new(""))
        .Required("id", n => n.Id, "What links, sites and the demand call the node.")
        .Optional("name", n => n.Name, "A name for reports.")
        .Optional("lat", n => n.Lat, "Latitude in degrees.")
        .Optional("lon", n => n.Lon, "Longitude in degrees."))
    { IsReferredTo = true };

    public static TableKind Links { get; } = new(new Section<RoadLink>(() => new("", "", 0))
        .Required("from", l => l.From, "The node at the link's start.", new ReferenceKind())
        .Required("to", l => l.To, "The node at the link's end.", new ReferenceKind())
        .Required("km", l => l.Km, "The link's length.", dashIsBlank: true)
        .Optional("lanes", l => l.Lanes, "The link's lanes.")
        .Optional("speed_kmh", l => l.SpeedKmh, "The link's free speed."));

    /// <summary>Puts a GMNS folder's nodes and links in the road, or the nodes that a TNTP file's links imply.</summary>
    public static Mapping Complete(Mapping road, ReadContext reading)
    {
        if (road["gmns"] is { } gmns and not Blank)
        {
            (Node nodes, Node links) = (new Unreadable(gmns.Place), new Unreadable(gmns.Place));
            if (road["nodes"] is not (null or Blank) || road["links"] is not (null or Blank))
            {
                reading.Fail("road.gmns", gmns.Place, "road has both gmns and its own nodes or links.", "Keep one of them.");
            }
            else
            {
                (nodes, links) = GmnsFolder.Read(gmns, reading);
            }

            links = links is Sequence read ? ModelLinks.InRange(read, road, reading) : links;
            road = road.With(new Entry("nodes", gmns.Place, nodes)).With(new Entry("links", gmns.Place, links));
        }
        else if (road["links"] is Sequence { FirstThroughNode: int first } tntp)
        {
            (Sequence links, string[] added) = ModelLinks.CloseZones(ModelLinks.InRange(tntp, road, reading), first, reading);
            Node nodes = road["nodes"] switch
            {
                null or Blank => new Sequence(links.Place, [.. NodesOf(links, reading)]),
                Sequence given =>
                    given with { Items = [.. given.Items, .. added.Select(id => NodeRow(id, links.Place, reading))] },
                var other => other,
            };
            road = road.With(new Entry("nodes", nodes.Place, nodes)).With(new Entry("links", links.Place, links));
        }

        // A network that could not be read is not also reported as no road at all.
        if (road["nodes"] is Unreadable || road["links"] is Unreadable)
        {
            reading.Spoil("road.interchanges");
        }

        return road;
    }

    private static IEnumerable<Node> NodesOf(Sequence links, ReadContext reading) => links.Items
        .SelectMany(link =>
            new[] { (Id: ModelLinks.End(link, "from"), link.Place), (Id: ModelLinks.End(link, "to"), link.Place) })
        .Where(end => end.Id.Length > 0).DistinctBy(end => end.Id).Select(end => NodeRow(end.Id, end.Place, reading));

    private static Mapping NodeRow(string id, Place place, ReadContext reading)
    {
        reading.Ids.Add(id);
        return new Mapping(place, [new Entry("id", place, new Scalar(place, id))]);
    }
}
