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

    public Sequence Read()
    {
        if (header.Matches == 0)
        {
            // Each missing column has been reported, and the rows can add nothing to that.
            return new Sequence(grid.Place, [new Unreadable(header.Row.Place)]);
        }

        List<GridRow> rows =
            Filter([.. grid.Rows.Skip(header.RowIndex + 1).Where(row => !row.Cells.SequenceEqual(header.Row.Cells))]);
        CellNumbers numbers = new(rows.SelectMany(row => Numeric.Select(column => row[column.Index!.Value])), grid, source);
        rows = WithoutTotals(rows, numbers);
        WarnOfDashes(rows);
        return new Sequence(grid.Place, [.. rows.Select(row => Record(row, numbers))]);
    }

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
        bool refersToIds = columns.Any(column => column.Key.Kind is ReferenceKind);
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
        numbers.Value(total[i]) is not { } stated
        || Math.Abs(stated - rows.Sum(row => numbers.Value(row[i]) ?? 0)) <= 1e-3 * Math.Abs(stated));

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

    private Node Record(GridRow row, CellNumbers numbers)
    {
        if (width.Overflow(row) is { } fault)
        {
            return new Unreadable(row.Place, fault);
        }

        Mapping record = new(row.Place, []);
        foreach (Column column in columns.Where(column => column.Index is not null || column.MustExist))
        {
            Node cell = column.Index is { } i ? Cell(row[i], row.Place, column.Key, numbers) : new Unreadable(row.Place);

            // Empty cells must not call an optional section into being.
            bool isLeftOut = cell is Blank && !column.Key.IsRequired && column.Name.Contains('.');
            record = isLeftOut ? record : Put(record, column.Name, cell);
        }

        return record;
    }

    private static Node Cell(string text, Place place, Key key, CellNumbers numbers) => key switch
    {
        { Kind: NumberKind } => numbers.Read(text, place, key),
        { Kind: TextKind or ListKind, IsRequired: false } when CellNumbers.IsDash(text) => new Blank(place),
        _ => string.IsNullOrWhiteSpace(text) ? new Blank(place) : new Scalar(place, text),
    };

    private static Mapping Put(Mapping record, string name, Node cell) => name.Split('.', 2) is [var section, var rest]
        ? record.With(new Entry(section, cell.Place, Put(record[section] as Mapping ?? new Mapping(cell.Place, []), rest, cell)))
        : record.With(new Entry(name, cell.Place, cell));
}
