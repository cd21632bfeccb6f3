using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Columns;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables.Layouts;

/// <summary>Reads a grid with a row for each record.</summary>
internal sealed class ListLayout
{
    private readonly CellGrid grid;
    private readonly TableHeader header;
    private readonly TableSource source;
    private readonly ReadContext context;
    private readonly TableColumn[] columns;
    private readonly DataRowSelector data;

    public ListLayout(CellGrid grid, TableHeader header, TableSource source, ReadContext context)
    {
        (this.grid, this.header, this.source, this.context) = (grid, header, source, context);
        columns = header.Match(source, context);
        data = new DataRowSelector(grid, header, columns, source, context);
    }

    private IEnumerable<TableColumn> Numeric => columns.Where(column => column is { Index: not null, Key.Kind: NumberKind });

    public SequenceNode Read(TableSchema table)
    {
        if (header.Matches == 0)
        {
            // Each missing column has been reported, and the rows can add nothing to that.
            return new SequenceNode(grid.Location, [new ErrorNode(header.Row.Location)]);
        }

        List<GridRow> rows = data.Select();
        CellNumberParser numbers =
            new(Numeric.SelectMany(column => rows.Select(row => row.At(column.Index!.Value))), grid, source);
        rows = WithoutTotals(rows, numbers);
        UncomputedFormulas.Refuse(rows, data.Used);
        WarnOfDashes(rows);
        ResolveUnits(rows, numbers);
        if (IndexOf(table.Amount) is { } amount)
        {
            // An empty cell under an hour means zero.
            rows = header.Name(amount) == HoursAcrossLayout.AmountHeading
                ? rows.FindAll(row => row[amount].Trim().Length > 0)
                : rows;
            rows = table.MayBeMatrix && IndexOf("hour") is { } hour ? ByStartingHour(rows, hour) : rows;
            rows = new RepeatedRowMerger(header, columns, amount, source, context)
                .Merge(rows, row => data.Overflow(row) is null ? numbers.Value(row.At(amount)) : null);
        }
        else if (IndexOf(table.Averaged) is { } count)
        {
            context.Warnings.AddRange(new RepeatedRowMerger(header, columns, count, source, context).AveragingWarnings(rows));
        }

        if (table.HasKmPosts && IndexOf("km") is { } km)
        {
            context.Warnings.AddRange(KmPostWarnings.Warnings(
                header, columns, rows,
                row => numbers.Value(row.At(km)) ?? QuantityParser.Parse(InputText.Normalise(row[km]), Quantity.Length)));
        }

        OtherCell[][]? others = table.KeepsOtherCells ? OtherCells(rows) : null;
        InputNode Row(int i) => Record(rows[i], numbers) switch
        {
            MappingNode record when others is not null => record with { OtherCells = others[i] },
            var record => record,
        };
        return new SequenceNode(grid.Location, new LazyRows(rows.Count, Row))
        {
            PlacesHeading = columns[0].Index is { } first ? header.Name(first) : "",
            FirstThroughNode = grid.FirstThroughNode,
        };
    }

    private OtherCell[][] OtherCells(List<GridRow> rows)
    {
        (int Index, CellNumberParser Numbers)[] unused =
            [.. header.UnusedColumns(columns)
                .Select(i => (i, new CellNumberParser(rows.Select(row => row.At(i)), grid, source)))];
        return
        [
            .. rows.Select(row => Array.ConvertAll(unused, column => new OtherCell(
                header.Name(column.Index), InputText.Clean(row[column.Index]), column.Numbers.Value(row.At(column.Index))))),
        ];
    }

    private int? IndexOf(string? key) => Array.Find(columns, column => column.Name == key)?.Index;

    /// <summary>Renumbers hours from 1 to 24 as 0 to 23.</summary>
    private List<GridRow> ByStartingHour(List<GridRow> rows, int column)
    {
        Dictionary<string, int?> hours = rows.Select(row => row[column]).Distinct().ToDictionary(cell => cell, Timestamps.Hour);
        if (!HourEnding.IsUsed(hours.Values))
        {
            return rows;
        }

        context.Warnings.Add(HourEnding.Warning(header.Row.Location));
        return rows.ConvertAll(row => hours[row[column]] is { } end
            ? row with { Cells = [.. row.Cells.Select((cell, i) => i == column ? Spelling.Number(end - 1) : cell)] }
            : row);
    }

    private List<GridRow> WithoutTotals(List<GridRow> rows, CellNumberParser numbers)
    {
        int[] labels =
            [.. columns.Where(c => c.Key is { IsRequired: true, Kind: not NumberKind }).Select(c => c.Index).OfType<int>()];
        bool refersToIds = columns.Any(column => column.Key is { IsRequired: true, Kind: ReferenceKind });
        return DataRowSelector.Without(
            rows, row => IsLabelled(row) && (refersToIds || IsLastAndAddsUp(row)), "as totals", context);

        bool IsLabelled(GridRow row) => labels.Any(i => TotalLabels.IsLabel(row[i], context.Ids))
            || (labels.All(i => string.IsNullOrWhiteSpace(row[i]))
                && row.Cells.Any(cell => TotalLabels.IsLabel(cell, context.Ids)));

        // Total is also a brand of filling station, so a row that would define an id needs more than its label.
        bool IsLastAndAddsUp(GridRow row)
        {
            bool addsUp = ReferenceEquals(row, rows[^1]) && AddsUp(row, rows[..^1], numbers);
            context.Warnings.Add(addsUp
                ? row.Location.Fault("This row is treated as a total, and ignored.", "If it is not one, give it another id.")
                : row.Location.Fault(
                    "This row is labelled like a total, but is read like any other.", "If it is one, remove it."));
            return addsUp;
        }
    }

    private bool AddsUp(GridRow total, List<GridRow> rows, CellNumberParser numbers) =>
        Numeric.Select(column => column.Index!.Value).All(i =>
            numbers.Value(total.At(i)) is not { } stated
            || Math.Abs(stated - rows.Sum(row => numbers.Value(row.At(i)) ?? 0)) <= 1e-3 * Math.Abs(stated));

    private void WarnOfDashes(List<GridRow> rows)
    {
        foreach (TableColumn column in Numeric.Where(column => column.Key is { DashIsBlank: false, Default: not (null or "0") }))
        {
            if (rows.Find(row => CellNumberParser.IsDash(row[column.Index!.Value])) is { } first)
            {
                context.Warnings.Add(first.Location.Fault(
                    $"A dash under {column.Name} is read as 0.",
                    $"For the default, {column.Key.Default}, leave the cell empty."));
            }
        }
    }

    /// <summary>A spreadsheet stores 40 % as 0.4, so a heading alone does not show that a column is in per cent.</summary>
    private void ResolveUnits(List<GridRow> rows, CellNumberParser numbers)
    {
        for (int i = 0; i < columns.Length; i++)
        {
            context.Warnings.AddRange(columns[i].Unit?.Warnings(header.Row.Location) ?? []);
            if (columns[i] is { Unit.IsPerCent: true, Index: int index } column
                && rows.Max(row => numbers.Value(row.At(index))) is > 0 and <= 1 and double largest)
            {
                columns[i] = column with { Conversion = UnitConversion.None };
                context.Warnings.Add(header.Row.Location.Fault(
                    $"The heading of {column.Name} says per cent, but no value is above 1, "
                    + $"so {Spelling.Number(largest)} is read as {Spelling.Number(100 * largest)} %.",
                    "Write shares from 0 to 1 under a heading without per cent."));
            }
        }
    }

    private InputNode Record(GridRow row, CellNumberParser numbers)
    {
        if (data.Overflow(row) is { } fault)
        {
            return new ErrorNode(row.Location, fault);
        }

        List<MappingEntry> entries = new(columns.Length);
        foreach (TableColumn column in columns)
        {
            InputNode? cell = column.Index is not null || column.MustExist ? Value(row, column, numbers) : null;

            // Empty cells must not call an optional section into being.
            if (cell is not null && !(cell is BlankNode && !column.Key.IsRequired && column.Name.Contains('.')))
            {
                entries.Add(new MappingEntry(column.Name, row.Location, cell));
            }
        }

        return entries.Exists(entry => entry.Name.Contains('.', StringComparison.Ordinal))
            ? entries.Aggregate(new MappingNode(row.Location, []), (record, entry) => Put(record, entry.Name, entry.Value))
            : new MappingNode(row.Location, entries);
    }

    private InputNode Value(GridRow row, TableColumn column, CellNumberParser numbers) =>
        column.Index is not { } i ? new ErrorNode(row.Location) : column.Key switch
        {
            { Kind: NumberKind } => numbers.Read(row.At(i), row.Location, column.Key, column.Conversion),
            { Kind: EnumKind choice } when source.HasSettings && InputText.Clean(row[i]) is { Length: > 0 } code
                && !choice.Accepts(code) =>
                new ErrorNode(row.Location, row.Location.Fault(
                    $"{column.Name} is {Spelling.Quote(code)}.",
                    $"{choice.Advice(code)} Or say what the file's codes mean, as in "
                    + source.Example($"values: {{{column.Name}: {{{code}: MEANING}}}}") + ".")),
            { Kind: TextKind or ListKind or ReferenceKind or HourValueKind, IsRequired: false }
                when CellNumberParser.IsDash(row[i]) =>
                new BlankNode(row.Location),
            _ => string.IsNullOrWhiteSpace(row[i]) ? new BlankNode(row.Location) : new ScalarNode(row.Location, row[i]),
        };

    private static MappingNode Put(MappingNode record, string name, InputNode cell)
    {
        if (name.Split('.', 2) is not [var section, var rest])
        {
            return record.With(new MappingEntry(name, cell.Location, cell));
        }

        MappingNode inner = record[section] as MappingNode ?? new MappingNode(cell.Location, []);
        return record.With(new MappingEntry(section, cell.Location, Put(inner, rest, cell)));
    }
}
