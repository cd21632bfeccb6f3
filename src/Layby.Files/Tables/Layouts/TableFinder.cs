using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Columns;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables.Layouts;

/// <summary>Finds the required table on a sheet that holds several, side by side or one below another.</summary>
internal static class TableFinder
{
    /// <summary>A sheet in more pieces than this is not a set of tables.</summary>
    private const int MaxRanges = 40;

    /// <summary>The grid with only that table on it; the same grid if it holds just one.</summary>
    public static CellGrid Choose(CellGrid grid, TableSource source, TableSchema table, ReadContext context)
    {
        SheetRange[] blocks = source is { Cells: null, HeaderLine: null } ? [.. ColumnBlocks(grid).Take(MaxRanges)] : [];

        // A filter may be meant to take rows from under several titles.
        SheetRange[] ranges = [.. blocks.SelectMany(s => source.Where.Count > 0 ? [s] : RowBlocks(grid, s)).Take(MaxRanges + 1)];
        if (ranges.Length is < 2 or > MaxRanges)
        {
            return grid;
        }

        TableColumn[] expected = TableColumn.Of(table.Row, source);
        Candidate[] all = [.. ranges.Select(range => Describe(grid, range, expected, table, context.Ids)).OfType<Candidate>()];
        Candidate[] fitting = Array.FindAll(all, candidate => candidate.Fits);

        // An empty column within one table does not divide it.
        if (fitting is [] || (fitting is [var one] && ranges.Length == blocks.Length && !all.Any(other => Conflict(one, other))))
        {
            return grid;
        }

        SheetRange chosen = (fitting is [var only] ? only : Best(fitting, source, context)).Range;
        context.Note(grid.Location, $"{source.Name} is read from the cells {chosen}.");
        return grid with { Rows = [.. chosen.Of(grid.Rows)] };
    }

    private static bool Conflict(Candidate one, Candidate other) => one != other
        && (one.IsMatrix ? !other.StartsWithIds : one.Known.Intersect(other.Known).Any());

    private static Candidate Best(Candidate[] fitting, TableSource source, ReadContext context)
    {
        if (Array.FindAll(fitting, candidate => source.IsNamedBy(candidate.Title)) is [var titled])
        {
            return titled;
        }

        static (int, int) Rank(Candidate candidate) => (candidate.Known.Length, -candidate.Unknown);
        Candidate best = fitting.MaxBy(Rank)!;
        string tables =
            $"The tables in {Spelling.List(fitting.Select(candidate => $"{candidate.Range}"))} could each be {source.Name}";
        string remedy = source.ChoiceRemedy("cells", $"{best.Range}", "Save the table that you want in a file of its own.");
        context.Warnings.Add(best.IsMatrix || fitting.Count(candidate => Rank(candidate) == Rank(best)) > 1
            ? throw new SourceLocation(source.File).Refuse($"{tables}.", remedy)
            : new SourceLocation(source.File, best.Range.FirstLine)
                .Fault($"{tables}; {best.Range} is read, by its headings.", remedy));
        return best;
    }

    /// <summary>The runs of columns between empty ones. A lone cell is a title or a note, and is ignored.</summary>
    private static IEnumerable<SheetRange> ColumnBlocks(CellGrid grid)
    {
        bool[] filled = new bool[grid.Rows.Max(row => row.Cells.Length) + 1];
        foreach (GridRow row in grid.Rows.Where(row => row.Filled > 1))
        {
            for (int i = 0; i < row.Cells.Length; i++)
            {
                filled[i] = filled[i] || !string.IsNullOrWhiteSpace(row.Cells[i]);
            }
        }

        for (int first = Array.IndexOf(filled, true), end; first >= 0; first = Array.IndexOf(filled, true, end))
        {
            end = Array.IndexOf(filled, false, first);
            yield return new SheetRange(first, end - 1);
        }
    }

    /// <summary>A new table starts where values end in an empty line, a title and a row of headings.</summary>
    private static IEnumerable<SheetRange> RowBlocks(CellGrid grid, SheetRange block)
    {
        int first = 1;
        (GridRow? last, GridRow? title) = (null, null);
        foreach (GridRow row in grid.Rows)
        {
            int filled = row.FilledIn(block.FirstColumn, block.LastColumn);
            if (filled > 1 && last is not null && title is { Location.Line: int line } && line > last.Location.Line + 1
                && HasValue(last) && !HasValue(row))
            {
                yield return block with { FirstLine = first, LastLine = line - 1 };
                first = line;
            }

            (last, title) = filled > 1 ? (row, null) : (last, title ?? (filled == 1 ? row : null));
        }

        yield return block with { FirstLine = first };

        bool HasValue(GridRow row) => row.Cells.Take(block.LastColumn + 1).Skip(block.FirstColumn).Any(CellValues.IsValue);
    }

    private static Candidate? Describe(CellGrid grid, SheetRange range, TableColumn[] expected, TableSchema table, KnownIds ids)
    {
        CellGrid top = grid with { Rows = [.. range.Of(grid.Rows).Take(CellGrid.MaxTitleRows)] };
        if (top.Rows.Count == 0)
        {
            return null;
        }

        GridRow header = new TableHeader(top, expected, ids).Row;
        TableColumn[] known = Array.FindAll(expected, column => TableColumn.Position(column.Heading) is { } i
            ? i >= range.FirstColumn && i <= range.LastColumn
            : column.IsAmong(header));
        bool isList = known.Length > 0 && expected.Where(column => column.MustExist).All(known.Contains);
        bool startsWithIds = header.Cells.Skip(range.FirstColumn).All(cell => ids.Find(cell) is not null);
        bool isMatrix = !isList && table.MayBeMatrix && !startsWithIds && MatrixLayout.HasHeader(top, ids);
        return new Candidate(
            range with { FirstLine = top.Rows[0].Location.Line ?? 1 },
            string.Join(' ', top.Rows.TakeWhile(row => row.Filled == 1).SelectMany(row => row.Cells)),
            [.. known.Select(column => column.Name)],
            header.Filled - known.Length,
            isList || isMatrix,
            isMatrix,
            startsWithIds);
    }

    /// <param name="Range">Where it is.</param>
    /// <param name="Title">The lone cells above it.</param>
    /// <param name="Known">The keys for which it has a column.</param>
    /// <param name="Unknown">How many other columns it has.</param>
    /// <param name="Fits">Whether it has all that the table needs.</param>
    /// <param name="IsMatrix">Whether it does so as a matrix.</param>
    /// <param name="StartsWithIds">Whether it is headed by ids alone, as the rest of a matrix beyond an empty column is.</param>
    private sealed record Candidate(
        SheetRange Range, string Title, string[] Known, int Unknown, bool Fits, bool IsMatrix, bool StartsWithIds);
}
