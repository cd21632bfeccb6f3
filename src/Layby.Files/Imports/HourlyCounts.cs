using Layby.Files.Documents;
using Layby.Formatting;
using static Layby.Files.Imports.ImportText;

namespace Layby.Files.Imports;

/// <summary>The vehicles counted in the period that holds a time.</summary>
internal sealed record TimedCount(DateTime Time, double Count, SourceLocation Location)
{
    /// <summary>The time's offset from UTC, which distinguishes the two hours that share a clock time in autumn.</summary>
    public TimeSpan? Offset { get; init; }
}

/// <summary>A counter's rows as one count for each clock hour of one year.</summary>
internal sealed class HourlyCounts
{
    /// <summary>The clocks going back repeat one hour a year. Many more differing counts are several series.</summary>
    private const double MaxConflictingShare = 0.02;

    public HourlyCounts(IReadOnlyList<TimedCount> rows, CountsOptions options, SourceLocation file)
    {
        PeriodMin = Period(rows, file);
        long ticks = PeriodMin * TimeSpan.TicksPerMinute;
        int shift = options.TimesEnd ? 1 : 0;
        var periods = rows.GroupBy(row => (Start: new DateTime((row.Time.Ticks - shift) / ticks * ticks), row.Offset)).ToList();
        Years = [.. periods.Select(period => period.Key.Start.Year).Distinct().Order()];
        (Start, End) = Window([.. periods.Select(period => period.Key.Start)], options.Year, file);
        periods.RemoveAll(period => period.Key.Start < Start || period.Key.Start >= End);

        Rows = periods.Sum(period => period.Count());
        Duplicates = options.Sum ? 0 : Rows - periods.Count;
        var conflicts = periods.FindAll(period => !options.Sum && period.Any(row => row.Count != period.First().Count));
        Conflicts = conflicts.Count;
        if (Conflicts > Math.Max(60 / PeriodMin, MaxConflictingShare * periods.Count))
        {
            throw conflicts[0].Last().Location.Refuse(
                $"{Wording.Count(Conflicts, "time")} have rows with different counts, "
                + $"the first being {Time(conflicts[0].Key.Start)}.",
                "If they are sites, directions or lanes, choose with --where HEADING=VALUE, or add them with --sum.");
        }

        // A sum with a missing lane is a gap, not low traffic. A sum with an extra row is also a gap.
        int[] rowCounts = [.. periods.Select(period => period.Count())];
        int usualRows = UsualRows = rowCounts.CountBy(count => count).Where(same => 4 * same.Value >= rowCounts.Length)
            .Max(same => (int?)same.Key) ?? Mode(rowCounts);
        UnevenSums = options.Sum ? periods.Count(period => period.Count() != usualRows) : 0;

        // The hour that repeats when the clocks go back has twice the periods, and counts as their mean.
        var hours = periods.GroupBy(period => period.Key.Start.Date.AddHours(period.Key.Start.Hour)).ToList();
        Hours =
        [
            .. from hour in hours
               let counts = hour.Where(period => !options.Sum || period.Count() == usualRows).GroupBy(
                   period => period.Key.Start,
                   period => options.Sum ? period.Sum(row => row.Count) : period.Average(row => row.Count))
               where counts.Count() == 60 / PeriodMin
               orderby hour.Key
               select (hour.Key, counts.Sum(same => same.Average()) * (options.RateMin is { } min ? PeriodMin / min : 1)),
        ];
        PartHours = hours.Count - Hours.Count;
    }

    public int PeriodMin { get; }

    /// <summary>Every year in the file.</summary>
    public IReadOnlyList<int> Years { get; }

    /// <summary>The first midnight of the year used.</summary>
    public DateTime Start { get; }

    /// <summary>The midnight that ends it.</summary>
    public DateTime End { get; }

    /// <summary>The rows in that year.</summary>
    public int Rows { get; }

    /// <summary>Rows for a period that already had one.</summary>
    public int Duplicates { get; }

    /// <summary>Periods whose rows differ, and were averaged.</summary>
    public int Conflicts { get; }

    /// <summary>The rows of a whole period: the most that a quarter of the periods have.</summary>
    public int UsualRows { get; }

    /// <summary>Periods left out of a sum for having another number of rows.</summary>
    public int UnevenSums { get; }

    /// <summary>Hours left out because only some of their periods were counted.</summary>
    public int PartHours { get; }

    /// <summary>The hours counted in full, in order.</summary>
    public IReadOnlyList<(DateTime Start, double Count)> Hours { get; }

    public int HoursInYear => (int)(End - Start).TotalHours;

    /// <summary>The runs of hours with no count.</summary>
    public IEnumerable<(DateTime Start, int Hours)> Gaps => Hours.Select(hour => hour.Start.AddHours(1)).Prepend(Start)
        .Zip(Hours.Select(hour => hour.Start).Append(End), (from, to) => (Start: from, Hours: (int)(to - from).TotalHours))
        .Where(gap => gap.Hours > 0);

    private static int Mode(IEnumerable<int> values) =>
        values.CountBy(value => value).OrderByDescending(pair => pair.Value).ThenBy(pair => pair.Key).First().Key;

    private static int Period(IReadOnlyList<TimedCount> rows, SourceLocation file)
    {
        DateTime[] times = [.. rows.Select(row => row.Time).Distinct().Order()];
        if (times.Length < 2)
        {
            throw file.Refuse("The counts are all for one time.", "Give counts by the hour or quarter hour, ideally for a year.");
        }

        int minutes = Mode(times.Zip(times.Skip(1), (a, b) => (int)Math.Round(Math.Min((b - a).TotalMinutes, 1e9))));
        return minutes > 0 && 60 % minutes == 0 ? minutes : throw file.Refuse(
            $"Most counts are {Wording.Count(minutes, "minute")} apart, which does not divide an hour.",
            "Give counts by the hour or quarter hour. If the time of day has a column of its own, add --column time=HEADING.");
    }

    /// <summary>Twelve months across New Year are one year. Otherwise the calendar year with the most counts is used.</summary>
    private (DateTime Start, DateTime End) Window(DateTime[] periods, int? requestedYear, SourceLocation file)
    {
        if (requestedYear is { } asked && !Years.Contains(asked))
        {
            throw file.Refuse(
                $"There are no counts for {asked}.",
                $"Give --year one of: {Spelling.List(Years.Select(y => Value(y, 0)))}.");
        }

        DateTime first = periods.Min().Date;
        if (requestedYear is null && Years.Count > 1 && periods.Max() < first.AddYears(1))
        {
            return (first, first.AddYears(1));
        }

        int year = requestedYear ?? periods.CountBy(period => period.Year).MaxBy(pair => (pair.Value, pair.Key)).Key;
        return (new DateTime(year, 1, 1), new DateTime(year + 1, 1, 1));
    }
}
