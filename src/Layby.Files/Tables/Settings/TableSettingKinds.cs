using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Text;

namespace Layby.Files.Tables.Settings;

/// <summary>What runs down the first column of a matrix.</summary>
internal enum MatrixRows
{
    Origins,
    Destinations,
}

internal sealed class SheetRangeKind : ValueKind
{
    public override string Expected => "a range of cells, as in D2:E40 or D:E";

    public override object Placeholder => new SheetRange(0, 0);

    protected override object? Read(InputNode node, string key, ReadContext context) =>
        node is ScalarNode s ? SheetRange.Parse(s.Text) : null;
}

/// <summary>The line of a table's header, or 0 for none.</summary>
internal sealed class HeaderLineKind : ValueKind
{
    public override string Expected => "the number of the header's line, or none";

    public override object Placeholder => 0;

    protected override object? Read(InputNode node, string key, ReadContext context) =>
        InputText.Normalise((node as ScalarNode)?.Text ?? "").ToUpperInvariant() switch
        {
            "NONE" or "NO" or "FALSE" => 0,
            "YES" or "TRUE" => 1,
            var text => NumberKind.Parse(text) is >= 0 and <= 1e9 and { } line && double.IsInteger(line) ? (int)line : null,
        };
}

/// <summary>The columns that hold the periods of a day.</summary>
internal sealed class HourColumnsValueKind : ValueKind
{
    /// <summary>No columns hold periods.</summary>
    public static SheetRange None { get; } = new(0, -1);

    public override string Expected => "a range of columns, as in C:Z, or none";

    public override object Placeholder => None;

    protected override object? Read(InputNode node, string key, ReadContext context) =>
        node is not ScalarNode s ? null : InputText.AreEqual(s.Text, "none") ? None : SheetRange.Parse(s.Text);
}

/// <summary>The meanings of the codes in one key's column.</summary>
internal sealed record CodeMeanings(string Key, SourceLocation Location, IReadOnlyList<NamedValues> Meanings);

internal sealed class CodeMeaningsKind : ValueKind
{
    public override string Expected => "codes for each key, as in {direction: {N: increasing, S: decreasing}}";

    public override object Placeholder => Array.Empty<CodeMeanings>();

    protected override object? Read(InputNode node, string key, ReadContext context)
    {
        NamedValues[] Meanings(MappingEntry entry) =>
            (NamedValues[])new NamedValuesKind().Bind(entry.Value, $"{key}.{entry.Name}", context);
        return (node as MappingNode)?.Entries.Select(e => new CodeMeanings(e.Name, e.Location, Meanings(e))).ToArray();
    }
}
