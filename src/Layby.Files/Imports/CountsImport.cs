using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Columns;
using Layby.Files.Tables.Layouts;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;
using static Layby.Files.Imports.ImportText;

namespace Layby.Files.Imports;

/// <summary>Makes day types and profiles from a year of counts.</summary>
internal static class CountsImport
{
    private static readonly ImportColumn DateColumn = new(
        "date", ImportColumnKind.Time, "datetime", "timestamp", "localdate", "date", "datum", "fecha", "日期", "일자", "day", "start")
    {
        IsRequired = true,
        Fallback = "time",
    };

    private static readonly ImportColumn TimeColumn = new(
        "time", ImportColumnKind.Time, "localtime", "hour", "timeperiodending", "hourending", "starttime", "endtime", "timeofday",
        "hourofday", "uhrzeit", "stunde", "zeit", "heure", "hora", "时间", "시간")
    {
        WholeOnly = true,
    };

    private static readonly ImportColumn Vehicles = new(
        "count", ImportColumnKind.Number, "totalcarriagewayflow", "totalvolume", "totalflow", "trafficvolume", "totalcount",
        "allvehicles", "allmotorvehicles", "count", "volume", "flow", "vehicles", "total", "traffic", "kfz", "anzahl", "débit",
        "流量", "교통량")
    {
        IsRequired = true,
        MayBeSum = true,
        PartWords = ["hgv", "truck", "trucks", "heavy", "lkw", "bus", "buses", "cycle", "cycles", "bike"],
    };

    public static ImportResult From(ImportSource source, CountsOptions options)
    {
        ImportTable log = ImportTable.Open(source, [DateColumn, TimeColumn, Vehicles], Arrange);
        LogTimestamps stamps = new(log, DateColumn, TimeColumn);
        DateTime?[] times = stamps.Read();

        // Hours numbered 1 to 24 are named by their ends.
        TimeSpan?[] clocks = [.. stamps.Clocks.Distinct()];
        options = options with
        {
            TimesEnd = (options.TimesEnd && log.Heading(TimeColumn) != HoursAcrossLayout.TimeHeading)
                || (log.Rows.Any(row => Timestamps.TimeOfDay(log.Text(row, TimeColumn)) is not null)
                    && ImportColumn.Words(log.Heading(TimeColumn)).Intersect(["end", "ending", "bis", "ende"]).Any())
                || (clocks.Contains(TimeSpan.FromDays(1)) && !clocks.Contains(TimeSpan.Zero)),
            RateMin = StatedUnit.Parse(log.Heading(Vehicles)).Terms
                .LastOrDefault(term => term is { IsPer: true, Dimension: Dimension.ClockTime })?.Size
                ?? (ImportColumn.Words(log.Heading(Vehicles)).Contains("hourly") ? 60 : null),
        };
        stamps.WarnOfUtc();

        // BASt marks a count as lost or incorrect with an a or a d, in a column headed as the count's is with K_ before it.
        int[] flags =
            [.. log.Headings[Vehicles.Key].Split(" + ").Select(heading => log.FindUnused($"K_{heading}")).OfType<int>()];
        bool hasParts = options.Sum && log.Rows.Any(row => !row.Cells.Any(TotalLabels.IsForAll));
        List<TimedCount> rows = [];
        foreach ((int i, GridRow row) in log.Rows.Index())
        {
            if (times[i] is not { } time)
            {
                log.LeaveOut(row, "no readable date and time");
            }
            else if (hasParts && row.Cells.Any(TotalLabels.IsForAll))
            {
                log.LeaveOut(row, "being a total of other rows");
            }
            else if (flags.Any(flag => row[flag].Trim() is "a" or "d"))
            {
                log.LeaveOut(row, "a count flagged as lost or incorrect");
            }
            else if (log.Number(row, Vehicles) is { } count and >= 0 and <= 1e9)
            {
                rows.Add(new TimedCount(time, count, row.Location) { Offset = stamps.Offsets[i] });
            }
            else
            {
                log.LeaveOut(row, "no count, or a negative one");
            }
        }

        log.ReportLeftOut(rows.Count);
        HourlyCounts counts = new(rows, options, log.File);
        CountedYear year = new(counts, options.DesignHour, log.File);
        return new ImportResult(
            $"Day types from the counts in {log.Name}",
            [.. log.Report, .. Report(counts, year, options)],
            [.. Keys(year)],
            Figures(log, counts, year, options),
            [.. log.Warnings, .. CountWarnings.About(counts, year, log.File)]);
    }

    /// <summary>A table may have a day to a row, or no header.</summary>
    private static (CellGrid, TableSource) Arrange(CellGrid grid, TableSource source, ReadContext context)
    {
        if ((source.HoursAcross is not null || source.Columns.All(pair => pair.Name == DateColumn.Key))
            && HoursAcrossLayout.Apply(grid, source, TimeColumn.Key, Vehicles.Key, context) is { } across)
        {
            return across;
        }

        ImportColumn[] order = grid.Rows.Any(row => row.Filled > 2) ? [DateColumn, TimeColumn, Vehicles] : [DateColumn, Vehicles];
        return (grid, new LogHeadingFinder(grid, order, []).AreAbsent
            ? HeaderlessColumns.Assume(grid, source, [.. order.Select(field => (field.Key, true))], context)
            : source);
    }

    private static IEnumerable<string> Keys(CountedYear year)
    {
        yield return "demand:";
        yield return $"  profile: {Profile(year.Mean)}";
        if (year.DayCv is double cv)
        {
            yield return $"  day_cv: {Value(cv, 3)}  # How days of one type differ, seasons and holidays included.";
        }

        yield return "days:  # Each scale is relative to the mean day, so give the trips of a mean day.";

        // A scenario accepts no day type without traffic.
        foreach (CountedDay day in year.Days.Where(day => day.Vehicles > 0))
        {
            yield return $"  - id: {day.Id}";
            yield return $"    per_year: {day.PerYear}";
            yield return $"    scale: {Value(Math.Max(1e-4, day.Vehicles / year.Mean.Vehicles), 4)}";
            yield return $"    profile: {Profile(day)}";
        }

        static string Profile(CountedDay day) => List(day.Profile, day.Vehicles < 2400 ? 3 : 0);
    }

    private static IEnumerable<(string, string)> Report(HourlyCounts counts, CountedYear year, CountsOptions options)
    {
        string others = counts.Years.Count > 1
            ? $" The file covers {counts.Years[0]} to {counts.Years[^1]}; --year picks one."
            : "";
        yield return ("Year", $"{Date(counts.Start)} to {Date(counts.End.AddDays(-1))}: " +
            $"{Wording.Count(counts.Rows, "row")} of {counts.PeriodMin} min, " +
            $"timed by their {(options.TimesEnd ? "ends" : "starts")}.{others}" +
            (options.RateMin is { } min && min != counts.PeriodMin
                ? $" Each count is read as a rate for {Figure(min)} min."
                : ""));
        yield return ("Hours", $"{Figure(counts.Hours.Count)} of {Figure(counts.HoursInYear)} counted, " +
            $"with a mean of {Figure(counts.Hours.Average(hour => hour.Count), 1)} vehicles.");
        var longest = counts.Gaps.OrderByDescending(gap => gap.Hours).FirstOrDefault();
        yield return ("Gaps", longest.Hours == 0 ? "none." :
            $"{Wording.Count(counts.HoursInYear - counts.Hours.Count, "hour")} " +
            $"in {Wording.Count(counts.Gaps.Count(), "gap")}, left out of the means; " +
            $"the longest is {Wording.Count(longest.Hours, "hour")} from {Time(longest.Start)}." +
            (counts.PartHours > 0 ? $" Of those hours, {Figure(counts.PartHours)} had been counted in part." : ""));
        yield return ("Duplicates", options.Sum ? "rows for one time are added up." : counts.Duplicates == 0 ? "none." :
            $"{Wording.Count(counts.Duplicates, "repeated row")}; each time counts once" +
            (counts.Conflicts > 0 ? $", by the mean at the {Wording.Count(counts.Conflicts, "time")} where they differ." : "."));
        yield return ("Mean day", $"{Figure(year.Mean.Vehicles)} vehicles.");
        yield return ("Design hour", $"number {options.DesignHour} by traffic has {Figure(year.DesignHour.Count)} vehicles, " +
            $"on {year.DesignHour.Start.DayOfWeek} {Time(year.DesignHour.Start)}.");
        yield return ("Vehicles a day", string.Join("; ", year.Days.Select(day => $"{day.Id} {Figure(day.Vehicles)}")) + ".");
    }

    private static object Figures(ImportTable log, HourlyCounts counts, CountedYear year, CountsOptions options) => new
    {
        Columns = log.Headings,
        counts.Start.Year,
        From = Date(counts.Start),
        To = Date(counts.End.AddDays(-1)),
        counts.PeriodMin,
        counts.Rows,
        RowsLeftOut = log.LeftOut,
        counts.Duplicates,
        counts.Conflicts,
        Hours = counts.Hours.Count,
        MissingHours = counts.HoursInYear - counts.Hours.Count,
        Gaps = counts.Gaps.Select(gap => new { From = Time(gap.Start), gap.Hours }),
        MeanHour = counts.Hours.Average(hour => hour.Count),
        MeanDay = year.Mean.Vehicles,
        DesignHour = new { Rank = options.DesignHour, Start = Time(year.DesignHour.Start), Vehicles = year.DesignHour.Count },
        year.Mean.Profile,
        year.DayCv,
        Days = year.Days.Select(day => new
        {
            day.Id,
            day.PerYear,
            Scale = day.Vehicles / year.Mean.Vehicles,
            day.Vehicles,
            day.Profile,
        }),
    };
}
