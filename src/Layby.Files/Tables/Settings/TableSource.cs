using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Text;

namespace Layby.Files.Tables.Settings;

/// <summary>The file that holds a table, and how to read it.</summary>
internal sealed record TableSource
{
    private static readonly Dictionary<string, string[]> Synonyms = new()
    {
        ["interchanges"] = ["junction", "exit", "gate"],
        ["sites"] = ["service", "rest", "station", "charger"],
        ["links"] = ["edge"],
        ["od"] = ["trip", "demand", "matrix"],
    };

    public static KeySection Keys { get; } = new KeySection<TableSource>(() => new())
        .Required("file", t => t.File, "The path of the table, relative to the scenario.")
        .Optional("sheet", t => t.Sheet, "The sheet of a workbook.")
        .Optional("records", t => t.Records, "The key in a JSON file that holds the list of records.")
        .Optional("cells", t => t.Cells, "The cells that hold the table, as in D2:E40.", new SheetRangeKind())
        .Optional("header", t => t.HeaderLine, "The line of the header, or none.", new HeaderLineKind())
        .Optional("columns", t => t.Columns, "The file's heading for each key that it names differently.", new NamedValuesKind())
        .Optional("where", t => t.Where, "Keeps only the rows with these values under these headings.", new NamedValuesKind())
        .Optional("values", t => t.Values, "What the file's codes mean, under each key.", new CodeMeaningsKind())
        .Optional("missing", t => t.Missing, "What the file writes where it has no value.", new TextListKind())
        .Optional("encoding", t => t.Encoding, "The encoding of a file that is not Unicode.")
        .Optional("decimal", t => t.Decimal, "The decimal mark: point or comma.", new DecimalMarkKind())
        .Optional("dates", t => t.Dates, "Which comes first in a date such as 03/04/2024.")
        .Optional("length_unit", t => t.LengthUnit, "The unit of the column that gives km.", new LengthUnitKind())
        .Optional("speed_unit", t => t.SpeedUnit, "The unit of the column that gives speed_kmh.")
        .Optional("matrix", t => t.Matrix, "The matrix of an OMX file.")
        .Optional("lookup", t => t.Lookup, "The lookup of an OMX file that holds the zones' ids.", new TextListKind())
        .Optional("rows", t => t.Rows, "Whether the rows of a matrix are origins or destinations.")
        .Optional("mean_over", t => t.MeanOver, "The column of dates over which to take the mean, or none.", new TextListKind())
        .Optional("hours_across", t => t.HoursAcross, "The columns that hold a day's hours, or none.", new HourColumnsValueKind())
        .Optional("hours", t => t.Hours, "The matrix, sheet or column that holds each hour's trips.", new NamedValuesKind());

    public string File { get; init; } = "";

    public IReadOnlyList<NamedValues> Columns { get; init; } = [];

    public IReadOnlyList<NamedValues> Where { get; init; } = [];

    public IReadOnlyList<CodeMeanings> Values { get; init; } = [];

    public IReadOnlyList<string> Missing { get; init; } = [];

    public string? Encoding { get; init; }

    public char? Decimal { get; init; }

    public string? Sheet { get; init; }

    public DateOrder? Dates { get; init; }

    public LengthUnit? LengthUnit { get; init; }

    public SpeedUnit? SpeedUnit { get; init; }

    public string? Matrix { get; init; }

    /// <summary>One for both ends of a trip, or one for each.</summary>
    public IReadOnlyList<string> Lookup { get; init; } = [];

    public string? Records { get; init; }

    public SheetRange? Cells { get; init; }

    /// <summary>0 for none.</summary>
    public int? HeaderLine { get; init; }

    public MatrixRows? Rows { get; init; }

    public IReadOnlyList<string> MeanOver { get; init; } = [];

    public SheetRange? HoursAcross { get; init; }

    /// <summary>The table's name, such as sites. A title or a sheet may have the same name.</summary>
    public string Name { get; init; } = "the table";

    public IReadOnlyList<NamedValues> Hours { get; init; } = [];

    /// <summary>False for a plan, which has nowhere to write settings, so that no remedy names one.</summary>
    public bool HasSettings { get; init; } = true;

    /// <summary>A bare path is short for <c>{file: path}</c>.</summary>
    public static MappingNode ToLongForm(InputNode node) => MappingNode.FromShortForm(node, "file");

    /// <summary>Whether a title, or the name of a sheet or a key, names this table.</summary>
    public bool IsNamedBy(string title)
    {
        string[] words = [.. UnitWords.Split(title).Select(word => word.TrimEnd('s'))];
        return words.Contains(Name.TrimEnd('s')) || words.Intersect(Synonyms.GetValueOrDefault(Name, [])).Any();
    }

    /// <summary>How to write this table with a setting, as in <c>{file: sites.csv, header: none}</c>.</summary>
    public string Example(string setting) => $"{{file: {Path.GetFileName(File)}, {setting}}}";

    public string ColumnExample(string key, string heading) => Example($"columns: {{{key}: {heading}}}");

    /// <summary>A remedy that shows a setting, or the other remedy if the table cannot have settings.</summary>
    public string ChoiceRemedy(string setting, string value, string otherwise) =>
        HasSettings ? $"Say which, as in {Example($"{setting}: {value}")}." : otherwise;

    internal sealed class DecimalMarkKind : ValueKind
    {
        public override string Expected => "point or comma";

        public override object Placeholder => '.';

        protected override object? Read(InputNode node, string key, ReadContext context) =>
            (node as ScalarNode)?.Text.ToUpperInvariant() switch
            {
                "POINT" or "DOT" or "." => '.',
                "COMMA" or "," => ',',
                _ => null,
            };
    }
}
