using Layby.Files.Binding;
using Layby.Files.Tables.Cells;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables.Columns;

/// <summary>Where a table starts: at its header or, if it has none, at its first row of data.</summary>
/// <param name="Index">Which of the grid's rows that is.</param>
/// <param name="IsData">Whether the table has no header.</param>
/// <param name="Matches">How many of the expected headings the row has.</param>
/// <param name="IsGuess">Whether nothing shows that the row is a header, and not data.</param>
internal sealed record HeaderPosition(int Index, bool IsData, int Matches, bool IsGuess = false)
{
    /// <summary>The first row with the most expected headings, unless a setting says where it is.</summary>
    public static HeaderPosition Find(CellGrid grid, IReadOnlyList<TableColumn> expected, KnownIds ids)
    {
        GridRow[] top = [.. grid.Rows.Take(CellGrid.MaxTitleRows)];
        TableColumn[] distinct = [.. expected.DistinctBy(column => TableHeader.Fold(column.Heading))];
        int[] matches = [.. top.Select(row => TableColumn.CountAmong(distinct, row))];
        if (grid.HeaderLine is { } line)
        {
            int given = Math.Max(0, Array.FindIndex(top, row => row.Location.Line >= line));
            return new HeaderPosition(given, IsData: line == 0, line == 0 ? 0 : matches[given]);
        }

        if (matches.Max() > 0)
        {
            return new HeaderPosition(Array.IndexOf(matches, matches.Max()), IsData: false, matches.Max());
        }

        (TableColumn Column, int At)[] positional =
        [
            .. from column in expected
               let at = TableColumn.Position(column.Heading)
               where at is not null
               select (column, at.Value),
        ];
        bool IsValue(GridRow row, TableColumn column, int at) =>
            CellValues.IsValue(row[at]) || (column.Key.Kind is ReferenceKind && ids.Find(row[at]) is not null);
        bool IsData(GridRow row) => positional.Any(p => IsValue(row, p.Column, p.At));

        // Where nothing matches, the table starts at the first row that is mostly filled, or has all that a record needs.
        int maxFilled = top.Max(row => row.Filled);
        int index = Array.FindIndex(top, row => 2 * row.Filled > maxFilled
            || (IsData(row) && positional.All(p => !string.IsNullOrWhiteSpace(row[p.At]))));
        index = Math.Max(0, index);
        bool isAboveValues = positional.Any(p => top[index][p.At] is var cell && cell.Any(char.IsLetter) && !IsMissingValue(cell)
            && top.Skip(index + 1).Any(row => IsValue(row, p.Column, p.At)));
        bool isData = IsData(top[index]);
        return new HeaderPosition(index, isData, 0, IsGuess: positional.Length > 0 && !isData && !isAboveValues);
    }

    private static bool IsMissingValue(string cell) =>
        Spelling.Fold(cell) is "na" or "nan" or "null" or "none" or "unknown" or "tbd";
}
