using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Columns;
using Layby.Files.Tables.Formats;
using Layby.Files.Tables.Layouts;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Imports;

/// <summary>
/// A log or a catalogue, read by the table reader. Unlike a scenario's table, it may have rows that cannot be used. These are
/// left out and reported.
/// </summary>
internal sealed class ImportTable
{
    private readonly ReadContext context = new("");
    private readonly TableHeader header;
    private readonly TableColumn[] columns;
    private readonly Dictionary<string, int[]> indexes;
    private readonly CellNumberParser numbers;
    private readonly OrderedDictionary<string, (SourceLocation First, int Rows)> leftOut = [];

    private ImportTable(TableSource given, ImportColumn[] fields, Arranger? arrange)
    {
        File = new SourceLocation(given.File);
        byte[] bytes = InputFile.Read(given.File, File, context);
        if (given.Sheet is not null && !WorkbookFormat.Is(bytes))
        {
            throw File.Refuse("--sheet is given, but this file is not a workbook.", "Leave it out.");
        }

        CellGrid grid = TableReader.Open(bytes, given, cell => LogHeadingFinder.Fits(cell, fields, given.Columns), context);
        (grid, given) = arrange?.Invoke(grid, given, context) ?? (grid, given);
        List<NamedValues> found = new LogHeadingFinder(grid, fields, given.Columns).Find(given.Columns);
        Headings = found.ToDictionary(pair => pair.Name, pair => string.Join(" + ", pair.Values));

        // Each term of a sum is a column of its own.
        IEnumerable<NamedValues> Terms(NamedValues sum) =>
            sum.Values.Select((heading, i) => new NamedValues(i == 0 ? sum.Name : $"{sum.Name}+{i}", sum.Location, [heading]));
        Source = given with { Columns = [.. found.SelectMany(Terms)] };
        KeySection<object> keys =
            Source.Columns.Aggregate(new KeySection<object>(() => new()), (s, c) => s.Unbound(c.Name, new TextKind(), ""));
        header = new TableHeader(grid, TableColumn.Of(keys, Source), context.Ids);
        columns = header.Match(Source, context);
        indexes = columns.GroupBy(column => column.Name.Split('+')[0]).ToDictionary(
            terms => terms.Key,
            terms => terms.Select(c => c.Index ?? header.Require(c.Heading, header.Row.Location)).ToArray());
        DataRowSelector data = new(grid, header, columns, Source, context);
        Rows = DataRowSelector.Without(data.Select(), IsTotal, "as totals", context);
        if (Rows.Select(data.Overflow).FirstOrDefault(fault => fault is not null) is { } shifted)
        {
            throw new InputException(shifted);
        }

        UncomputedFormulas.Refuse(Rows, data.Used);
        int[] numeric = [.. fields.Where(field => field.Kind == ImportColumnKind.Number).SelectMany(Indexes)];
        numbers = new CellNumberParser(numeric.SelectMany(i => Rows.Select(row => row.At(i))), grid, Source);
    }

    /// <summary>Rearranges a table, or names its columns, before the columns are looked for.</summary>
    public delegate (CellGrid Grid, TableSource Source) Arranger(CellGrid grid, TableSource source, ReadContext context);

    public TableSource Source { get; }

    public SourceLocation File { get; }

    public string Name => Path.GetFileName(Source.File);

    public IReadOnlyList<GridRow> Rows { get; }

    public int LeftOut => leftOut.Values.Sum(reason => reason.Rows);

    public IReadOnlyList<Fault> Warnings => [.. context.Warnings.Select(ImportSource.WithFlagNames)];

    /// <summary>The heading found for each key.</summary>
    public IReadOnlyDictionary<string, string> Headings { get; }

    /// <summary>The headings of the columns that are not read.</summary>
    public IEnumerable<string> Unused => header.UnusedColumns(columns).Select(header.Name);

    /// <summary>The start of a report: the columns, and how the file was read.</summary>
    public IEnumerable<(string, string)> Report =>
        context.Notes.Select(note => ("File", note.Text)).Prepend(("Columns", Columns));

    public string Columns => $"{string.Join(", ", Headings.Select(pair => $"{pair.Key} from {Spelling.Quote(pair.Value)}"))}.";

    /// <exception cref="InputException">The file cannot be read, or lacks a required field.</exception>
    public static ImportTable Open(ImportSource source, ImportColumn[] fields, Arranger? arrange = null)
    {
        try
        {
            return new ImportTable(source.Table(), fields, arrange);
        }
        catch (InputException e)
        {
            throw new InputException([.. e.Faults.Select(ImportSource.WithFlagNames)]);
        }
    }

    /// <summary>An ambiguous cell stops the import, since leaving such cells out would bias the rest.</summary>
    public static T? ThrowIfError<T>(InputNode cell)
        where T : struct =>
        cell is ErrorNode { Fault: { } fault } ? throw new InputException(ImportSource.WithFlagNames(fault)) : null;

    public bool Has(ImportColumn field) => indexes.ContainsKey(field.Key);

    /// <summary>With any unit written beneath it.</summary>
    public string Heading(ImportColumn field) => Indexes(field) is [int first, ..] ? header.WithUnit(first) : "";

    /// <summary>The index of a column that no field reads, by any of these headings.</summary>
    public int? FindUnused(params string[] headings) => header.UnusedColumns(columns)
        .Where(i => headings.Select(TableHeader.Fold).Contains(TableHeader.Fold(header.Row[i]))).Cast<int?>().FirstOrDefault();

    /// <summary>From the unit in a field's heading, if any, to this one. Warns of one that does not fit.</summary>
    public UnitConversion? UnitOf(ImportColumn field, string targetUnit)
    {
        HeadingUnit unit = new(Heading(field), targetUnit);
        context.Warnings.AddRange(unit.Warnings(header.Row.Location));
        return unit.Conversion;
    }

    public InputException MissingColumnError(string what, string flags) => header.Row.Location.Refuse(
        $"{(header.IsAbsent ? "No column" : $"None of {header.HeadingList}")} seems to give {what}.",
        $"Name it with {flags}. Where there is no header, write a position such as 'column 2' for the heading.");

    /// <summary>Empty where the file has no such column.</summary>
    public string Text(GridRow row, ImportColumn field) => Indexes(field) is [int first, ..] ? InputText.Clean(row[first]) : "";

    /// <summary>
    /// Null if the cell is not a number. A dash is not a number, since logs write zero as 0. For several columns it is their sum,
    /// or null if one is negative.
    /// </summary>
    public double? Number(GridRow row, ImportColumn field) => Indexes(field) switch
    {
        [] => null,
        [int only] => Number(row, row.At(only), field),
        var terms => terms.Aggregate((double?)0, (sum, i) => sum + (Number(row, row.At(i), field) is >= 0 and var n ? n : null)),
    };

    /// <summary>A cell that states its own unit, such as "31.2 kWh", in the unit wanted; null for any other.</summary>
    public double? InOwnUnit(GridRow row, ImportColumn field, string targetUnit) =>
        CellValues.Split(Text(row, field)) is (var number, { Length: > 0 } unit)
        && UnitAdvice.FullConversion($"({unit})", targetUnit) is { } to
        && Number(row, new Cell(number), field) is { } value
            ? to.Apply(value)
            : null;

    /// <summary>Warns of the rows in which an optional column holds something that is not a number.</summary>
    public void WarnOfUnread(ImportColumn field, Func<int, bool> isRead, string remedy)
    {
        GridRow[] unread = [.. Rows.Where((row, i) => !isRead(i) && Text(row, field).Any(char.IsLetterOrDigit))];
        if (unread is [var first, ..])
        {
            Warn(first.Location.Fault(
                $"{field.Key} is not a number in {Wording.Count(unread.Length, "row")}, and is not used there; " +
                $"the first is {Spelling.Quote(Text(first, field))}.",
                remedy));
        }
    }

    public void Warn(Fault warning) => context.Warnings.Add(warning);

    public void LeaveOut(GridRow row, string problem) =>
        leftOut[problem] = leftOut.TryGetValue(problem, out var before) ? (before.First, before.Rows + 1) : (row.Location, 1);

    /// <summary>Reports the rows left out. If they are most of the file, a wrong column has been chosen.</summary>
    public void ReportLeftOut(int rowsKept)
    {
        if (Rows.Count == 0)
        {
            throw header.Row.Location.Refuse("There are no rows under these headings.", "Give a file with some.");
        }

        Fault[] faults =
        [
            .. leftOut.Select(reason => reason.Value.First.Fault(
                $"Left out for {reason.Key}: {Wording.Count(reason.Value.Rows, "row")}, " +
                $"the first on line {reason.Value.First.Line}.",
                rowsKept < LeftOut
                    ? $"Too few remain. Layby reads {Columns} Change that with --column KEY=HEADING, or choose rows with --where."
                    : "Correct any that matter.")),
        ];
        context.Warnings.AddRange(rowsKept < LeftOut ? throw new InputException(faults) : faults);
    }

    private int[] Indexes(ImportColumn field) => indexes.GetValueOrDefault(field.Key, []);

    private double? Number(GridRow row, Cell cell, ImportColumn field)
    {
        cell = cell.Text.TrimEnd() is [.. var digits, '%'] ? new Cell(digits) : cell;
        return string.IsNullOrWhiteSpace(cell.Text) || CellNumberParser.IsDash(cell.Text)
            ? null
            : numbers.Value(cell)
                ?? ThrowIfError<double>(numbers.Read(cell, row.Location, columns.First(c => c.Name == field.Key).Key));
    }

    /// <summary>A sum of six digits may look like a date.</summary>
    private bool IsTotal(GridRow row) =>
        TotalLabels.IsLabel(row.Cells.FirstOrDefault(cell => !string.IsNullOrWhiteSpace(cell), ""), context.Ids)
        && row.Cells.All(cell => cell.Length <= 6 || Timestamps.InAnyOrder(cell) is null);
}
