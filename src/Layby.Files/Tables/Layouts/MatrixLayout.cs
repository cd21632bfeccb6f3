using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Columns;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables.Layouts;

/// <summary>Reads a grid with ids down its first column and across its header, as a row for each cell that is not zero.</summary>
internal static class MatrixLayout
{
    private const string TruncationRemedy = "Check that nothing was cut off.";

    /// <summary>Null where the grid is no matrix.</summary>
    public static SequenceNode? Read(CellGrid grid, TableSource source, KeySection row, ReadContext context)
    {
        grid = WithIds(grid, context);
        if (FindCorner(grid, context.Ids) is not var (top, left, byHour))
        {
            return null;
        }

        GridRow header = grid.Rows[top];
        GridRow[] rows =
        [
            .. grid.Rows.Skip(top + 1)
                .Where(r => !TotalLabels.IsLabel(r[left], context.Ids) && !(byHour && r.Cells.SequenceEqual(header.Cells)))
                .Where((r, i) => i > 0 || r.Filled > 1 || context.Ids.Find(r[left]) is not null),
        ];
        context.NoteLeftOut(
            [.. grid.Rows.Skip(top + 1).Where(r => TotalLabels.IsLabel(r[left], context.Ids)).Select(r => r.Location)],
            "as totals");
        CellNumberParser numbers =
            new(rows.SelectMany(r => Enumerable.Range(0, r.Cells.Length).Skip(left + 1).Select(r.At)), grid, source);
        HashSet<int> numeric =
            [.. rows.SelectMany(r => r.Cells.Index()).Where(cell => cell.Item.Any(char.IsDigit)).Select(cell => cell.Index)];

        // A column with no known id and no number holds notes.
        int[] across =
        [
            .. Enumerable.Range(left + 1, header.Cells.Length - left - 1)
                .Where(i => !TotalLabels.IsLabel(header[i], context.Ids))
                .Where(i => numeric.Contains(i) || context.Ids.Find(header[i]) is not null),
        ];
        UncomputedFormulas.Refuse(rows.Prepend(header), [left, .. across]);
        RowWidthCheck width = new(header, rows);
        List<(GridRow Line, int Column)> cells = [];
        foreach (GridRow line in rows)
        {
            IEnumerable<int> filled = width.Overflow(line) is not null ? [0] : across.TakeWhile(i => i < line.Cells.Length)
                .Where(i => !string.IsNullOrWhiteSpace(line[i]) && numbers.Value(line.At(i)) != 0)
                .Where(i => !CodeTranslation.IsMissing(line[i], source));
            cells.AddRange(filled.Select(i => (line, i)));
            if (cells.Count > CellGrid.MaxRows)
            {
                throw CellGrid.TooLong(line.Location);
            }
        }

        // Trips from a place to itself are often left empty, and the last row then ends a cell early.
        bool IsDiagonal(GridRow line, int i) => InputText.AreEqual(line[left], header[i]);
        Lazy<bool> hasDiagonal = new(() => rows.Any(r => across.Any(i => !string.IsNullOrWhiteSpace(r[i]) && IsDiagonal(r, i))));
        context.Warnings.AddRange(ShortRowWarnings.Warnings(
            grid, header, rows, (line, i) => Array.BinarySearch(across, i) >= 0 && (hasDiagonal.Value || !IsDiagonal(line, i))));
        context.Warnings.AddRange(byHour ? ShortLastHour(rows, left - 1) : []);
        WarnUnlessSquare(
            header.Location,
            [.. rows.Select(r => InputText.Clean(r[left]))],
            [.. across.Select(i => InputText.Clean(header[i]))],
            context);
        CodeTranslation.NoteMissing(rows.Sum(r => across.Count(i => CodeTranslation.IsMissing(r[i], source))), source, context);
        int down = HasDestinationsDown(grid, top, left, source, context) ? 1 : 0;
        return new SequenceNode(grid.Location, new LazyRows(cells.Count, index => Record(cells[index].Line, cells[index].Column)))
        {
            PlacesHeading = header[left],
        };

        InputNode Record(GridRow line, int i)
        {
            if (i == 0)
            {
                return new ErrorNode(line.Location, width.Overflow(line));
            }

            MappingEntry[] pair =
            [
                MappingEntry.Scalar(row.Keys[down].Name, line.Location, line[left]),
                MappingEntry.Scalar(row.Keys[1 - down].Name, header.Location, header[i]),
                new(row.Keys[2].Name, line.Location, numbers.Read(line.At(i), line.Location, row.Keys[2])),
            ];
            return new MappingNode(
                line.Location, byHour ? [.. pair, MappingEntry.Scalar("hour", line.Location, line[left - 1])] : pair);
        }
    }

    public static bool HasHeader(CellGrid grid, KnownIds ids) => FindCorner(grid, ids) is not null;

    /// <summary>A square of bare numbers, with a row for each place, gets the places' ids in their order.</summary>
    private static CellGrid WithIds(CellGrid grid, ReadContext context)
    {
        IReadOnlyList<string> ids = context.Ids.All;
        if (grid.Rows.Count != ids.Count || grid.HeaderLine > 0
            || grid.Rows.Any(r => r.Cells.Length != ids.Count || r.Cells.Any(cell => cell.Any(char.IsLetter)))
            || grid.Rows.Skip(1).All(r => context.Ids.Find(r[0]) is not null))
        {
            return grid;
        }

        SourceLocation top = grid.Rows[0].Location;
        context.Warnings.Add(top.Fault(
            $"This matrix has no ids, so its rows and columns are read in the road's order: {Spelling.List(ids)}.",
            "If that is wrong, give it a header and a first column of ids."));
        IEnumerable<GridRow> rows = grid.Rows.Select((r, i) =>
            r with { Cells = [ids[i], .. r.Cells], IsNumeric = r.IsNumeric is null ? null : [false, .. r.IsNumeric] });
        return grid with { Rows = [new GridRow(top, ["", .. ids]), .. rows], HeaderLine = null };
    }

    private static (int Top, int Left, bool ByHour)? FindCorner(CellGrid grid, KnownIds ids)
    {
        // The matrix may be to the right of empty columns, and of a column of hours.
        List<GridRow> first = [.. grid.Rows.Take(CellGrid.MaxTitleRows)];
        int left = Enumerable.Range(0, first.Max(r => r.Cells.Length))
            .FirstOrDefault(i => 2 * first.Count(r => !string.IsNullOrWhiteSpace(r[i])) >= first.Count - 1);
        bool byHour = first.Exists(r => TableHeader.Fold(r[left]) == "hour");
        left += byHour ? 1 : 0;
        HashSet<string> down = new(grid.Rows.Select(r => InputText.Clean(r[left])), StringComparer.OrdinalIgnoreCase);
        int top = first.FindIndex(r => !(r.Location.Line < grid.HeaderLine) && IsHeader(r, left, down, ids));

        // An id in the corner makes it the first row of a list under unknown headings.
        return top < 0 || grid.HeaderLine == 0 || ids.Find(first[top][left]) is not null ? null : (top, left, byHour);
    }

    private static bool HasDestinationsDown(CellGrid grid, int top, int left, TableSource source, ReadContext context)
    {
        GridRow header = grid.Rows[top];
        string above = top > 0 ? string.Join(' ', grid.Rows[top - 1].Cells.Skip(left + 1)) : "";

        // A label alone beneath the corner is that of the rows.
        string corner = grid.Rows.ElementAtOrDefault(top + 1) is { Filled: 1 } next && context.Ids.Find(next[left]) is null
            ? next[left]
            : header[left];
        string? label = source.Rows is null ? MatrixOrientation.NamesDestinationsDown(corner, above) : null;
        if (label is not null)
        {
            context.Warnings.Add(header.Location.Fault(
                $"By the label {Spelling.Quote(label)}, the rows are read as destinations and the columns as origins.",
                "To confirm that, give the table rows: destinations; for the other way, rows: origins."));
        }

        return label is not null || source.Rows == MatrixRows.Destinations;
    }

    private static bool IsHeader(GridRow row, int left, HashSet<string> down, KnownIds ids)
    {
        IEnumerable<string> cells = row.Cells.Skip(left + 1).Select(InputText.Clean);
        string[] labels = [.. cells.Where(cell => cell.Length > 0 && !TotalLabels.IsLabel(cell, ids))];
        int known = labels.Count(label => down.Contains(label) || ids.Find(label) is not null);

        // A date or a serial number, then two places and a number, is a row of a list that has no header.
        bool isRecord = known == 2 && labels.Length > 2 && CellValues.IsValue(row[left]) && CellValues.IsValue(labels[^1]);
        return labels.Length >= 2 && !isRecord
            && (2 * known > labels.Length || (known > 0 && string.IsNullOrWhiteSpace(row[left])));
    }

    /// <summary>The earlier hours name every origin, so a last matrix that lacks rows still looks square.</summary>
    private static IEnumerable<Fault> ShortLastHour(GridRow[] rows, int hourColumn) =>
        rows.CountBy(row => row[hourColumn]).Select(hour => hour.Value).ToArray() is [var first, .. var between, var last]
        && last < first && between.All(count => count == first)
            ? [rows[^1].Location.Fault($"The last hour has {last} of the {first} rows that the others have.", TruncationRemedy)]
            : [];

    private static void WarnUnlessSquare(SourceLocation location, string[] down, string[] across, ReadContext context)
    {
        HashSet<string> unmatched = new(down, StringComparer.OrdinalIgnoreCase);
        unmatched.SymmetricExceptWith(across);
        unmatched.Remove("");
        if (unmatched.Count > 0)
        {
            context.Warnings.Add(location.Fault(
                "The matrix is not square: only a row or only a column is headed "
                + $"{Spelling.List(unmatched.Select(Spelling.Quote))}.",
                TruncationRemedy));
        }
    }
}
