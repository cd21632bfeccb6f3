using Layby.Checks;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Files.Tables;
using Layby.Files.Text;

namespace Layby.Files.Imports;

/// <summary>
/// A table that a machine wrote, through the one table reader. Unlike a scenario's table, it may have some rows that
/// cannot be used: those are left out and reported.
/// </summary>
internal sealed class Log
{
    private readonly Reading reading = new("");
    private readonly TableSource source;
    private readonly Header header;
    private readonly GridRow[] headerRows;
    private readonly Dictionary<string, Column> columns;
    private readonly CellNumbers numbers;
    private readonly OrderedDictionary<string, (Place First, int Rows)> leftOut = [];

    private Log(TableSource given, Field[] fields)
    {
        File = new Place(given.File);
        byte[] bytes = InputFile.Read(given.File, File, reading);
        if (given.Sheet is not null && !Workbook.Is(bytes))
        {
            throw File.Refuse("--sheet is given, but this file is not a workbook.", "Leave it out.");
        }

        Grid grid = TableReader.Open(bytes, given, cell => Imports.Headings.Fits(cell, fields, given.Columns), reading);
        source = given with { Columns = Imports.Headings.Find(grid, fields, given.Columns) };
        Section<object> keys =
            source.Columns.Aggregate(new Section<object>(() => new()), (s, c) => s.Note(c.Name, new TextKind(), ""));
        header = new Header(grid, Column.Of(keys, source));
        headerRows = [.. grid.Rows.Take(header.RowIndex + 1).SkipWhile(row => !ReferenceEquals(row, header.Row))];
        ListTable table = new(grid, header, source, reading);
        columns = table.Columns.ToDictionary(column => column.Name);
        foreach (Column column in table.Columns.Where(column => column.Index is null))
        {
            throw header.Row.Place.Refuse(
                $"There is no column {Spelling.Quote(column.Heading)}.",
                Spelling.Suggest(column.Heading, header.Row.Cells.Select(Typed.Clean)));
        }

        Rows = table.Rows().FindAll(row => !IsTotal(row));
        if (Rows.Select(table.Overflow).FirstOrDefault(fault => fault is not null) is { } shifted)
        {
            throw new InputException(shifted);
        }

        Field[] numeric = [.. fields.Where(field => field.Kind != FieldKind.Text)];
        numbers = new CellNumbers(numeric.SelectMany(field => Rows.Select(row => NumberCell(row, field))), grid, source);
    }

    public Place File { get; }

    public string Name => Path.GetFileName(source.File);

    public IReadOnlyList<GridRow> Rows { get; }

    public int LeftOut => leftOut.Values.Sum(reason => reason.Rows);

    public IReadOnlyList<Fault> Warnings => [.. reading.Warnings.Select(ImportSource.InFlags)];

    /// <summary>The heading found for each key.</summary>
    public IReadOnlyDictionary<string, string> Headings => source.Columns.ToDictionary(pair => pair.Name, pair => pair.Values[0]);

    public string Columns => $"{string.Join(", ", Headings.Select(pair => $"{pair.Key} from {Spelling.Quote(pair.Value)}"))}.";

    /// <exception cref="InputException">The file cannot be read, or lacks a required field.</exception>
    public static Log Open(ImportSource source, params Field[] fields)
    {
        try
        {
            return new Log(source.Table(), fields);
        }
        catch (InputException e)
        {
            throw new InputException([.. e.Faults.Select(ImportSource.InFlags)]);
        }
    }

    public bool Has(Field field) => columns.ContainsKey(field.Key);

    /// <summary>With any unit written beneath it.</summary>
    public string Heading(Field field) => string.Join(' ', headerRows.Select(row => Text(row, field))).Trim();

    /// <summary>From the unit in a field's heading, if any, to this one. Warns of one that does not fit.</summary>
    public Conversion? UnitOf(Field field, string wanted)
    {
        HeadingUnit unit = new(Heading(field), wanted);
        reading.Warnings.AddRange(unit.Warnings(header.Row.Place));
        return unit.Conversion;
    }

    public InputException Lacks(string what, string flags) =>
        header.Row.Place.Refuse($"None of {header.Listed} seems to give {what}.", $"Name it with {flags}.");

    /// <summary>Empty where the file has no such column.</summary>
    public string Text(GridRow row, Field field) => Typed.Clean(At(row, field).Text);

    /// <summary>Null for what is no number. A dash is none: a log that means zero writes it.</summary>
    public double? Number(GridRow row, Field field)
    {
        Cell cell = NumberCell(row, field);
        return string.IsNullOrWhiteSpace(cell.Text) || CellNumbers.IsDash(cell.Text)
            ? null
            : numbers.Value(cell) ?? Unread<double>(numbers.Read(cell, row.Place, columns[field.Key].Key));
    }

    /// <summary>A column that rows can do without. Text in it brings a warning.</summary>
    public double?[] Numbers(Field field)
    {
        double?[] values = [.. Rows.Select(row => Number(row, field))];
        GridRow[] odd = [.. Rows.Where((row, i) => values[i] is null && Text(row, field).Any(char.IsLetterOrDigit))];
        if (odd is [var first, ..])
        {
            Warn(first.Place.Fault(
                $"{field.Key} is not a number in {Import.Several(odd.Length, "row")}, and is not used there; " +
                $"the first is {Spelling.Quote(Text(first, field))}.",
                "Write numbers alone, with the unit in the heading."));
        }

        return values;
    }

    /// <summary>Each row's moment. The clock gives the time of day if no date has its own, or if it is to replace that.</summary>
    public DateTime?[] Times(Field date, Field clock, bool clockReplaces = false)
    {
        CellDates reader = new(Rows.Select(row => Text(row, date)), source);
        Dictionary<string, DateTime?> known = [];
        DateTime?[] dates = [.. Rows.Select(Date)];
        return !Has(clock) || (!clockReplaces && dates.Any(moment => moment?.TimeOfDay > TimeSpan.Zero))
            ? dates
            : [.. dates.Zip(Rows, (day, row) => day?.Date + TimeOfDay(TimeZones.Split(Text(row, clock)).Clock))];

        DateTime? Date(GridRow row)
        {
            string text = Text(row, date);
            return known.TryGetValue(text, out DateTime? moment)
                ? moment
                : known[text] = reader.Value(text) ?? Serial(text) ?? Unread<DateTime>(reader.Read(text, row.Place));
        }
    }

    /// <summary>Each row's offset from UTC, where its date or its clock gives one.</summary>
    public TimeSpan?[] Offsets(Field date, Field clock) =>
        [.. Rows.Select(row => TimeZones.Split(Text(row, date)).Offset ?? TimeZones.Split(Text(row, clock)).Offset)];

    /// <summary>Hours of the day are taken as written, which is wrong for stamps in UTC where local time differs.</summary>
    public void WarnOfUtc(TimeSpan?[] offsets)
    {
        // Britain, Ireland and Portugal keep UTC in winter, and an hour more in summer.
        int first = Array.IndexOf(offsets, TimeSpan.Zero);
        if (first >= 0 && offsets.Max() != TimeSpan.FromHours(1))
        {
            Warn(Rows[first].Place.Fault(
                $"The time is in UTC in {Import.Several(offsets.Count(offset => offset == TimeSpan.Zero), "row")}, "
                + "and the profile takes its hour as written.",
                "If local time differs from UTC, export the file in local time."));
        }
    }

    public void Warn(Fault warning) => reading.Warnings.Add(warning);

    public void LeaveOut(GridRow row, string lack) =>
        leftOut[lack] = leftOut.TryGetValue(lack, out var before) ? (before.First, before.Rows + 1) : (row.Place, 1);

    /// <summary>Reports the rows left out. If they are most of the file, a column has been mistaken.</summary>
    public void Finish(int rowsKept)
    {
        if (Rows.Count == 0)
        {
            throw header.Row.Place.Refuse("There are no rows under these headings.", "Give a file with some.");
        }

        Fault[] faults =
        [
            .. leftOut.Select(reason => reason.Value.First.Fault(
                $"Left out for {reason.Key}: {Import.Several(reason.Value.Rows, "row")}, " +
                $"the first on line {reason.Value.First.Line}.",
                rowsKept < LeftOut
                    ? $"Too few remain. Layby reads {Columns} Change that with --column KEY=HEADING, or choose rows with --where."
                    : "Mend any that matter.")),
        ];
        reading.Warnings.AddRange(rowsKept < LeftOut ? throw new InputException(faults) : faults);
    }

    /// <summary>A period such as 07:00-07:15 stands for its start.</summary>
    private static TimeSpan? TimeOfDay(string text) => Moments.TimeOfDay(text) ?? AnyMoment(text)?.TimeOfDay
        ?? (text.Split(['-', '–', '~']) is [var from, var to] && Moments.TimeOfDay(to) is not null
            ? Moments.TimeOfDay(from)
            : null);

    /// <summary>A spreadsheet's count of days, which is what a date becomes when its cell loses its format.</summary>
    private static DateTime? Serial(string text) => NumberKind.Parse(text.Replace(',', '.')) is > 25_000 and < 75_000 and { } days
        ? new DateTime(1899, 12, 30).AddMinutes(Math.Round(days * 1440))
        : null;

    private static DateTime? AnyMoment(string text) =>
        Moments.Parse(text, DateOrder.DayFirst) ?? Moments.Parse(text, DateOrder.MonthFirst);

    /// <summary>A cell that reads two ways stops the import, since leaving such cells out would bias the rest.</summary>
    private static T? Unread<T>(Node cell)
        where T : struct =>
        cell is Unreadable { Fault: { } fault } ? throw new InputException(ImportSource.InFlags(fault)) : null;

    private bool IsTotal(GridRow row) =>
        Totals.IsLabel(row.Cells.FirstOrDefault(cell => !string.IsNullOrWhiteSpace(cell), ""), reading.Ids)
        && row.Cells.All(cell => AnyMoment(cell) is null);

    private Cell At(GridRow row, Field field) => columns.GetValueOrDefault(field.Key)?.Index is { } i ? row.At(i) : new Cell("");

    private Cell NumberCell(GridRow row, Field field) => At(row, field) is var cell && cell.Text.TrimEnd() is [.. var digits, '%']
        ? new Cell(digits)
        : cell;
}
