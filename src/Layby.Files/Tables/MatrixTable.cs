using Layby.Checks;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Files.Text;

namespace Layby.Files.Tables;

/// <summary>Reads a grid with ids down its first column and across its header, as a row for each cell that is not zero.</summary>
internal static class MatrixTable
{
    /// <summary>Null where the grid is no matrix.</summary>
    public static Sequence? Read(Grid grid, TableSource source, Section row, Reading reading)
    {
        HashSet<string> down = new(grid.Rows.Select(r => Typed.Clean(r[0])), StringComparer.OrdinalIgnoreCase);
        int top = grid.Rows.Take(Grid.MostTitleRows).ToList().FindIndex(r => IsHeader(r, down, reading.Ids));
        if (top < 0 || reading.Ids.Find(grid.Rows[top][0]) is not null)
        {
            // An id in the corner makes it the first row of a list under headings that we do not know.
            return null;
        }

        GridRow header = grid.Rows[top];
        GridRow[] rows = [.. grid.Rows.Skip(top + 1).Where(r => !Totals.IsLabel(r[0], reading.Ids))];
        CellNumbers numbers = new(rows.SelectMany(r => r.Cells.Skip(1)), grid, source);
        HashSet<int> numeric =
            [.. rows.SelectMany(r => r.Cells.Index()).Where(cell => cell.Item.Any(char.IsDigit)).Select(cell => cell.Index)];

        // A column that is no place and holds no number is somebody's notes.
        int[] across =
        [
            .. Enumerable.Range(1, header.Cells.Length - 1)
                .Where(i => !Totals.IsLabel(header[i], reading.Ids))
                .Where(i => numeric.Contains(i) || reading.Ids.Find(header[i]) is not null),
        ];
        RowWidth width = new(header, rows);
        List<Node> records = [];
        foreach (GridRow line in rows)
        {
            if (width.Overflow(line) is { } fault)
            {
                records.Add(new Unreadable(line.Place, fault));
                continue;
            }

            IEnumerable<int> filled =
                across.TakeWhile(i => i < line.Cells.Length).Where(i => !string.IsNullOrWhiteSpace(line[i]));
            foreach (int i in filled.Where(i => numbers.Value(line[i]) != 0))
            {
                records.Add(new Mapping(
                    line.Place,
                    [
                        new Entry(row.Keys[0].Name, line.Place, new Scalar(line.Place, line[0])),
                        new Entry(row.Keys[1].Name, header.Place, new Scalar(header.Place, header[i])),
                        new Entry(row.Keys[2].Name, line.Place, numbers.Read(line[i], line.Place, row.Keys[2])),
                    ]));
            }

            if (records.Count > Grid.MostRows)
            {
                throw Grid.TooLong(line.Place);
            }
        }

        WarnUnlessSquare(
            header.Place, [.. rows.Select(r => Typed.Clean(r[0]))], [.. across.Select(i => Typed.Clean(header[i]))], reading);
        return new Sequence(grid.Place, records);
    }

    private static bool IsHeader(GridRow row, HashSet<string> down, KnownIds ids)
    {
        string[] labels = [.. row.Cells.Skip(1).Select(Typed.Clean).Where(cell => cell.Length > 0 && !Totals.IsLabel(cell, ids))];
        int known = labels.Count(label => down.Contains(label) || ids.Find(label) is not null);
        return labels.Length >= 2 && (2 * known > labels.Length || (known > 0 && string.IsNullOrWhiteSpace(row[0])));
    }

    private static void WarnUnlessSquare(Place place, string[] down, string[] across, Reading reading)
    {
        HashSet<string> odd = new(down, StringComparer.OrdinalIgnoreCase);
        odd.SymmetricExceptWith(across);
        odd.Remove("");
        if (odd.Count > 0)
        {
            reading.Warnings.Add(place.Fault(
                $"The matrix is not square: only a row or only a column is headed {Spelling.List(odd.Select(Spelling.Quote))}.",
                "Check that nothing was cut off."));
        }
    }
}
