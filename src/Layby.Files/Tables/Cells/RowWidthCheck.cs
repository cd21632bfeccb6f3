namespace Layby.Files.Tables.Cells;

/// <summary>Detects a row whose cells have shifted, because a value contains the separator.</summary>
internal sealed class RowWidthCheck(GridRow header, IEnumerable<GridRow> rows)
{
    /// <summary>Some programs end every row but the header with a separator.</summary>
    private readonly int usualWidth = Math.Max(header.Cells.Length, rows.Min(row => (int?)row.Cells.Length) ?? 0);

    public Fault? Overflow(GridRow row) =>
        row.IsNumeric is not null || row.Cells.Length <= header.Cells.Length
        || (row.Cells.Length <= usualWidth && row.Cells.Skip(header.Cells.Length).All(string.IsNullOrWhiteSpace))
            ? null
            : row.Location.Fault(
                $"This row has {row.Cells.Length} cells, but the header has {header.Cells.Length}.",
                "Remove any extra separator, and put a value that contains one, such as \"1,5\", in double quotes.");
}
