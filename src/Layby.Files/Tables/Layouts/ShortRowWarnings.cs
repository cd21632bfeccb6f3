using Layby.Files.Tables.Cells;

namespace Layby.Files.Tables.Layouts;

/// <summary>Tells a row of text that was cut off from one that only leaves out empty cells at its end.</summary>
internal static class ShortRowWarnings
{
    /// <summary>With fewer full rows, it says nothing that none has an empty cell.</summary>
    private const int LeastFullRows = 2;

    /// <param name="grid">The whole table.</param>
    /// <param name="header">Its headings.</param>
    /// <param name="rows">Its rows of data.</param>
    /// <param name="isValue">Whether a row's cell in a column would be read as a value.</param>
    public static IEnumerable<Fault> Warnings(
        CellGrid grid, GridRow header, IReadOnlyList<GridRow> rows, Func<GridRow, int, bool> isValue)
    {
        if (grid.EndsWithLineBreak is not { } isFinished || rows.Count < 2)
        {
            return [];
        }

        // Where over a tenth of the rows stop early, that is how the file is written.
        int headings = Array.FindLastIndex(header.Cells, cell => !IsEmpty(cell)) + 1;
        int usual = Math.Min(headings, rows.Select(row => row.Cells.Length).Order().ElementAt(Math.Max(1, rows.Count / 10)));
        ILookup<bool, GridRow> isShort = rows.ToLookup(row => row.Cells.Length < usual);
        GridRow[] shorter = [.. isShort[true]], full = [.. isShort[false]];
        bool keepsEmptyCells = full.Any(row => IsEmpty(row.Cells[^1]));
        return shorter.Where(row => EndsMidLine(row) || LacksValues(row)).TakeLast(1).Select(row => row.Location.Fault(
            $"This row has {Cells(row)} where the header has {headings} and the other rows have more, "
            + "so the file may be cut off.",
            "Check it against its source. If the missing cells are meant to be empty, write their separators."));

        bool EndsMidLine(GridRow row) => !isFinished && ReferenceEquals(row, grid.Rows[^1])
            && (keepsEmptyCells || shorter.Count(other => other.Cells.Length <= row.Cells.Length) == 1);

        bool LacksValues(GridRow row) => Enumerable.Range(0, usual).Skip(row.Cells.Length).Any(i => isValue(row, i))
            && (keepsEmptyCells || (shorter.Length == 1 && full.Length >= LeastFullRows && full.All(IsFilled)));

        bool IsFilled(GridRow row) => Enumerable.Range(0, usual).All(i => !IsEmpty(row[i]) || !isValue(row, i));
    }

    private static bool IsEmpty(string cell) => string.IsNullOrWhiteSpace(cell);

    private static string Cells(GridRow row) => row.Cells.Length == 1 ? "1 cell" : $"{row.Cells.Length} cells";
}
