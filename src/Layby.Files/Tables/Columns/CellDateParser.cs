using System.Text.RegularExpressions;
using Layby.Files.Documents;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables.Columns;

/// <summary>Reads a table's dates. One such as 03/04/2024 reads both ways, so the others or a setting must settle it.</summary>
internal sealed partial class CellDateParser
{
    /// <summary>An order that spreads the dates over this many times as long as another does is not the file's.</summary>
    private const double LeastSpanRatio = 20;

    private readonly TableSource source;
    private readonly DateOrder? order;
    private SourceLocation? asked;

    public CellDateParser(IEnumerable<string> cells, TableSource source)
    {
        this.source = source;
        order = source.Dates ?? Detect([.. cells.Select(cell => Digits().Match(InputText.Normalise(cell)).Value).Distinct()]);
    }

    /// <summary>Null for a cell that is empty, not a date, or ambiguous.</summary>
    public DateTime? Value(string cell) =>
        order is { } known ? Timestamps.Parse(cell, known) : Readings(cell) is [var only] ? only.Moment : null;

    /// <summary>The cell with its year first. What is no date at all is left for the binder to report.</summary>
    public InputNode Read(string cell, SourceLocation place)
    {
        if (Value(cell) is { } moment)
        {
            return new ScalarNode(place, Timestamps.Write(moment));
        }

        string quoted = Spelling.Quote(InputText.Clean(cell));
        return Readings(cell) switch
        {
            [] => string.IsNullOrWhiteSpace(cell) ? new BlankNode(place) : new ScalarNode(place, cell),
            _ when order is { } known => new ErrorNode(place, place.Fault(
                $"{quoted} is not a date with the {First(known)} first.",
                source.Dates is null ? "Write every date in the same order." : "Correct it, or the table's dates setting.")),
            _ when (asked ??= place) != place => new ErrorNode(place),
            var all => new ErrorNode(place, place.Fault(
                $"The date {quoted} is ambiguous: "
                + $"{string.Join(", ", all.Select(r => $"{Timestamps.Write(r.Moment.Date)} with the {First(r.Order)} first"))}.",
                source.HasSettings
                    ? $"Say which, as in {source.Example($"dates: {First(all[0].Order)}_first")} "
                        + $"or dates: {First(all[^1].Order)}_first."
                    : "Write dates with the year first, as in 2024-03-04.")),
        };
    }

    private static string First(DateOrder order) =>
        order switch { DateOrder.DayFirst => "day", DateOrder.MonthFirst => "month", _ => "year" };

    /// <summary>The different dates that a cell may be. Between separators, a short year is taken to be last.</summary>
    private static (DateOrder Order, DateTime Moment)[] Readings(string cell) =>
    [
        .. Enum.GetValues<DateOrder>().Where(order => order != DateOrder.YearFirst || IsBare(cell))
            .Select(order => (order, Moment: Timestamps.Parse(cell, order)))
            .Where(reading => reading.Moment is not null).Select(reading => (reading.order, reading.Moment!.Value))
            .DistinctBy(reading => reading.Value),
    ];

    private static bool IsBare(string cell) => cell.Length >= 6 && !cell.AsSpan(0, 6).ContainsAnyExceptInRange('0', '9');

    private static DateOrder? Detect(string[] days)
    {
        (int Count, double Days) Spread(DateOrder order) =>
            days.Select(day => Timestamps.Parse(day, order)).OfType<DateTime>().ToArray() is [_, ..] all
                ? (all.Length, (all.Max() - all.Min()).TotalDays + 1)
                : (0, 0);
        bool Beats(DateOrder one, DateOrder other) => (Spread(one), Spread(other)) is var (a, b)
            && (a.Count > b.Count || (a.Count == b.Count && a.Days * LeastSpanRatio < b.Days));

        // 250303, 250304 and 250305 are three days running, and not one day in each of three years.
        if (Beats(DateOrder.YearFirst, DateOrder.DayFirst) && Beats(DateOrder.YearFirst, DateOrder.MonthFirst))
        {
            return DateOrder.YearFirst;
        }

        // The first date that reads only one way decides, and any that disagrees with it is then reported.
        DateOrder? shown = days.Select(day => (Timestamps.Parse(day, DateOrder.DayFirst), Timestamps.Parse(day, DateOrder.MonthFirst)))
            .Select(both => both switch
            {
                ({ }, null) => DateOrder.DayFirst,
                (null, { }) => DateOrder.MonthFirst,
                _ => (DateOrder?)null,
            }).FirstOrDefault(only => only is not null);
        return shown is { } found && days.Any(day => day.Length == 6 && IsBare(day)) && !Beats(found, DateOrder.YearFirst)
            ? null
            : shown;
    }

    /// <summary>A date in numbers alone, without its weekday and time.</summary>
    [GeneratedRegex(@"[0-9]+([-/.] ?[0-9]+){2}|^[0-9]{6,8}(?![0-9])")]
    private static partial Regex Digits();
}
