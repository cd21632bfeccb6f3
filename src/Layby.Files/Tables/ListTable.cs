using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables;

/// <summary>Reads a grid with a row for each record.</summary>
internal sealed class ListTable
{
    private readonly CellGrid grid;
    private readonly Header header;
    private readonly TableSource source;
    private readonly ReadContext reading;
    private readonly Column[] columns;
    private readonly DataRows data;

    public ListTable(CellGrid grid, Header header, TableSource source, ReadContext reading)
    {
        (this.grid, this.header, this.source, this.reading) = (grid, header, source, reading);
        columns = header.Match(source, reading);
        data = new DataRows(grid, header, columns, source, reading);
    }

    private IEnumerable<Column> Numeric => columns.Where(column => column is { Index: not null, Key.Kind: NumberKind });

    public Sequence Read(TableKind table)
    {
        if (header.Matches == 0)
        {
            // Each missing column has been reported, and the rows can add nothing to that.
            return new Sequence(grid.Place, [new Unreadable(header.Row.Place)]);
        }

        List<GridRow> rows = data.Select();
        CellNumbers numbers = new(Numeric.SelectMany(column => rows.Select(row => row.At(column.Index!.Value))), grid, source);
        rows = WithoutTotals(rows, numbers);
        Formulas.Refuse(rows, data.Used);
        WarnOfDashes(rows);
        SettleUnits(rows, numbers);
        if (IndexOf(table.Amount) is { } amount)
        {
            // An empty cell under an hour is a spreadsheet's way to write none.
            rows = header.Name(amount) == HoursAcross.AmountHeading ? rows.FindAll(row => row[amount].Trim().Length > 0) : rows;
            rows = table.MayBeMatrix && IndexOf("hour") is { } hour ? ByStartingHour(rows, hour) : rows;
            rows = new RepeatedRows(header, columns, amount, source, reading)
                .Merge(rows, row => data.Overflow(row) is null ? numbers.Value(row.At(amount)) : null);
        }
        else if (IndexOf(table.Averaged) is { } count)
        {
            reading.Warnings.AddRange(new RepeatedRows(header, columns, count, source, reading).AveragingWarnings(rows));
        }

        if (table.HasKmPosts && IndexOf("km") is { } km)
        {
            reading.Warnings.AddRange(KmPosts.Warnings(
                header, columns, rows,
                row => numbers.Value(row.At(km)) ?? Notation.Parse(TypedText.Plain(row[km]), Quantity.Length)));
        }

        return new Sequence(grid.Place, new LazyRows(rows.Count, i => Record(rows[i], numbers)))
        {
            PlacesHeading = columns[0].Index is { } first ? header.Name(first) : "",
            FirstThroughNode = grid.FirstThroughNode,
        };
    }

    private int? IndexOf(string? key) => Array.Find(columns, column => column.Name == key)?.Index;

    /// <summary>Hours that run to 24, with no 0, are named by their ends.</summary>
    private List<GridRow> ByStartingHour(List<GridRow> rows, int column)
    {
        Dictionary<string, int?> hours = rows.Select(row => row[column]).Distinct().ToDictionary(cell => cell, Timestamps.Hour);
        if (!hours.ContainsValue(24) || hours.ContainsValue(0))
        {
            return rows;
        }

        reading.Warnings.Add(header.Row.Place.Fault(
            "The hours run to 24, so each is read as the hour that ends then.", "Else number them 0 to 23."));
        return rows.ConvertAll(row => hours[row[column]] is { } end
            ? row with { Cells = [.. row.Cells.Select((cell, i) => i == column ? Spelling.Number(end - 1) : cell)] }
            : row);
    }

    private List<GridRow> WithoutTotals(List<GridRow> rows, CellNumbers numbers)
    {
        int[] labels =
            [.. columns.Where(c => c.Key is { IsRequired: true, Kind: not NumberKind }).Select(c => c.Index).OfType<int>()];
        bool refersToIds = columns.Any(column => column.Key is { IsRequired: true, Kind: ReferenceKind });
        return data.Without(rows, row => IsLabelled(row) && (refersToIds || IsLastAndAddsUp(row)), "as totals");

        bool IsLabelled(GridRow row) => labels.Any(i => TotalLabels.IsLabel(row[i], reading.Ids))
            || (labels.All(i => string.IsNullOrWhiteSpace(row[i])) && row.Cells.Any(cell => TotalLabels.IsLabel(cell, reading.Ids)));

        // Total is also a brand of filling station, so a row that would define an id needs more than its label.
        bool IsLastAndAddsUp(GridRow row)
        {
            bool addsUp = ReferenceEquals(row, rows[^1]) && AddsUp(row, rows[..^1], numbers);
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
                columns[i] = column with { Conversion = UnitConversion.None };
                reading.Warnings.Add(header.Row.Place.Fault(
                    $"The heading of {column.Name} says per cent, but no value is above 1, so {Spelling.Number(most)} is read as "
                    + $"{Spelling.Number(100 * most)} %.",
                    "Write shares from 0 to 1 under a heading without per cent."));
            }
        }
    }

    private Node Record(GridRow row, CellNumbers numbers)
    {
        if (data.Overflow(row) is { } fault)
        {
            return new Unreadable(row.Place, fault);
        }

        List<Entry> entries = new(columns.Length);
        foreach (Column column in columns)
        {
            Node? cell = column.Index is not null || column.MustExist ? Value(row, column, numbers) : null;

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

    private Node Value(GridRow row, Column column, CellNumbers numbers) =>
        column.Index is not { } i ? new Unreadable(row.Place) : column.Key switch
        {
            { Kind: NumberKind } => numbers.Read(row.At(i), row.Place, column.Key, column.Conversion),
            { Kind: ChoiceKind choice } when source.HasSettings && TypedText.Clean(row[i]) is { Length: > 0 } code
                && !choice.Knows(code) =>
                new Unreadable(row.Place, row.Place.Fault(
                    $"{column.Name} is {Spelling.Quote(code)}.",
                    $"{choice.Advice(code)} Or say what the file's codes mean, as in "
                    + $"{{file: {Path.GetFileName(source.File)}, values: {{{column.Name}: {{{code}: MEANING}}}}}}.")),
            { Kind: TextKind or ListKind or ReferenceKind or HourKind, IsRequired: false } when CellNumbers.IsDash(row[i]) =>
                new Blank(row.Place),
            _ => string.IsNullOrWhiteSpace(row[i]) ? new Blank(row.Place) : new Scalar(row.Place, row[i]),
        };

    private static Mapping Put(Mapping record, string name, Node cell) => name.Split('.', 2) is [var section, var rest]
        ? record.With(new Entry(section, cell.Place, Put(record[section] as Mapping ?? new Mapping(cell.Place, []), rest, cell)))
        : record.With(new Entry(name, cell.Place, cell));
}
