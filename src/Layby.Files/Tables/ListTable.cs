using Layby.Checks;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Files.Text;

namespace Layby.Files.Tables;

/// <summary>Reads a grid with a header and a row for each record.</summary>
internal sealed class ListTable(Grid grid, Header header, TableSource source, Reading reading)
{
    private readonly Column[] columns = header.Match(source, reading);
    private readonly RowWidth width = new(header.Row, grid.Rows.Skip(header.RowIndex + 1));

    private IEnumerable<Column> Numeric => columns.Where(column => column is { Index: not null, Key.Kind: NumberKind });

    public IReadOnlyList<Column> Columns => columns;

    /// <summary>The rows that the settings keep, with their codes translated.</summary>
    public List<GridRow> Rows()
    {
        List<GridRow> rows = [.. grid.Rows.Skip(header.RowIndex + 1).Where(row => !RepeatsHeader(row))];

        // Before the filter, which would drop a row that has lost the cell that it tests. A lone cell is a footnote.
        HashSet<int?> read = [.. columns.Select(column => column.Index), .. source.Where.Select(test => header.Find(test.Name))];
        reading.Warnings.AddRange(ShortRows.Warnings(
            grid, header.Row, rows,
            (row, i) => read.Contains(i) && row.Cells.Length > 1 && !Totals.IsLabel(row[0], reading.Ids)));
        return Recoding.Apply(Filter(rows), columns, source);
    }

    public Fault? Overflow(GridRow row) => width.Overflow(row);

    public Sequence Read()
    {
        if (header.Matches == 0)
        {
            // Each missing column has been reported, and the rows can add nothing to that.
            return new Sequence(grid.Place, [new Unreadable(header.Row.Place)]);
        }

        List<GridRow> rows = Rows();
        CellNumbers numbers = new(Numeric.SelectMany(column => rows.Select(row => row.At(column.Index!.Value))), grid, source);
        IEnumerable<Column> dated = columns.Where(column => column is { Index: not null, Key.Kind: MomentKind });
        CellDates dates = new(dated.SelectMany(column => rows.Select(row => row[column.Index!.Value])), source);
        rows = WithoutTotals(rows, numbers);
        WarnOfDashes(rows);
        SettleUnits(rows, numbers);
        return new Sequence(grid.Place, new LazyRows(rows.Count, i => Record(rows[i], numbers, dates)));
    }

    private bool RepeatsHeader(GridRow row) => !ReferenceEquals(row, header.Row) && row.Cells.SequenceEqual(header.Row.Cells);

    private List<GridRow> Filter(List<GridRow> rows)
    {
        foreach (Pair test in source.Where)
        {
            int index = header.Find(test.Name) ?? columns.FirstOrDefault(column => column.Name == test.Name)?.Index
                ?? throw test.Place.Refuse(
                    $"{Path.GetFileName(source.File)} has no column {Spelling.Quote(test.Name)}.",
                    Spelling.Suggest(test.Name, header.Row.Cells.Select(Typed.Clean)));

            // A row whose cells have shifted is kept, to be reported.
            List<GridRow> kept =
                rows.FindAll(row => width.Overflow(row) is not null || test.Values.Any(value => Typed.Same(row[index], value)));
            rows = kept.Count > 0 || rows.Count == 0 ? kept : throw test.Place.Refuse(
                $"No row has {Spelling.List(test.Values.Select(Spelling.Quote))} under {Spelling.Quote(test.Name)}.",
                $"Use one of: {Spelling.List(rows.Select(row => Typed.Clean(row[index])).Distinct())}.");
        }

        return rows;
    }

    private List<GridRow> WithoutTotals(List<GridRow> rows, CellNumbers numbers)
    {
        int[] labels =
            [.. columns.Where(c => c.Key is { IsRequired: true, Kind: not NumberKind }).Select(c => c.Index).OfType<int>()];
        bool refersToIds = columns.Any(column => column.Key is { IsRequired: true, Kind: ReferenceKind });
        List<GridRow> kept = [];
        foreach (GridRow row in rows)
        {
            bool labelled = labels.Any(i => Totals.IsLabel(row[i], reading.Ids))
                || (labels.All(i => string.IsNullOrWhiteSpace(row[i]))
                    && row.Cells.Any(cell => Totals.IsLabel(cell, reading.Ids)));

            if (!labelled || (!refersToIds && !IsLastAndAddsUp(row)))
            {
                kept.Add(row);
            }
        }

        return kept;

        // Total is also a brand of filling station, so a row that would define an id needs more than its label.
        bool IsLastAndAddsUp(GridRow row)
        {
            bool addsUp = ReferenceEquals(row, rows[^1]) && AddsUp(row, kept, numbers);
            reading.Warnings.Add(addsUp
                ? row.Place.Fault("This row is taken for a total, and ignored.", "If it is not one, give it another id.")
                : row.Place.Fault("This row is labelled like a total, but is read like any other.", "If it is one, remove it."));
            return addsUp;
        }
    }

    private bool AddsUp(GridRow total, List<GridRow> rows, CellNumbers numbers) => Numeric.Select(c => c.Index!.Value).All(i =>
        numbers.Value(total.At(i)) is not { } stated
        || Math.Abs(stated - rows.Sum(row => numbers.Value(row.At(i)) ?? 0)) <= 1e-3 * Math.Abs(stated));

    private void WarnOfDashes(List<GridRow> rows)
    {
        foreach (Column column in Numeric.Where(column => column.Key is { DashIsBlank: false, Default: not (null or "0") }))
        {
            if (rows.Find(row => CellNumbers.IsDash(row[column.Index!.Value])) is { } first)
            {
                reading.Warnings.Add(first.Place.Fault(
                    $"A dash under {column.Name} is read as 0.",
                    $"For the default, {column.Key.Default}, leave the cell empty."));
            }
        }
    }

    /// <summary>A spreadsheet stores 40 % as 0.4, so a heading alone does not show that a column is in per cent.</summary>
    private void SettleUnits(List<GridRow> rows, CellNumbers numbers)
    {
        for (int i = 0; i < columns.Length; i++)
        {
            reading.Warnings.AddRange(columns[i].Unit?.Warnings(header.Row.Place) ?? []);
            if (columns[i] is { Unit.IsPerCent: true, Index: int index } column
                && rows.Max(row => numbers.Value(row.At(index))) is > 0 and <= 1 and double most)
            {
                columns[i] = column with { Conversion = Conversion.None };
                reading.Warnings.Add(header.Row.Place.Fault(
                    $"The heading of {column.Name} says per cent, but no value is above 1, so {Spelling.Number(most)} is read as "
                    + $"{Spelling.Number(100 * most)} %.",
                    "Write shares from 0 to 1 under a heading without per cent."));
            }
        }
    }

    private Node Record(GridRow row, CellNumbers numbers, CellDates dates)
    {
        if (width.Overflow(row) is { } fault)
        {
            return new Unreadable(row.Place, fault);
        }

        List<Entry> entries = new(columns.Length);
        foreach (Column column in columns)
        {
            Node? cell = column.Index is not null || column.MustExist ? Value(row, column, numbers, dates) : null;

            // Empty cells must not call an optional section into being.
            if (cell is not null && !(cell is Blank && !column.Key.IsRequired && column.Name.Contains('.')))
            {
                entries.Add(new Entry(column.Name, row.Place, cell));
            }
        }

        return entries.Exists(entry => entry.Name.Contains('.', StringComparison.Ordinal))
            ? entries.Aggregate(new Mapping(row.Place, []), (record, entry) => Put(record, entry.Name, entry.Value))
            : new Mapping(row.Place, entries);
    }

    private static Node Value(GridRow row, Column column, CellNumbers numbers, CellDates dates) =>
        column.Index is not { } i ? new Unreadable(row.Place) : column.Key switch
        {
            { Kind: NumberKind } => numbers.Read(row.At(i), row.Place, column.Key, column.Conversion),
            { Kind: MomentKind } => dates.Read(row[i], row.Place),
            { Kind: TextKind or ListKind or ReferenceKind or HourKind, IsRequired: false } when CellNumbers.IsDash(row[i]) =>
                new Blank(row.Place),
            _ => string.IsNullOrWhiteSpace(row[i]) ? new Blank(row.Place) : new Scalar(row.Place, row[i]),
        };

    private static Mapping Put(Mapping record, string name, Node cell) => name.Split('.', 2) is [var section, var rest]
        ? record.With(new Entry(section, cell.Place, Put(record[section] as Mapping ?? new Mapping(cell.Place, []), rest, cell)))
        : record.With(new Entry(name, cell.Place, cell));
}
