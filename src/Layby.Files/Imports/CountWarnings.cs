using Layby.Files.Documents;
using Layby.Formatting;
using static Layby.Files.Imports.ImportText;

namespace Layby.Files.Imports;

/// <summary>Warns of features of a counter's year that may make its day types wrong.</summary>
internal static class CountWarnings
{
    private const double MinCoverage = 0.9, MaxOverDesignHour = 1.1;

    /// <summary>No hour has this many times the traffic that one hour in twenty exceeds.</summary>
    private const double MaxOverBusyHour = 5;

    private const double MaxUnevenShare = 0.02;

    public static IEnumerable<Fault> About(HourlyCounts counts, CountedYear year, SourceLocation file) =>
        [.. Values(counts, file), .. Coverage(counts, year, file)];

    private static IEnumerable<Fault> Values(HourlyCounts counts, SourceLocation file)
    {
        var hours = counts.Hours;
        double busy = new ColumnStatistics(hours.Select(hour => (double?)hour.Count)).Quantile(0.95);
        if (hours.Where(hour => busy > 0 && hour.Count > MaxOverBusyHour * busy).ToArray() is [var first, ..] high)
        {
            yield return file.Fault(
                $"Over {MaxOverBusyHour} times a busy hour's traffic is counted in {Wording.Count(high.Length, "hour")}; "
                + $"the first has {Figure(first.Count)} vehicles, at {Time(first.Start)}.",
                "If that is a code for no value, name it with --missing.");
        }

        var empty = hours.GroupBy(hour => hour.Start.Date).Where(day => day.Count() > 12 && day.All(hour => hour.Count == 0));
        if (empty.ToArray() is [var firstEmpty, ..] days)
        {
            yield return file.Fault(
                $"No vehicle is counted on {Wording.Count(days.Length, "day")}, from {Date(firstEmpty.Key)}, "
                + "which lowers the means.",
                "If the counter was off, leave those rows out with --where, or give --missing 0.");
        }

        if (hours.Count > 48 && hours.Zip(hours.Skip(1)).Count(pair => pair.Second.Count > pair.First.Count) > 0.9 * hours.Count)
        {
            yield return file.Fault(
                "The counts rise nearly every hour, as a running total does.", "Give the vehicles in each period alone.");
        }

        if (counts.UnevenSums > MaxUnevenShare * counts.Rows)
        {
            yield return file.Fault(
                $"Layby adds up {Wording.Count(counts.UsualRows, "row")} for each time; "
                + $"the {Figure(counts.UnevenSums)} times that have more or fewer are gaps.",
                "Check that this is the number of lanes or directions.");
        }
    }

    private static IEnumerable<Fault> Coverage(HourlyCounts counts, CountedYear year, SourceLocation file)
    {
        if (counts.Hours.Count < MinCoverage * counts.HoursInYear)
        {
            yield return file.Fault(
                $"Only {Figure(100.0 * counts.Hours.Count / counts.HoursInYear, 1)} % of the year's hours are counted, " +
                "so the design hour is likely to be too low, and the means may miss a season.",
                "Use a more complete year if there is one, or a smaller --design-hour.");
        }

        if (year.TypesWithGaps.Count > 0)
        {
            yield return file.Fault(
                "Some hours of these days are never counted, and take the mean of all days: "
                + $"{Spelling.List(year.TypesWithGaps)}.",
                "Give at least two whole weeks.");
        }

        double peak = year.Days.Single(day => day.Id == CountedYear.DesignId).Profile.Max();
        if (peak > MaxOverDesignHour * year.DesignHour.Count)
        {
            yield return file.Fault(
                $"The design day also holds an hour of {Figure(peak)} vehicles, " +
                $"{Figure(100 * ((peak / year.DesignHour.Count) - 1))} % above the design hour, " +
                "and the limits apply in that hour too.",
                "If that is stricter than you mean, a neighbouring --design-hour may fall on another day.");
        }

        if (year.DesignHoursFilled > 0)
        {
            yield return file.Fault(
                $"The design day lacks {Wording.Count(year.DesignHoursFilled, "hour")}, "
                + "filled in from the profile of its day type.",
                "A neighbouring --design-hour may give a whole day.");
        }
    }
}
