namespace Layby.Files.Tables.Cells;

/// <summary>Tells a row whose cells have shifted, because a value holds the separator.</summary>
internal sealed class RowWidthCheck(GridRow header, IEnumerable<GridRow> rows)
{
    /// <summary>Some programs end every row but the header with a separator.</summary>
    private readonly int usual = Math.Max(header.Cells.Length, rows.Min(row => (int?)row.Cells.Length) ?? 0);

    public Fault? Overflow(GridRow row) =>
        row.Exact is not null || row.Cells.Length <= header.Cells.Length
        || (row.Cells.Length <= usual && row.Cells.Skip(header.Cells.Length).All(string.IsNullOrWhiteSpace))
            ? null
            : row.Location.Fault(
                $"This row has {row.Cells.Length} cells, but the header has {header.Cells.Length}.",
                "Remove any spare separator, and put a value that holds one, such as \"1,5\", in double quotes.");
}
