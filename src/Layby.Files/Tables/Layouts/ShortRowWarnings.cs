using Layby.Files.Tables.Cells;
using Layby.Formatting;

namespace Layby.Files.Tables.Layouts;

/// <summary>Warns of a row of text that was truncated, but not of one that only omits empty cells at its end.</summary>
internal static class ShortRowWarnings
{
    /// <summary>With fewer full rows, the absence of empty cells is not evidence of truncation.</summary>
    private const int MinFullRows = 2;

    /// <param name="grid">The whole table.</param>
    /// <param name="header">Its headings.</param>
    /// <param name="rows">Its rows of data.</param>
    /// <param name="isValue">Whether a row's cell in a column would be read as a value.</param>
    public static IEnumerable<Fault> Warnings(
        CellGrid grid, GridRow header, IReadOnlyList<GridRow> rows, Func<GridRow, int, bool> isValue)
    {
        if (grid.EndsWithLineBreak is not { } endsWithLineBreak || rows.Count < 2)
        {
            return [];
        }

        // Where over a tenth of the rows stop early, that is how the file is written.
        int headings = Array.FindLastIndex(header.Cells, cell => !IsEmpty(cell)) + 1;
        int usualWidth = Math.Min(headings, rows.Select(row => row.Cells.Length).Order().ElementAt(Math.Max(1, rows.Count / 10)));
        ILookup<bool, GridRow> isShort = rows.ToLookup(row => row.Cells.Length < usualWidth);
        GridRow[] shorter = [.. isShort[true]], full = [.. isShort[false]];
        bool keepsEmptyCells = full.Any(row => IsEmpty(row.Cells[^1]));
        return shorter.Where(row => EndsMidLine(row) || LacksValues(row)).TakeLast(1).Select(row => row.Location.Fault(
            $"This row has {Wording.Count(row.Cells.Length, "cell")} where the header has {headings} "
            + "and the other rows have more, so the file may be cut off.",
            "Compare it with its source. If the missing cells are meant to be empty, write their separators."));

        bool EndsMidLine(GridRow row) => !endsWithLineBreak && ReferenceEquals(row, grid.Rows[^1])
            && (keepsEmptyCells || shorter.Count(other => other.Cells.Length <= row.Cells.Length) == 1);

        bool LacksValues(GridRow row) => Enumerable.Range(0, usualWidth).Skip(row.Cells.Length).Any(i => isValue(row, i))
            && (keepsEmptyCells || (shorter.Length == 1 && full.Length >= MinFullRows && full.All(IsFilled)));

        bool IsFilled(GridRow row) => Enumerable.Range(0, usualWidth).All(i => !IsEmpty(row[i]) || !isValue(row, i));
    }

    private static bool IsEmpty(string cell) => string.IsNullOrWhiteSpace(cell);
}
