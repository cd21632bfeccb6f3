namespace Layby.Files.Exports;

/// <summary>A table of results. A cell is text, a number, a flag, a <see cref="FormattedNumber"/> or null.</summary>
internal sealed record Sheet(string Name, IReadOnlyList<SheetColumn> Columns, int Rows, int FrozenColumns)
{
    /// <summary>Leaves out the columns that are empty in every row.</summary>
    public static Sheet Of<T>(string name, IEnumerable<T> items, int frozenColumns, params IEnumerable<ColumnSource<T>> fields)
    {
        T[] rows = [.. items];
        IEnumerable<SheetColumn> columns = fields
            .Select(field => new SheetColumn(field.Heading, field.Format, [.. rows.Select(field.Value)]))
            .Where(column => column.Cells.Any(cell => cell is not (null or "")));
        return new Sheet(name, [.. columns], rows.Length, frozenColumns);
    }
}

internal sealed record SheetColumn(string Heading, string? Format, object?[] Cells);

/// <summary>How to get a column from each row's item.</summary>
internal sealed record ColumnSource<T>(string Heading, Func<T, object?> Value, string? Format = null)
{
    /// <summary>Its path in result.json, by which its confidence interval is found.</summary>
    public string Key { get; init; } = "";

    /// <summary>The same column, for rows that hold the item as a part.</summary>
    public ColumnSource<TRow> From<TRow>(Func<TRow, T> part) => new(Heading, row => Value(part(row)), Format);
}

/// <summary>A number with a format of its own, for a column that mixes units.</summary>
internal sealed record FormattedNumber(object Number, string? Format)
{
    public static object? Of(object? value, string? format) =>
        value is int or double ? new FormattedNumber(value, format) : value;
}

/// <summary>Spreadsheet number formats. They round what is seen, and never what is stored.</summary>
internal static class ExcelFormats
{
    public const string Whole = "#,##0", Tenths = "#,##0.0", Hundredths = "#,##0.00", Share = "0.0%", Plain = "0";
    public const string Change = "+#,##0.00;-#,##0.00;0.00";
}
