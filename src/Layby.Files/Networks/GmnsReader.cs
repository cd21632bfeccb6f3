using System.Globalization;
using Layby.Files.Documents;
using Layby.Files.Tables;
using Layby.Files.Tables.Settings;
using Layby.Formatting;
using Layby.Validation;

namespace Layby.Files.Networks;

/// <summary>Reads a GMNS folder as the rows of <c>road.nodes</c> and <c>road.links</c>, each placed at its own line.</summary>
internal sealed class GmnsReader(GmnsSource source, SourceLocation namedAt, ReadContext reading)
{
    private const string Key = "road.gmns";
    private const string CarUses = "To say which uses are cars, give road.gmns car_uses.";

    /// <summary>Tables that can change routes or times, but that Layby does not read.</summary>
    private static readonly string[] Unread = ["movement.csv", "link_tod.csv", "segment.csv"];

    /// <summary>Both are unreadable if either is, with the faults reported.</summary>
    public static (InputNode Nodes, InputNode Links) Read(InputNode setting, ReadContext reading)
    {
        int before = reading.Faults.Count;
        GmnsSource source = (GmnsSource)GmnsSource.Keys.Bind(GmnsKind.ToLongForm(setting), Key, reading);
        try
        {
            if (reading.Faults.Count == before && new GmnsReader(source, setting.Location, reading).Read() is { } network)
            {
                return network;
            }
        }
        catch (InputException e)
        {
            reading.Faults.AddRange(e.Faults);
        }

        return (new ErrorNode(setting.Location), new ErrorNode(setting.Location));
    }

    private static MappingNode Row(SourceLocation place, params (string Name, object? Value)[] cells) => MappingNode.Row(
        place,
        from cell in cells
        where cell.Value is not null
        select (cell.Name, Convert.ToString(cell.Value, CultureInfo.InvariantCulture)!));

    private (InputNode, InputNode)? Read()
    {
        int before = reading.Faults.Count;
        (GmnsConfig Row, SourceLocation Place)[] config = Optional<GmnsConfig>("config.csv", GmnsTables.Config);
        (GmnsNode Row, SourceLocation Place)[] nodes = Table<GmnsNode>("node.csv", GmnsTables.Nodes);
        Array.ForEach(nodes, node => reading.Ids.Add(node.Row.Id));
        (GmnsLink Row, SourceLocation Place)[] all = Table<GmnsLink>("link.csv", GmnsTables.Links);
        GmnsAllowedUses uses = new(Optional<GmnsUseGroup>("use_group.csv", GmnsTables.UseGroups).Select(g => g.Row), source.CarUses);
        all = WithGeometries(all);
        if (reading.Faults.Count > before)
        {
            return null;
        }

        bool IsOpen(GmnsLink link) => link.Lanes != 0 && link.From != link.To && !uses.IsClosed(link);
        (GmnsLink Row, SourceLocation Place)[] links = Array.FindAll(all, link => IsOpen(link.Row));
        if (nodes.Length == 0 || links.Length == 0)
        {
            throw new SourceLocation(PathOf(nodes.Length == 0 ? "node.csv" : "link.csv"))
                .Refuse(
                    $"There are no {(nodes.Length == 0 ? "nodes" : "links that cars can use")}.", $"Check the export. {CarUses}");
        }

        Warn(all, link => !IsOpen(link), "left out, as loops or closed to cars", $"Check lanes and allowed_uses. {CarUses}");
        string unknown =
            Spelling.List(links.Select(link => link.Row.AllowedUses).Where(u => uses.TakesCars(u) is null).Distinct()!);
        Warn(links, link => uses.TakesCars(link.AllowedUses) is null, $"taken as open to cars, with the uses {unknown}", CarUses);
        Warn(
            links, link => link.Directed is null, "taken as one-way, since directed is empty", "Write false for a two-way link.");
        WarnIfUnused("length_unit", source.LengthUnit is not null && links.All(link => link.Row.Length is null), "length");
        WarnIfUnused(
            "speed_unit", source.SpeedUnit is not null && links.All(link => link.Row.FreeSpeed is not > 0), "free_speed");
        (GmnsConfig settings, SourceLocation configured) = config is [var first, ..] ? first : (new GmnsConfig(), namedAt);
        GmnsUnits scale = new(source, settings, configured, [.. nodes.Select(node => node.Row)], reading);
        scale.CompareLengths([.. links.Select(link => link.Row)], new SourceLocation(PathOf("link.csv")), reading);
        Report(links);
        ZoneNodeMap? zones = ZoneNodeMap.Of(
            [.. nodes.Select(node => node.Row)], [.. links.SelectMany(l => new[] { l.Row.From, l.Row.To })], source.TripsBetween);
        if (zones is null && source.TripsBetween != TripEnds.Nodes && File.Exists(PathOf("zone.csv")))
        {
            reading.Warnings.Add(namedAt.Fault(
                "The network has a zone.csv, but no node has a zone_id, so trips are read as running between nodes.",
                "Give each zone's node its zone_id or, if they do, give road.gmns trips_between: nodes."));
        }

        reading.ZonesToNodes = zones is null ? null : zones.Place;
        zones?.Ids.Where(id => reading.Ids.Find(id) is null).ToList().ForEach(reading.Ids.Add);
        IEnumerable<InputNode> nodeRows = nodes.Select(n => Row(
            n.Place,
            ("id", n.Row.Id),
            ("name", n.Row.Name),
            ("lat", scale.Coordinates.Degrees(n.Row.X, n.Row.Y).Lat),
            ("lon", scale.Coordinates.Degrees(n.Row.X, n.Row.Y).Lon)));
        return (
            new SequenceNode(new SourceLocation(PathOf("node.csv")), [.. nodeRows]),
            new SequenceNode(new SourceLocation(PathOf("link.csv")), [.. links.SelectMany(link => Directions(link.Row, link.Place, scale))]));
    }

    /// <summary>Only a link with no length needs its shape.</summary>
    private (GmnsLink Row, SourceLocation Place)[] WithGeometries((GmnsLink Row, SourceLocation Place)[] links)
    {
        static bool Needs(GmnsLink link) => link is { Length: null, Geometry: null, GeometryId: not null };
        ILookup<string, string?> shapes =
            (links.Any(link => Needs(link.Row)) ? Optional<GmnsGeometry>("geometry.csv", GmnsTables.Geometries) : [])
            .ToLookup(shape => shape.Row.Id, shape => shape.Row.Wkt);
        return Array.ConvertAll(links, link =>
            Needs(link.Row) ? (link.Row with { Geometry = shapes[link.Row.GeometryId!].FirstOrDefault() }, link.Place) : link);
    }

    private void Report((GmnsLink Row, SourceLocation Place)[] links)
    {
        if (Array.FindAll(links, link => link.Row.Length is null) is [var first, ..] measured)
        {
            reading.Note(first.Place, "With no length given, the geometry or else the straight line is used on "
                + $"{Wording.Count(measured.Length, "link")}"
                + $"{RepeatedFaults.Lines(measured.Select(link => link.Place.Line))}.");
        }

        if (Array.FindAll(Unread, name => File.Exists(PathOf(name))) is [_, ..] unread)
        {
            reading.Warnings.Add(namedAt.Fault(
                $"Layby does not read {Wording.List(unread)}: "
                + "every turn is allowed, and a link is the same all along and all day.",
                "If that matters on a main road, change link.csv to suit."));
        }
    }

    private static InputNode[] Directions(GmnsLink link, SourceLocation place, GmnsUnits scale)
    {
        if (scale.Km(link) is not { } km)
        {
            return [new ErrorNode(place, place.Fault("length is empty, and the ends have no coordinates.", "Give it."))];
        }

        MappingNode Way(string from, string to) => Row(
            place,
            ("from", from),
            ("to", to),
            ("km", km == 0 ? NetworkCheck.ConnectorKm : km),
            ("lanes", link.Lanes),
            ("speed_kmh", scale.Kmh(link)));
        return link.Directed == false ? [Way(link.From, link.To), Way(link.To, link.From)] : [Way(link.From, link.To)];
    }

    private void Warn((GmnsLink Row, SourceLocation Place)[] links, Func<GmnsLink, bool> test, string outcome, string remedy)
    {
        if (Array.FindAll(links, link => test(link.Row)) is [var first, ..] found)
        {
            string subject = found.Length == 1 ? "This link is" : $"This link and {Spelling.Number(found.Length - 1)} more are";
            reading.Warnings.Add(first.Place.Fault($"{subject} {outcome}.", remedy));
        }
    }

    private void WarnIfUnused(string setting, bool isUnused, string column) => reading.Warnings.AddRange(
        UnusedKey.If(isUnused, $"{Key}.{setting}", $"no link has a {column}", "Remove it.")
            .Select(unused => namedAt.Fault(unused.Warning)));

    private string PathOf(string name) =>
        Path.Combine(reading.Folder, source.Folder.Replace('\\', Path.DirectorySeparatorChar), name);

    private (T Row, SourceLocation Place)[] Optional<T>(string name, TableKind table) =>
        File.Exists(PathOf(name)) ? Table<T>(name, table) : [];

    private (T Row, SourceLocation Place)[] Table<T>(string name, TableKind table)
    {
        TableSource file = new() { File = PathOf(name), HasSettings = false, Missing = ["NaN"] };
        SequenceNode rows = TableReader.FromBytes(InputFile.Read(file.File, namedAt, reading), file, table, reading);
        return rows.Items.Count > NetworkCheck.MostLinks
            ? throw rows.Location.Refuse(
                $"This table has {rows.Items.Count} rows.",
                $"Layby takes at most {NetworkCheck.MostNodes} nodes and {NetworkCheck.MostLinks} links: keep the main roads.")
            : [.. rows.Items.Select((row, i) => ((T)table.Row.Bind(row, $"{Key}[{i}]", reading), row.Location))];
    }
}
