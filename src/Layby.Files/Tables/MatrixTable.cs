using Layby.Checks;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Files.Text;

namespace Layby.Files.Tables;

/// <summary>Reads a grid with ids down its first column and across its header, as a row for each cell that is not zero.</summary>
internal static class MatrixTable
{
    private const int MostMargin = 10;
    private const string CheckEnd = "Check that nothing was cut off.";

    /// <summary>Null where the grid is no matrix.</summary>
    public static Sequence? Read(Grid grid, TableSource source, Section row, Reading reading)
    {
        // The matrix may stand to the right of empty columns, and of a column of hours.
        int left = Enumerable.Range(0, MostMargin)
            .FirstOrDefault(i => 2 * grid.Rows.Count(r => !string.IsNullOrWhiteSpace(r[i])) >= grid.Rows.Count - 1);
        bool byHour = grid.Rows.Take(Grid.MostTitleRows).Any(r => Header.Fold(r[left]) == "hour");
        left += byHour ? 1 : 0;
        HashSet<string> down = new(grid.Rows.Select(r => Typed.Clean(r[left])), StringComparer.OrdinalIgnoreCase);
        int top = grid.Rows.Take(Grid.MostTitleRows).ToList().FindIndex(r => IsHeader(r, left, down, reading.Ids));
        if (top < 0 || reading.Ids.Find(grid.Rows[top][left]) is not null)
        {
            // An id in the corner makes it the first row of a list under headings that we do not know.
            return null;
        }

        GridRow header = grid.Rows[top];
        GridRow[] rows =
        [
            .. grid.Rows.Skip(top + 1)
                .Where(r => !Totals.IsLabel(r[left], reading.Ids) && !(byHour && r.Cells.SequenceEqual(header.Cells))),
        ];
        CellNumbers numbers =
            new(rows.SelectMany(r => Enumerable.Range(0, r.Cells.Length).Skip(left + 1).Select(r.At)), grid, source);
        HashSet<int> numeric =
            [.. rows.SelectMany(r => r.Cells.Index()).Where(cell => cell.Item.Any(char.IsDigit)).Select(cell => cell.Index)];

        // A column that is no place and holds no number is somebody's notes.
        int[] across =
        [
            .. Enumerable.Range(left + 1, header.Cells.Length - left - 1)
                .Where(i => !Totals.IsLabel(header[i], reading.Ids))
                .Where(i => numeric.Contains(i) || reading.Ids.Find(header[i]) is not null),
        ];
        RowWidth width = new(header, rows);
        List<(GridRow Line, int Column)> cells = [];
        foreach (GridRow line in rows)
        {
            IEnumerable<int> filled = width.Overflow(line) is not null ? [0] : across.TakeWhile(i => i < line.Cells.Length)
                .Where(i => !string.IsNullOrWhiteSpace(line[i]) && numbers.Value(line.At(i)) != 0)
                .Where(i => !Recoding.IsMissing(line[i], source));
            cells.AddRange(filled.Select(i => (line, i)));
            if (cells.Count > Grid.MostRows)
            {
                throw Grid.TooLong(line.Place);
            }
        }

        // Trips from a place to itself are often left empty, and the last row then ends a cell early.
        bool IsDiagonal(GridRow line, int i) => Typed.Same(line[left], header[i]);
        Lazy<bool> hasDiagonal = new(() => rows.Any(r => across.Any(i => !string.IsNullOrWhiteSpace(r[i]) && IsDiagonal(r, i))));
        reading.Warnings.AddRange(ShortRows.Warnings(
            grid, header, rows, (line, i) => Array.BinarySearch(across, i) >= 0 && (hasDiagonal.Value || !IsDiagonal(line, i))));
        reading.Warnings.AddRange(byHour ? ShortLastHour(rows, left - 1) : []);
        WarnUnlessSquare(
            header.Place, [.. rows.Select(r => Typed.Clean(r[left]))], [.. across.Select(i => Typed.Clean(header[i]))], reading);
        return new Sequence(grid.Place, new LazyRows(cells.Count, index => Record(cells[index].Line, cells[index].Column)));

        Node Record(GridRow line, int i)
        {
            if (i == 0)
            {
                return new Unreadable(line.Place, width.Overflow(line));
            }

            Entry[] pair =
            [
                new(row.Keys[0].Name, line.Place, new Scalar(line.Place, line[left])),
                new(row.Keys[1].Name, header.Place, new Scalar(header.Place, header[i])),
                new(row.Keys[2].Name, line.Place, numbers.Read(line.At(i), line.Place, row.Keys[2])),
            ];
            return new Mapping(
                line.Place, byHour ? [.. pair, new("hour", line.Place, new Scalar(line.Place, line[left - 1]))] : pair);
        }
    }

    private static bool IsHeader(GridRow row, int left, HashSet<string> down, KnownIds ids)
    {
        string[] labels =
            [.. row.Cells.Skip(left + 1).Select(Typed.Clean).Where(cell => cell.Length > 0 && !Totals.IsLabel(cell, ids))];
        int known = labels.Count(label => down.Contains(label) || ids.Find(label) is not null);
        return labels.Length >= 2 && (2 * known > labels.Length || (known > 0 && string.IsNullOrWhiteSpace(row[left])));
    }

    /// <summary>The earlier hours name every origin, so a last matrix that lacks rows still looks square.</summary>
    private static IEnumerable<Fault> ShortLastHour(GridRow[] rows, int hourColumn) =>
        rows.CountBy(row => row[hourColumn]).Select(hour => hour.Value).ToArray() is [var first, .. var between, var last]
        && last < first && between.All(count => count == first)
            ? [rows[^1].Place.Fault($"The last hour has {last} of the {first} rows that the others have.", CheckEnd)]
            : [];

    private static void WarnUnlessSquare(Place place, string[] down, string[] across, Reading reading)
    {
        HashSet<string> odd = new(down, StringComparer.OrdinalIgnoreCase);
        odd.SymmetricExceptWith(across);
        odd.Remove("");
        if (odd.Count > 0)
        {
            reading.Warnings.Add(place.Fault(
                $"The matrix is not square: only a row or only a column is headed {Spelling.List(odd.Select(Spelling.Quote))}.",
                CheckEnd));
        }
    }
}
