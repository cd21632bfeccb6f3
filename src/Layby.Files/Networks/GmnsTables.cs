using Layby.Files.Binding;
using Layby.Files.Tables;

namespace Layby.Files.Networks;

/// <summary>The columns of the General Modeling Network Specification, 0.96, that Layby uses.</summary>
internal static class GmnsTables
{
    public static TableKind Config { get; } = new(new KeySection<GmnsConfig>(() => new())
        .Optional("long_length", c => c.LongLength, "The unit of link lengths.")
        .Optional("short_length", c => c.ShortLength, "The unit of widths.")
        .Optional("speed", c => c.Speed, "The unit of speeds.")
        .Optional("crs", c => c.Crs, "The coordinate system."));

    public static TableKind Nodes { get; } = new(new KeySection<GmnsNode>(() => new(""))
        .Required("node_id", n => n.Id, "What links call the node.")
        .Optional("name", n => n.Name, "A name for reports.")
        .Optional("x_coord", n => n.X, "Longitude or easting.")
        .Optional("y_coord", n => n.Y, "Latitude or northing.")
        .RareColumn("node_type", n => n.Type, "What it represents.")
        .RareColumn("zone_id", n => n.Zone, "The zone that it is in."));

    public static TableKind Links { get; } = new(new KeySection<GmnsLink>(() => new("", ""))
        .Required("from_node_id", l => l.From, "The node at the link's start.", new ReferenceKind())
        .Required("to_node_id", l => l.To, "The node at the link's end.", new ReferenceKind())
        .Optional("directed", l => l.Directed, "Whether the link is one-way.", new BooleanKind())
        .Optional("length", l => l.Length, "Its length.")
        .Optional("lanes", l => l.Lanes, "Its lanes in the direction of travel.")
        .Optional("free_speed", l => l.FreeSpeed, "Its free speed.")
        .Optional("allowed_uses", l => l.AllowedUses, "Who may use it.")
        .RareColumn("facility_type", l => l.FacilityType, "What kind of way it is.")
        .RareColumn("geometry", l => l.Geometry, "Its shape, as WKT.")
        .RareColumn("geometry_id", l => l.GeometryId, "Its shape in geometry.csv."));

    public static TableKind Geometries { get; } = new(new KeySection<GmnsGeometry>(() => new(""))
        .Required("geometry_id", g => g.Id, "What links call the shape.")
        .Optional("geometry", g => g.Wkt, "The shape, as WKT."));

    public static TableKind UseGroups { get; } = new(new KeySection<GmnsUseGroup>(() => new("", ""))
        .Required("use_group", g => g.Name, "What links call the group.")
        .Required("uses", g => g.Uses, "Its uses."));
}

internal sealed record GmnsConfig(
    string? LongLength = null, string? ShortLength = null, string? Speed = null, string? Crs = null);

internal sealed record GmnsNode(
    string Id, string? Name = null, double? X = null, double? Y = null, string? Type = null, string? Zone = null);

internal sealed record GmnsGeometry(string Id, string? Wkt = null);

internal sealed record GmnsUseGroup(string Name, string Uses);

internal sealed record GmnsLink(string From, string To)
{
    public bool? Directed { get; init; }

    public double? Length { get; init; }

    public int? Lanes { get; init; }

    public double? FreeSpeed { get; init; }

    public string? AllowedUses { get; init; }

    public string? FacilityType { get; init; }

    public string? Geometry { get; init; }

    public string? GeometryId { get; init; }
}
