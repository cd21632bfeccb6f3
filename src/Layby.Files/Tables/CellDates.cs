using Layby.Checks;
using Layby.Files.Documents;
using Layby.Files.Text;

namespace Layby.Files.Tables;

/// <summary>Reads a table's dates. One such as 03/04/2024 reads both ways, so the others or a setting must settle it.</summary>
internal sealed class CellDates
{
    private readonly TableSource source;
    private readonly DateOrder? order;
    private Place? asked;

    public CellDates(IEnumerable<string> cells, TableSource source)
    {
        this.source = source;

        // The first date that reads only one way decides, and any that disagrees with it is then reported.
        order = source.Dates ?? cells.Select(cell => Readings(cell) switch
        {
            ({ }, null) => DateOrder.DayFirst,
            (null, { }) => DateOrder.MonthFirst,
            _ => (DateOrder?)null,
        }).FirstOrDefault(only => only is not null);
    }

    /// <summary>Null for a cell that is empty, not a date, or ambiguous.</summary>
    public DateTime? Value(string cell) =>
        order is { } known ? Moments.Parse(cell, known) : Readings(cell) is var (day, month) && day == month ? day : null;

    /// <summary>The cell with its year first. What is no date at all is left for the binder to report.</summary>
    public Node Read(string cell, Place place)
    {
        if (Value(cell) is { } moment)
        {
            return new Scalar(place, Moments.Write(moment));
        }

        string quoted = Spelling.Quote(Typed.Clean(cell));
        return Readings(cell) switch
        {
            (null, null) => string.IsNullOrWhiteSpace(cell) ? new Blank(place) : new Scalar(place, cell),
            ({ }, { }) when (asked ??= place) != place => new Unreadable(place),
            ({ } day, { } month) => new Unreadable(place, place.Fault(
                $"The date {quoted} is ambiguous: {Moments.Write(day.Date)} with the day first, "
                + $"{Moments.Write(month.Date)} with the month first.",
                source.HasSettings
                    ? $"Say which, as in {{file: {Path.GetFileName(source.File)}, dates: day_first}} or dates: month_first."
                    : "Write dates with the year first, as in 2024-03-04.")),
            _ => new Unreadable(place, place.Fault(
                $"{quoted} is not a date with the {(order == DateOrder.DayFirst ? "day" : "month")} first.",
                source.Dates is null ? "Write every date in the same order." : "Correct it, or the table's dates setting.")),
        };
    }

    private static (DateTime? DayFirst, DateTime? MonthFirst) Readings(string cell) =>
        (Moments.Parse(cell, DateOrder.DayFirst), Moments.Parse(cell, DateOrder.MonthFirst));
}
