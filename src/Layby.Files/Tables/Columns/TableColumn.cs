using System.Globalization;
using System.Text.RegularExpressions;
using Layby.Files.Binding;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;

namespace Layby.Files.Tables.Columns;

/// <summary>A key as a table's column. One within a section is named as in soc.mean.</summary>
internal sealed partial record TableColumn(string Name, KeyDefinition Key, string Heading)
{
    private static readonly Dictionary<string, string[]> Synonyms = new()
    {
        ["km"] = ["chainage", "length km", "miles", "mile", "mi", "milepost", "postmile", "length mi", "length miles"],
        ["speed_kmh"] = ["speed mph", "mph"],
        ["lat"] = ["latitude"],
        ["lon"] = ["longitude", "longtitude", "lng", "long"],
        ["origin"] = ["orig taz", "o zone id", "o node id"],
        ["destination"] = ["dest taz", "d zone id", "d node id"],
        ["trips"] = ["total", "volume"],
    };

    public bool IsRenamed { get; init; }

    /// <summary>Its index in the file; null if the file does not have it.</summary>
    public int? Index { get; init; }

    /// <summary>Converts its numbers to the key's unit.</summary>
    public UnitConversion Conversion { get; init; } = UnitConversion.None;

    /// <summary>The unit in its heading; null where it holds no numbers, or a setting gives their unit.</summary>
    public HeadingUnit? Unit { get; init; }

    public bool MustExist => Key.IsRequired || IsRenamed;

    /// <summary>The headings that match it, the best first.</summary>
    public IEnumerable<string> Headings => IsRenamed ? [Heading] : [Heading, .. Synonyms.GetValueOrDefault(Name, [])];

    public static TableColumn[] Of(KeySection row, TableSource source, string parent = "") =>
    [
        .. row.Keys.SelectMany(key =>
        {
            string name = KeySection.Join(parent, key.Name);
            NamedValues? renamed = source.Columns.FirstOrDefault(pair => pair.Name == name);
            return key.Kind is KeySection inner
                ? Of(inner, source, name).Select(c => key.IsRequired ? c : c with { Key = c.Key with { IsRequired = false } })
                : [new TableColumn(name, key, renamed?.Values[0] ?? name) { IsRenamed = renamed is not null }];
        }),
    ];

    /// <summary>The index that "column 4" or "column D" means.</summary>
    public static int? Position(string heading) => Positional().Match(heading).Groups[1].Value.ToUpperInvariant() switch
    {
        "" => null,
        [<= '9', ..] digits => int.Parse(digits, CultureInfo.InvariantCulture) - 1,
        var letters => SheetRange.ColumnIndex(letters),
    };

    /// <summary>How many of the columns the row has a heading for.</summary>
    public static int CountAmong(IEnumerable<TableColumn> columns, GridRow row)
    {
        HashSet<string> cells = [.. row.Cells.Select(TableHeader.Fold)];
        return columns.Count(column => column.Headings.Any(heading => cells.Contains(TableHeader.Fold(heading))));
    }

    public bool IsAmong(GridRow row) => CountAmong([this], row) > 0;

    /// <summary>The table's setting decides the unit, and else the column's heading does.</summary>
    public TableColumn At(int index, string heading, TableSource source)
    {
        UnitConversion? fromSetting = (Key.Kind as NumberKind)?.Quantity switch
        {
            Quantity.Length when source.LengthUnit is { } length => new(RoadUnits.Km(length)),
            Quantity.Speed when source.SpeedUnit is { } speed => new(RoadUnits.Kmh(speed)),
            _ => null,
        };
        HeadingUnit? unit = fromSetting is null && Key.Kind is NumberKind ? new HeadingUnit(heading, Name) : null;
        return this with { Index = index, Unit = unit, Conversion = fromSetting ?? unit?.Conversion ?? UnitConversion.None };
    }

    [GeneratedRegex("^[Cc]olumn ([1-9][0-9]{0,4}|[A-Za-z]{1,3})$")]
    private static partial Regex Positional();
}
