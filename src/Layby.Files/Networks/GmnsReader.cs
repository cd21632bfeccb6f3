using System.Globalization;
using Layby.Files.Documents;
using Layby.Files.Tables;
using Layby.Files.Tables.Settings;
using Layby.Formatting;
using Layby.Validation;

namespace Layby.Files.Networks;

/// <summary>Reads a GMNS folder as the rows of <c>road.nodes</c> and <c>road.links</c>, with their files and lines.</summary>
internal sealed class GmnsReader(GmnsSource source, SourceLocation namedAt, ReadContext context)
{
    private const string Key = "road.gmns";
    private const string CarUsesRemedy = "To say which uses are cars, give road.gmns car_uses.";

    /// <summary>Tables that can change routes or times, but that Layby does not read.</summary>
    private static readonly string[] UnsupportedFiles = ["movement.csv", "link_tod.csv", "segment.csv"];

    /// <summary>If either cannot be read, both are error nodes and the errors are reported.</summary>
    public static (InputNode Nodes, InputNode Links) Read(InputNode setting, ReadContext context)
    {
        int before = context.Faults.Count;
        GmnsSource source = (GmnsSource)GmnsSource.Keys.Bind(GmnsKind.ToLongForm(setting), Key, context);
        try
        {
            if (context.Faults.Count == before && new GmnsReader(source, setting.Location, context).Read() is { } network)
            {
                return network;
            }
        }
        catch (InputException e)
        {
            context.Faults.AddRange(e.Faults);
        }

        return (new ErrorNode(setting.Location), new ErrorNode(setting.Location));
    }

    private static MappingNode Row(SourceLocation location, params (string Name, object? Value)[] cells) => MappingNode.Row(
        location,
        from cell in cells
        where cell.Value is not null
        select (cell.Name, Convert.ToString(cell.Value, CultureInfo.InvariantCulture)!));

    private (InputNode, InputNode)? Read()
    {
        int before = context.Faults.Count;
        Located<GmnsConfig>[] config = Optional<GmnsConfig>("config.csv", GmnsTables.Config);
        Located<GmnsNode>[] nodes = Table<GmnsNode>("node.csv", GmnsTables.Nodes);
        Array.ForEach(nodes, node => context.Ids.Add(node.Row.Id));
        Located<GmnsLink>[] all = Table<GmnsLink>("link.csv", GmnsTables.Links);
        GmnsAllowedUses uses =
            new(Optional<GmnsUseGroup>("use_group.csv", GmnsTables.UseGroups).Select(g => g.Row), source.CarUses);
        all = WithGeometries(all);
        if (context.Faults.Count > before)
        {
            return null;
        }

        bool IsOpen(GmnsLink link) => link.Lanes != 0 && link.From != link.To && !uses.IsClosed(link);
        Located<GmnsLink>[] links = Array.FindAll(all, link => IsOpen(link.Row));
        if (nodes.Length == 0 || links.Length == 0)
        {
            throw new SourceLocation(PathOf(nodes.Length == 0 ? "node.csv" : "link.csv"))
                .Refuse(
                    $"There are no {(nodes.Length == 0 ? "nodes" : "links that cars can use")}.",
                    $"Check the export. {CarUsesRemedy}");
        }

        Warn(
            all, link => !IsOpen(link), "left out, as loops or closed to cars", $"Check lanes and allowed_uses. {CarUsesRemedy}");
        string unknown =
            Spelling.List(links.Select(link => link.Row.AllowedUses).Where(u => uses.AllowsCars(u) is null).Distinct()!);
        Warn(
            links,
            link => uses.AllowsCars(link.AllowedUses) is null,
            $"treated as open to cars, with the uses {unknown}",
            CarUsesRemedy);
        Warn(
            links, link => link.Directed is null, "treated as one-way, since directed is empty",
            "Write false for a two-way link.");
        WarnIfUnused("length_unit", source.LengthUnit is not null && links.All(link => link.Row.Length is null), "length");
        WarnIfUnused(
            "speed_unit", source.SpeedUnit is not null && links.All(link => link.Row.FreeSpeed is not > 0), "free_speed");
        (GmnsConfig settings, SourceLocation configLocation) = config.FirstOrDefault(new Located<GmnsConfig>(new(), namedAt));
        GmnsUnits units = new(source, settings, configLocation, [.. nodes.Select(node => node.Row)], context);
        units.CompareLengths([.. links.Select(link => link.Row)], new SourceLocation(PathOf("link.csv")), context);
        Report(links);
        ZoneNodeMap? zones = ZoneNodeMap.Of(
            [.. nodes.Select(node => node.Row)], [.. links.SelectMany(l => new[] { l.Row.From, l.Row.To })], source.TripsBetween);
        if (zones is null && source.TripsBetween != TripEnds.Nodes && File.Exists(PathOf("zone.csv")))
        {
            context.Warnings.Add(namedAt.Fault(
                "The network has a zone.csv, but no node has a zone_id, so trips are read as running between nodes.",
                "Give each zone's node its zone_id or, if they do, give road.gmns trips_between: nodes."));
        }

        context.ZonesToNodes = zones is null ? null : zones.MoveTripsToNodes;
        zones?.Ids.Where(id => context.Ids.Find(id) is null).ToList().ForEach(context.Ids.Add);
        IEnumerable<InputNode> linkRows = links.SelectMany(link => Directions(link.Row, link.Location, units));
        IEnumerable<InputNode> nodeRows = nodes.Select(n => Row(
            n.Location,
            ("id", n.Row.Id),
            ("name", n.Row.Name),
            ("lat", units.Coordinates.Degrees(n.Row.X, n.Row.Y).Lat),
            ("lon", units.Coordinates.Degrees(n.Row.X, n.Row.Y).Lon)));
        return (
            new SequenceNode(new SourceLocation(PathOf("node.csv")), [.. nodeRows]),
            new SequenceNode(new SourceLocation(PathOf("link.csv")), [.. linkRows]));
    }

    /// <summary>Only a link with no length needs its shape.</summary>
    private Located<GmnsLink>[] WithGeometries(Located<GmnsLink>[] links)
    {
        static bool Needs(GmnsLink link) => link is { Length: null, Geometry: null, GeometryId: not null };
        ILookup<string, string?> shapes =
            (links.Any(link => Needs(link.Row)) ? Optional<GmnsGeometry>("geometry.csv", GmnsTables.Geometries) : [])
            .ToLookup(shape => shape.Row.Id, shape => shape.Row.Wkt);
        string? Shape(GmnsLink link) => shapes[link.GeometryId!].FirstOrDefault();
        return Array.ConvertAll(links, link =>
            Needs(link.Row) ? link with { Row = link.Row with { Geometry = Shape(link.Row) } } : link);
    }

    private void Report(Located<GmnsLink>[] links)
    {
        if (Array.FindAll(links, link => link.Row.Length is null) is [var first, ..] measured)
        {
            context.Note(first.Location, "With no length given, the geometry or else the straight line is used on "
                + $"{Wording.Count(measured.Length, "link")}"
                + $"{RepeatedFaults.Lines(measured.Select(link => link.Location.Line))}.");
        }

        if (Array.FindAll(UnsupportedFiles, name => File.Exists(PathOf(name))) is [_, ..] unsupported)
        {
            context.Warnings.Add(namedAt.Fault(
                $"Layby does not read {Wording.List(unsupported)}: "
                + "every turn is allowed, and a link is the same along its length and through the day.",
                "If that matters on a main road, allow for it in link.csv."));
        }
    }

    private static InputNode[] Directions(GmnsLink link, SourceLocation location, GmnsUnits units)
    {
        if (units.Km(link) is not { } km)
        {
            return [new ErrorNode(location, location.Fault("length is empty, and the ends have no coordinates.", "Give it."))];
        }

        MappingNode DirectedLink(string from, string to) => Row(
            location,
            ("from", from),
            ("to", to),
            ("km", km == 0 ? NetworkCheck.ConnectorKm : km),
            ("lanes", link.Lanes),
            ("speed_kmh", units.Kmh(link)));
        return link.Directed == false
            ? [DirectedLink(link.From, link.To), DirectedLink(link.To, link.From)]
            : [DirectedLink(link.From, link.To)];
    }

    private void Warn(Located<GmnsLink>[] links, Func<GmnsLink, bool> predicate, string outcome, string remedy)
    {
        if (Array.FindAll(links, link => predicate(link.Row)) is [var first, ..] found)
        {
            string subject = found.Length == 1 ? "This link is" : $"This link and {Spelling.Number(found.Length - 1)} more are";
            context.Warnings.Add(first.Location.Fault($"{subject} {outcome}.", remedy));
        }
    }

    private void WarnIfUnused(string setting, bool isUnused, string column) => context.Warnings.AddRange(
        UnusedKey.If(isUnused, $"{Key}.{setting}", $"no link has a {column}", "Remove it.")
            .Select(unused => namedAt.Fault(unused.Warning)));

    private string PathOf(string name) =>
        Path.Combine(context.Folder, source.Folder.Replace('\\', Path.DirectorySeparatorChar), name);

    private Located<T>[] Optional<T>(string name, TableKind table) =>
        File.Exists(PathOf(name)) ? Table<T>(name, table) : [];

    private Located<T>[] Table<T>(string name, TableKind table)
    {
        TableSource file = new() { File = PathOf(name), HasSettings = false, Missing = ["NaN"] };
        SequenceNode rows = TableReader.FromBytes(InputFile.Read(file.File, namedAt, context), file, table, context);
        return rows.Items.Count > NetworkCheck.MaxLinks
            ? throw rows.Location.Refuse(
                $"This table has {rows.Items.Count} rows.",
                $"Layby takes at most {NetworkCheck.MaxNodes} nodes and {NetworkCheck.MaxLinks} links: keep the main roads.")
            : [.. rows.Items.Select((row, i) => new Located<T>((T)table.Row.Bind(row, $"{Key}[{i}]", context), row.Location))];
    }

    private readonly record struct Located<T>(T Row, SourceLocation Location);
}
