using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Columns;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables.Layouts;

/// <summary>Selects the rows of a list that are records, and reports every other row.</summary>
internal sealed class DataRowSelector(
    CellGrid grid, TableHeader header, IReadOnlyList<TableColumn> columns, TableSource source, ReadContext context)
{
    private readonly RowWidthCheck width = new(header.Row, grid.Rows.Skip(header.RowIndex + 1));

    /// <summary>The columns that are read.</summary>
    public int[] Used { get; } = [.. columns.Select(column => column.Index).OfType<int>().Distinct()];

    public Fault? Overflow(GridRow row) => width.Overflow(row);

    /// <summary>The rows that the settings keep, with their codes translated.</summary>
    public List<GridRow> Select()
    {
        List<GridRow> rows = [.. grid.Rows.Skip(header.RowIndex + 1)];
        WarnOfRowsAbove(rows);
        rows = WithoutHeaderCopies(rows, header.IsAbsent ? null : header.Row, context);

        // Before the filter, which would drop a row that has lost the cell that it tests. A lone cell is a footnote.
        HashSet<int?> read = [.. Used, .. source.Where.Select(condition => header.Find(condition.Name))];
        context.Warnings.AddRange(ShortRowWarnings.Warnings(
            grid, header.Row, rows,
            (row, i) => read.Contains(i) && row.Cells.Length > 1 && !TotalLabels.IsLabel(row[0], context.Ids)));
        return CodeTranslation.Apply(WithoutFootnotes(WithoutEmpty(source.Where.Aggregate(rows, Filter))), columns, source);
    }

    public static List<GridRow> WithoutHeaderCopies(IEnumerable<GridRow> rows, GridRow? header, ReadContext context) =>
        Without(rows, row => header is not null && row.Cells.SequenceEqual(header.Cells), "as copies of the header", context);

    /// <summary>Removes some rows, and counts them in a note.</summary>
    public static List<GridRow> Without(
        IEnumerable<GridRow> rows, Func<GridRow, bool> isLeftOut, string reason, ReadContext context)
    {
        ILookup<bool, GridRow> leftOut = rows.ToLookup(isLeftOut);
        context.NoteLeftOut([.. leftOut[true].Select(row => row.Location)], reason);
        return [.. leftOut[false]];
    }

    private List<GridRow> Filter(List<GridRow> rows, NamedValues condition)
    {
        int index = header.Find(condition.Name) ?? columns.FirstOrDefault(column => column.Name == condition.Name)?.Index
            ?? header.Require(condition.Name, condition.Location);
        UncomputedFormulas.Refuse(rows, [index]);

        // A day written with its year first also matches that day in the file's own format, at any time.
        DateTime[] days = [.. condition.Values.Where(value => value is [_, _, _, _, '-', _, _, '-', _, _])
            .Select(Timestamps.InAnyOrder).OfType<DateTime>()];
        CellDateParser? dates = days.Length > 0 ? new(rows.Select(row => row[index]), source) : null;
        Dictionary<string, bool> known = [];
        bool IsWanted(string cell) => known.TryGetValue(cell, out bool wanted) ? wanted : known[cell] =
            condition.Values.Any(value => InputText.AreEqual(cell, value))
            || (dates?.Value(cell) is { } moment && days.Contains(moment.Date));

        // A row whose cells have shifted is kept, to be reported.
        List<GridRow> kept = Without(
            rows,
            row => Overflow(row) is null && !IsWanted(row[index]),
            $"by the filter on {Spelling.Quote(condition.Name)}",
            context);
        return kept.Count > 0 || rows.Count == 0 ? kept : throw condition.Location.Refuse(
            $"No row has {Spelling.List(condition.Values.Select(Spelling.Quote))} under {Spelling.Quote(condition.Name)}.",
            $"Use one of: {Spelling.List(rows.Select(row => InputText.Clean(row[index])).Distinct())}.");
    }

    /// <summary>A longer table or a note beside this table adds rows that are empty in its columns.</summary>
    private List<GridRow> WithoutEmpty(List<GridRow> rows)
    {
        bool IsEmpty(GridRow row) =>
            Used.Length > 0 && Array.TrueForAll(Used, i => string.IsNullOrWhiteSpace(row[i])) && Overflow(row) is null;
        if (!rows.Exists(IsEmpty))
        {
            return rows;
        }

        bool IsGap(int i) => string.IsNullOrWhiteSpace(header.Row[i]);
        int first = Enumerable.Range(0, Used.Min()).LastOrDefault(IsGap, -1) + 1;
        int last = Enumerable.Range(Used.Max() + 1, CellGrid.MaxColumns).First(IsGap) - 1;
        if (rows.FindAll(row => IsEmpty(row) && row.FilledIn(first, last) > 0) is [var one, ..] within)
        {
            context.Warnings.Add(one.Location.Fault(
                $"{Wording.Count(within.Count, "row")} left out as empty in every column that is read"
                + $"{RepeatedFaults.Lines(within.Select(row => row.Location.Line))}.",
                "Fill in any that belongs to the table."));
        }

        return Without(rows, IsEmpty, "as empty", context);
    }

    /// <summary>A sentence alone on each of the last rows, where every record has several cells.</summary>
    private List<GridRow> WithoutFootnotes(List<GridRow> rows)
    {
        static bool IsNote(GridRow row) => row.Filled == 1 && string.Concat(row.Cells).Trim() is var text
            && !CellValues.IsValue(text) && (text.Contains(": ") || text[0] == '*' || text.Count(' ') > 3);
        int end = rows.FindLastIndex(row => !IsNote(row)) + 1;
        if (end == 0 || end == rows.Count || rows.Take(end).Any(row => row.Filled < 2))
        {
            return rows;
        }

        context.Warnings.Add(rows[end].Location.Fault(
            $"{Wording.Count(rows.Count - end, "row")} left out from here on, as notes below the table.",
            "Fill in any that belongs to the table."));
        return rows[..end];
    }

    /// <summary>Rows above the header are skipped as titles. This warns of any that look like records.</summary>
    private void WarnOfRowsAbove(List<GridRow> rows)
    {
        int[] values = rows is [var first, ..] ? Array.FindAll(Used, i => CellValues.IsValue(first[i])) : [];
        GridRow[] records =
        [
            .. grid.Rows.Take(header.FirstRowIndex).Where(row => values.Length > 0 && Used.Length > 1
                && values.All(i => CellValues.IsValue(row[i])) && Used.All(i => row[i].Length > 0 || rows[0][i].Length == 0)),
        ];
        if (records is [var top, ..] && grid.HeaderLine is null)
        {
            context.Warnings.Add(top.Location.Fault(
                $"{Wording.Count(records.Length, "row")} left out above the table, which starts on line "
                + $"{header.Row.Location.Line}.",
                "Move any that belongs to the table into it."));
        }
    }
}
