using System.Text.RegularExpressions;
using Layby.Files.Documents;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables.Columns;

/// <summary>
/// Parses a table's dates. A date such as 03/04/2024 is ambiguous, so the other dates or a setting must decide.
/// </summary>
internal sealed partial class CellDateParser
{
    /// <summary>An order is rejected if it spreads the dates over this many times the span that another order gives.</summary>
    private const double MinSpanRatio = 20;

    private readonly TableSource source;
    private readonly DateOrder? order;
    private SourceLocation? firstAmbiguous;

    public CellDateParser(IEnumerable<string> cells, TableSource source)
    {
        this.source = source;
        order = source.Dates ?? Detect([.. cells.Select(cell => Digits().Match(InputText.Normalise(cell)).Value).Distinct()]);
    }

    /// <summary>Null for a cell that is empty, not a date, or ambiguous.</summary>
    public DateTime? Value(string cell) =>
        order is { } known ? Timestamps.Parse(cell, known) : Interpretations(cell) is [var only] ? only.Moment : null;

    /// <summary>The cell with its year first. Text that is not a date is left for the binder to report.</summary>
    public InputNode Read(string cell, SourceLocation location)
    {
        if (Value(cell) is { } moment)
        {
            return new ScalarNode(location, Timestamps.Write(moment));
        }

        string quoted = Spelling.Quote(InputText.Clean(cell));
        return Interpretations(cell) switch
        {
            [] => string.IsNullOrWhiteSpace(cell) ? new BlankNode(location) : new ScalarNode(location, cell),
            _ when order is { } known => new ErrorNode(location, location.Fault(
                $"{quoted} is not a date with the {First(known)} first.",
                source.Dates is null ? "Write every date in the same order." : "Correct it, or the table's dates setting.")),
            _ when (firstAmbiguous ??= location) != location => new ErrorNode(location),
            var all => new ErrorNode(location, location.Fault(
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
    private static (DateOrder Order, DateTime Moment)[] Interpretations(string cell) =>
    [
        .. Enum.GetValues<DateOrder>().Where(order => order != DateOrder.YearFirst || HasNoSeparators(cell))
            .Select(order => (order, Moment: Timestamps.Parse(cell, order)))
            .Where(date => date.Moment is not null).Select(date => (date.order, date.Moment!.Value))
            .DistinctBy(date => date.Value),
    ];

    private static bool HasNoSeparators(string cell) => cell.Length >= 6 && !cell.AsSpan(0, 6).ContainsAnyExceptInRange('0', '9');

    private static DateOrder? Detect(string[] days)
    {
        (int Count, double Days) Coverage(DateOrder order) =>
            days.Select(day => Timestamps.Parse(day, order)).OfType<DateTime>().ToArray() is [_, ..] all
                ? (all.Length, (all.Max() - all.Min()).TotalDays + 1)
                : (0, 0);
        bool FitsBetter(DateOrder one, DateOrder other) => (Coverage(one), Coverage(other)) is var (a, b)
            && (a.Count > b.Count || (a.Count == b.Count && a.Days * MinSpanRatio < b.Days));

        // 250303, 250304 and 250305 are three consecutive days, not one day in each of three years.
        if (FitsBetter(DateOrder.YearFirst, DateOrder.DayFirst) && FitsBetter(DateOrder.YearFirst, DateOrder.MonthFirst))
        {
            return DateOrder.YearFirst;
        }

        // The first unambiguous date decides, and any that disagrees with it is then reported.
        DateOrder? evident = days
            .Select(day => (Timestamps.Parse(day, DateOrder.DayFirst), Timestamps.Parse(day, DateOrder.MonthFirst)))
            .Select(both => both switch
            {
                ({ }, null) => DateOrder.DayFirst,
                (null, { }) => DateOrder.MonthFirst,
                _ => (DateOrder?)null,
            }).FirstOrDefault(only => only is not null);
        bool mayBeYearFirst = days.Any(day => day.Length == 6 && HasNoSeparators(day));
        return evident is { } found && mayBeYearFirst && !FitsBetter(found, DateOrder.YearFirst) ? null : evident;
    }

    /// <summary>A date in numbers alone, without its weekday and time.</summary>
    [GeneratedRegex(@"[0-9]+([-/.] ?[0-9]+){2}|^[0-9]{6,8}(?![0-9])")]
    private static partial Regex Digits();
}
