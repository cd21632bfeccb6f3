using System.Text.RegularExpressions;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Imports;

/// <summary>The start of each session in a log, and how long the car occupied the charger.</summary>
internal sealed partial class SessionTimes
{
    /// <summary>Two mean lengths that differ by less than this share, or than a minute, differ only by rounding.</summary>
    private const double MaxRoundingShare = 0.03;

    /// <summary>If hours and minutes give a typical session this long, the cells are minutes and seconds.</summary>
    private const double ImpossibleMedianMin = 720;

    /// <summary>No fast-charging session takes this long.</summary>
    private const double UnlikelyMedianMin = 180;

    private static readonly ImportColumn Duration = new(
        "duration", ImportColumnKind.Number, "stay", "totalduration", "connectionduration", "connectedduration", "connectedtime",
        "timeconnected", "pluggedintime", "pluggedinduration", "occupied", "occupancy", "sessionduration", "sessionlength",
        "dwelltime", "standzeit", "duration", "chargingtime", "chargetime", "minutes", "dauer", "ladedauer", "durée", "时长",
        "충전시간")
    {
        ExcludedWords = ["idle", "wait", "waiting", "queue", "cost", "price", "fee"],
    };

    public static readonly ImportColumn Start = new(
        "start", ImportColumnKind.Time, "arrival", "connecttime", "connectedat", "startdatetime", "startdate", "date",
        "starttime", "start",
        "started", "connectiontime", "plugin", "pluggedin", "connected", "connect", "begin", "beginn", "开始时间", "시작")
    {
        ExcludedWords = ["meter", "zone"],
        UtcKey = "start_utc",
    };

    public static readonly ImportColumn StartClock =
        new("start_time", ImportColumnKind.Time, "time", "start", "arrivaltime", "connecttime") { WholeOnly = true };

    private static readonly ImportColumn End = new(
        "end", ImportColumnKind.Time, "departure", "disconnecttime", "disconnectiontime", "disconnectedat", "plugout",
        "plugouttime",
        "unplugged", "unplugtime", "unpluggedat", "departuretime",
        "enddatetime", "enddate", "endtime", "stoptime", "end", "ended", "stop", "disconnected", "disconnect", "unplug", "ende",
        "结束时间", "종료")
    {
        ExcludedWords = ["meter", "zone", "reason"],
    };

    private static readonly ImportColumn EndClock = new("end_time", ImportColumnKind.Time) { WholeOnly = true };

    private readonly ImportTable log;

    /// <param name="log">The log.</param>
    /// <param name="unit">The unit of bare durations, if the user gives it.</param>
    /// <param name="isDurationNamed">Whether the user chose the column of durations, which is then always used.</param>
    public SessionTimes(ImportTable log, string? unit, bool isDurationNamed)
    {
        this.log = log;
        if (!log.Has(Duration) && !(log.Has(Start) && log.Has(End)))
        {
            throw log.MissingColumnError(
                "the length of a session", "--column duration=HEADING, or --column start=HEADING --column end=HEADING");
        }

        LogTimestamps starts = new(log, Start, StartClock);
        Starts = starts.Read();
        starts.WarnOfUtc();
        double?[] spans = log.Has(End) ? Spans(starts) : new double?[Starts.Length];
        Minutes = log.Has(Duration) ? LongerOf(ReadDurations(unit, spans), spans, isDurationNamed) : spans;
        WarnOfUnreadStarts();
    }

    /// <summary>The duration is the first.</summary>
    public static ImportColumn[] Fields { get; } = [Duration, Start, StartClock, End, EndClock];

    public DateTime?[] Starts { get; }

    public double?[] Minutes { get; }

    /// <summary>The unit in which bare durations were read, if there are any.</summary>
    public string? Unit { get; private set; }

    private void WarnOfUnreadStarts()
    {
        int[] unread = [.. Enumerable.Range(0, Starts.Length).Where(i => Starts[i] is null && Minutes[i] is not null)];
        if (log.Has(Start) && unread is [int first, ..])
        {
            string text = $"{log.Text(log.Rows[first], Start)} {log.Text(log.Rows[first], StartClock)}".Trim();
            log.Warn(log.Rows[first].Location.Fault(
                $"The start cannot be read in {Wording.Count(unread.Length, "row")}, which the profile leaves out; "
                + $"the first is {(text.Length > 0 ? Spelling.Quote(text) : "empty")}.",
                "Write each as in 2025-05-05 17:05."));
        }
    }

    /// <summary>The minutes between two instants: the difference of the clocks, less any change in their offsets.</summary>
    private double?[] Spans(LogTimestamps starts)
    {
        // An end with no date of its own is on the day of the start, or the next.
        bool dated = log.Rows.Select(row => TimeZoneParser.Split(log.Text(row, End)).Clock)
            .Any(end => end.Length > 0 && !ClockTime().IsMatch(end));
        LogTimestamps end = new(log, End, EndClock);

        // An end in UTC is compared with the start in UTC, where the file has that beside the local one.
        ImportColumn inUtc = Start with { Key = Start.UtcKey! };
        LogTimestamps? utcStarts =
            dated && log.Has(inUtc) && end.Offsets.Contains(TimeSpan.Zero) ? new(log, inUtc, StartClock) : null;
        DateTime?[] ends = dated ? end.Read() : new LogTimestamps(log, Start, End).Read(clockReplaces: true);
        TimeSpan?[] from = (utcStarts ?? starts).Offsets, to = end.Offsets;
        DateTime?[] begins = utcStarts?.Read() ?? Starts;
        double?[] spans = [.. begins.Select((start, i) => (ends[i] - start - (to[i] - from[i] ?? TimeSpan.Zero))?.TotalMinutes)];
        int[] mixedZones =
            [.. Enumerable.Range(0, spans.Length).Where(i => spans[i] is not null && from[i].HasValue != to[i].HasValue)];
        if (mixedZones is [int first, ..] && !log.Has(Duration))
        {
            log.Warn(log.Rows[first].Location.Fault(
                $"Only one of start and end has a time zone in {Wording.Count(mixedZones.Length, "row")}; "
                + "both are read in that zone.",
                "If they differ, give each its offset from UTC."));
        }

        // A stated duration is more reliable than two times that may be in different zones.
        Array.ForEach(log.Has(Duration) ? mixedZones : [], i => spans[i] = null);
        return dated ? spans : [.. spans.Select(minutes => (minutes + (2 * 1440)) % 1440)];
    }

    /// <summary>
    /// A car occupies the charger until it is unplugged, so the time from start to end is used if it is longer.
    /// </summary>
    private double?[] LongerOf(double?[] durations, double?[] spans, bool isDurationNamed)
    {
        static bool IsValidLength(double? minutes) => minutes is > 0 and <= SessionLog.MaxMinutes;
        int[] both = [.. Enumerable.Range(0, spans.Length).Where(i => IsValidLength(durations[i]) && IsValidLength(spans[i]))];
        double stated = both.Select(i => durations[i]).Average() ?? 0, spanned = both.Select(i => spans[i]).Average() ?? 0;
        bool differ = Math.Abs(spanned - stated) > Math.Max(1, MaxRoundingShare * stated);
        bool takesSpans = differ && spanned > stated && !isDurationNamed;
        string heading = Spelling.Quote(log.Headings[Duration.Key]);
        if (differ)
        {
            log.Warn(log.File.Fault(
                $"From start to end is a mean of {ImportText.Figure(spanned, 1)} min, "
                + $"but {heading} has {ImportText.Figure(stated, 1)}. "
                + (takesSpans
                    ? "The first is used, since a car occupies the charger until it leaves."
                    : "The second is used."),
                takesSpans
                    ? $"To use the second, give --column \"duration={log.Headings[Duration.Key]}\"."
                    : "Check that it is the time for which a car occupies the charger."));
        }
        else if (both is [] && log.Unused.FirstOrDefault(other => ImportColumn.Words(other).Contains("idle")) is { } idle
            && heading.Contains("charg", StringComparison.OrdinalIgnoreCase))
        {
            log.Warn(log.File.Fault(
                $"The session length is read from {heading}, which may leave out {Spelling.Quote(idle)}.",
                "A car occupies the charger until it leaves: add a column of their sum, "
                + "and name it with --column duration=HEADING."));
        }

        return [.. durations.Zip(spans, (duration, span) => takesSpans && span > 0 ? span : duration ?? span)];
    }

    private double?[] ReadDurations(string? stated, double?[] spans)
    {
        double?[] numbers = [.. log.Rows.Select(row => log.Number(row, Duration))];
        string[] texts = [.. log.Rows.Select(row => log.Text(row, Duration))];
        double?[] withUnits = [.. texts.Select(DurationParser.ParseMinutes)];
        double? medianSpanMin = ColumnStatistics.Of(spans)?.Median;
        double perUnit = ColumnStatistics.Of(numbers) is { } sample ? MinutesPerUnit(stated, sample.Median, medianSpanMin) : 1;

        // 27:10 is minutes and seconds if the heading says so, or if hours and minutes cannot be.
        double? twoParts = ColumnStatistics.Of(withUnits.Where((_, i) => DurationParser.HasTwoParts(texts[i])))?.Median;
        bool isHeaded = ImportColumn.Words(log.Heading(Duration)) is [.., not "hh" and not "h", "mm", "ss"];
        bool minutesFirst = isHeaded || twoParts > (20 * medianSpanMin ?? ImpossibleMedianMin);
        if (!minutesFirst && medianSpanMin is null && twoParts > UnlikelyMedianMin)
        {
            log.Warn(log.File.Fault(
                $"Read as hours and minutes, a typical session is {ImportText.Figure(twoParts.Value / 60, 1)} hours.",
                "If they are minutes and seconds, end the heading with (mm:ss)."));
        }

        if (minutesFirst && !isHeaded)
        {
            log.Warn(log.File.Fault(
                $"As hours and minutes, {Spelling.Quote(log.Heading(Duration))} would be too long, "
                + "so it is read as minutes and seconds.",
                "If that is wrong, write each with its seconds, as in 13:05:00."));
        }

        return [.. withUnits.Select((min, i) =>
            (numbers[i] * perUnit) ?? min / (minutesFirst && DurationParser.HasTwoParts(texts[i]) ? 60 : 1))];
    }

    /// <summary>From the flag, the heading or the times of start and end; otherwise minutes, if that is plausible.</summary>
    private double MinutesPerUnit(string? stated, double median, double? medianSpanMin)
    {
        string[] words = stated is null ? ImportColumn.Words(log.Heading(Duration)) : [stated];
        var unit = DurationParser.Units.FirstOrDefault(u => u.Name == stated || u.Words.Intersect(words).Any());
        if (unit.Name is null)
        {
            unit = DurationParser.Units.FirstOrDefault(u => medianSpanMin > 0
                ? median * u.Minutes / medianSpanMin is > 0.2 and < 2
                : u.Name == "min" && median is >= 8 and <= 120);
        }

        Unit = unit.Name;
        return unit.Name is not null ? unit.Minutes : throw log.File.Refuse(
            $"{Spelling.Quote(log.Headings[Duration.Key])} has no unit, and its median is {ImportText.Value(median, 3)}.",
            "Say which with --duration-unit min, s or h; or d, ms, us or ns.");
    }

    [GeneratedRegex(@"^([0-9]{1,4}|[0-9]{1,2}:[0-5][0-9](:[0-5][0-9](\.[0-9]+)?)?(?i: ?[ap]m)?)$")]
    private static partial Regex ClockTime();
}
