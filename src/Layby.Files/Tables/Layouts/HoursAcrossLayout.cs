using System.Text.RegularExpressions;
using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Numerics;

namespace Layby.Files.Tables.Layouts;

/// <summary>Converts a table with a column for each hour, or part of an hour, to one with a row for each.</summary>
internal static partial class HoursAcrossLayout
{
    /// <summary>The headings of the two columns that replace them.</summary>
    public const string TimeHeading = "(the headings across)", AmountHeading = "(the cells below them)";

    private const int HalfDayMin = Day.Minutes / 2;

    /// <summary>Part of a day must have this many periods, and be headed by times and not bare numbers.</summary>
    private const int MinPeriods = 4;

    /// <summary>Null if the table has no such columns. The returned settings map the two new columns to these keys.</summary>
    public static (CellGrid Grid, TableSource Source)? Apply(
        CellGrid grid, TableSource source, string timeKey, string amountKey, ReadContext context)
    {
        if (source.HoursAcross == HourColumnsValueKind.None || grid.HeaderLine == 0 && source.HoursAcross is null
            || (source.HoursAcross is { } given ? FromRange(grid, given) : Find(grid)) is not { } periods)
        {
            return null;
        }

        GridRow header = grid.Rows[periods.Row];
        int top = grid.HeaderLine == 0 ? 0 : periods.Row + 1;
        if ((long)(grid.Rows.Count - top) * periods.Columns.Length > CellGrid.MaxRows)
        {
            throw CellGrid.TooLong(grid.Location);
        }

        RowWidthCheck width = new(header, grid.Rows.Skip(top));
        string[] times =
            Array.ConvertAll(periods.StartsMin, start => Timestamps.WriteTime(TimeSpan.FromMinutes(start), withSeconds: false));
        int columns = header.Cells.Length;
        GridRow Row(GridRow row, Cell time, Cell amount)
        {
            Cell[] cells =
                [.. Enumerable.Range(0, columns).Select(i => periods.Contains(i) ? new Cell("") : row.At(i)), time, amount];
            return new GridRow(row.Location, [.. cells.Select(cell => cell.Text)])
            {
                IsNumeric = [.. cells.Select(cell => cell.IsNumeric)],
            };
        }

        IEnumerable<GridRow> RowPerPeriod(GridRow row) => width.Overflow(row) is { } shifted
            ? throw new InputException(shifted)
            : times.Select((time, i) => Row(row, new(time), row.At(periods.Columns[i])));
        context.Warnings.AddRange(
            ShortRowWarnings.Warnings(grid, header, [.. grid.Rows.Skip(top)], (_, i) => periods.Contains(i)));
        context.Note(
            grid.Location,
            $"{times.Length} columns in {periods} are read as the periods that start at {times[0]}, {times[1]} and so on.");
        GridRow names = Row(top == 0 ? header with { Cells = [] } : header, new(TimeHeading), new(AmountHeading));
        IEnumerable<GridRow> data = DataRowSelector.WithoutHeaderCopies(grid.Rows.Skip(top), top == 0 ? null : header, context);
        NamedValues[] keys = [new(timeKey, header.Location, [TimeHeading]), new(amountKey, header.Location, [AmountHeading])];
        return (
            grid with { Rows = [names, .. data.SelectMany(RowPerPeriod)], HeaderLine = 1, EndsWithLineBreak = null },
            source with { Columns = [.. source.Columns.Where(pair => pair.Name != timeKey && pair.Name != amountKey), .. keys] });
    }

    private static PeriodColumns FromRange(CellGrid grid, SheetRange range)
    {
        int count = range.LastColumn - range.FirstColumn + 1;
        int row = grid.Rows.Take(CellGrid.MaxTitleRows).ToList().FindIndex(r => r.Location.Line >= grid.HeaderLine
            || (grid.HeaderLine is null && 2 * r.FilledIn(range.FirstColumn, range.LastColumn) > count));
        return count % 24 == 0 && 60 % (count / 24) == 0 && row >= 0 && range.LastColumn < grid.Rows[row].Cells.Length
            ? PeriodColumns.InOrder(row, range.FirstColumn, count, 0, Day.Minutes / count)
            : throw grid.Location.Refuse(
                $"The columns {SheetRange.Letters(range.FirstColumn)} to {SheetRange.Letters(range.LastColumn)} "
                + "are not a day's hours.",
                "Name 24, 48 or 96 columns of the table, which run from midnight to midnight.");
    }

    private static PeriodColumns? Find(CellGrid grid) => grid.Rows.Take(CellGrid.MaxTitleRows).Index()
        .Where(row => row.Item.Location.Line >= (grid.HeaderLine ?? 0) && row.Item.Filled > MinPeriods)
        .Select(row => WholeDays(row.Index, row.Item).ToArray() switch
        {
            [] => Unordered(row.Index, row.Item),
            [var only] => only,
            [var first, ..] => throw row.Item.Location.Refuse(
                "This row has more than one set of columns for the hours.",
                $"Choose one with hours_across: {first}."),
        })
        .FirstOrDefault(periods => periods is not null);

    /// <summary>Each set of adjacent columns that cover a whole day.</summary>
    private static IEnumerable<PeriodColumns> WholeDays(int index, GridRow row)
    {
        string[] cells = [.. row.Cells.Select(InputText.Normalise)];
        int?[] minutes = [.. cells.Select(Minutes)];
        if (Numbered(index, cells) is { } numbered)
        {
            yield return numbered;
            yield break;
        }

        // Headings such as 12-1 AM give their half of the day only at their end.
        int? Step(int i) => i + 1 < minutes.Length ? (minutes[i + 1] - minutes[i] + Day.Minutes) % HalfDayMin : null;
        for (int first = 0, count; first < minutes.Length; first += count)
        {
            int step = Step(first) is > 0 and int min && 60 % min == 0 ? min : 0;
            count = 1;
            while (step > 0 && count * step < Day.Minutes && Step(first + count - 1) == step)
            {
                count++;
            }

            // The days of a month also start 1 to 24.
            if (count * step == Day.Minutes && !cells.Skip(first + count).Take(1).Any(Is25))
            {
                // A day that runs from 1 to 24 names each period by its end.
                int start = minutes[first]!.Value;
                bool fromMidnight = start == step || (start == HalfDayMin && minutes[first + count - 1] is < HalfDayMin
                    && cells.Skip(first).Take(count).All(cell => Timestamps.TimeOfDay(cell) is null));
                yield return PeriodColumns.InOrder(index, first, count, fromMidnight ? 0 : start, step);
            }
        }
    }

    /// <summary>Half or quarter hours that are numbered, as in V00 to V95. Their first 24 are not the hours.</summary>
    private static PeriodColumns? Numbered(int index, string[] cells)
    {
        double?[] numbers = [.. cells.Select(cell => NumberKind.Parse(FirstTime().Match(cell).Groups[1].Value))];
        int first = Enumerable.Range(0, numbers.Length).FirstOrDefault(i => numbers[i] is 0 or 1 && Length(i) > 25, -1);
        int count = first < 0 ? 0 : Length(first);
        return count > 0 && count % 24 == 0 && 60 % (count / 24) == 0
            ? PeriodColumns.InOrder(index, first, count, 0, Day.Minutes / count) : null;

        int Length(int start) => numbers.Skip(start).TakeWhile((number, i) => number == numbers[start] + i).Count();
    }

    /// <summary>Part of a day under times such as 07:00, or all of its hours in another order, such as alphabetical.</summary>
    private static PeriodColumns? Unordered(int index, GridRow row)
    {
        (int Column, int? Min)[] timed =
            [.. row.Cells.Select((cell, i) => (i, Min: Minutes(InputText.Normalise(cell)))).Where(cell => cell.Min is not null)];
        int[] minutes = [.. timed.Select(cell => cell.Min!.Value)];
        bool areHours = minutes.Length == 24 && !row.Cells.Any(Is25) && minutes.All(min => min % 60 == 0);
        if (minutes.Distinct().Count() < Math.Max(MinPeriods, minutes.Length)
            || !(areHours || timed.All(cell => row[cell.Column].Contains(':')))
            || row.Cells.Any(cell => cell.Length > 6 && Timestamps.InAnyOrder(cell) is not null))
        {
            return null;
        }

        int shift = minutes.Contains(Day.Minutes) ? minutes.Order().Zip(minutes.Order().Skip(1), (a, b) => b - a).Min() : 0;
        int[] startsMin = Array.ConvertAll(minutes, min => (min - shift + Day.Minutes) % Day.Minutes);
        return new PeriodColumns(index, [.. timed.Select(cell => cell.Column)], startsMin);
    }

    private static bool Is25(string heading) => FirstTime().Match(heading).Groups[1].Value == "25";

    /// <summary>The first time in a heading such as 07:15, 7 pm, H07, hour_7, 7-8 or 700.</summary>
    private static int? Minutes(string heading) =>
        (int?)(Timestamps.TimeOfDay(heading) ?? Timestamps.TimeOfDay(FirstTime().Match(heading).Groups[1].Value))?.TotalMinutes;

    [GeneratedRegex(@"^[^0-9]{0,20}([0-9]{1,4}([:.h][0-9]{2})?( ?[AaPp][Mm])?)(?![0-9])")]
    private static partial Regex FirstTime();

    /// <summary>The header's row, and its columns of periods with the start of each.</summary>
    private sealed record PeriodColumns(int Row, int[] Columns, int[] StartsMin)
    {
        public static PeriodColumns InOrder(int row, int first, int count, int startMin, int stepMin) => new(
            row,
            [.. Enumerable.Range(first, count)],
            [.. Enumerable.Range(0, count).Select(i => (startMin + (i * stepMin)) % Day.Minutes)]);

        public bool Contains(int column) => Array.BinarySearch(Columns, column) >= 0;

        public override string ToString() => $"{SheetRange.Letters(Columns[0])}:{SheetRange.Letters(Columns[^1])}";
    }
}
