using System.Globalization;
using Layby.Files.Binding;
using Layby.Files.Tables.Columns;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Imports;

/// <summary>The timestamps in a log's column of dates, and in any column of times beside it.</summary>
internal sealed class LogTimestamps(ImportTable log, ImportColumn date, ImportColumn clock)
{
    /// <summary>Each row's offset from UTC, where its cell or else its heading gives one.</summary>
    public TimeSpan?[] Offsets => field ??= OffsetsOf(
        LogHeadingFinder.SaysUtc(log.Heading(date))
        || (LogHeadingFinder.SaysUtc(log.Heading(clock)) && !log.Rows.Any(row => log.Text(row, date).Contains(':'))));

    /// <summary>Each row's time of day, from the column of times.</summary>
    public TimeSpan?[] Clocks => field ??= ClocksOf([.. ClockTexts()]);

    /// <summary>
    /// Each row's timestamp. The time column gives the time of day if no date has one, or if it is to replace that.
    /// </summary>
    public DateTime?[] Read(bool clockReplaces = false)
    {
        string[] texts = Texts();
        CellDateParser reader = new(texts, log.Source);
        Dictionary<string, DateTime?> known = [];
        DateTime?[] dates = [.. texts.Select(Date)];
        return !log.Has(clock) || (!clockReplaces && dates.Any(moment => moment?.TimeOfDay > TimeSpan.Zero))
            ? dates
            : [.. dates.Zip(Clocks, (day, time) => day?.Date + time)];

        DateTime? Date(string text, int i) => known.TryGetValue(text, out DateTime? moment)
            ? moment
            : known[text] = reader.Value(text) ?? FromSerialNumber(text)
                ?? ImportTable.ThrowIfError<DateTime>(reader.Read(text, log.Rows[i].Location));
    }

    /// <summary>Hours of the day are taken as written, which is wrong for stamps in UTC where local time differs.</summary>
    public void WarnOfUtc()
    {
        // Britain, Ireland and Portugal keep UTC in winter, and an hour more in summer.
        int first = Array.IndexOf(Offsets, TimeSpan.Zero);
        if (first >= 0 && Offsets.Max() != TimeSpan.FromHours(1))
        {
            log.Warn(log.Rows[first].Location.Fault(
                $"The time is in UTC in {Wording.Count(Offsets.Count(offset => offset == TimeSpan.Zero), "row")}, "
                + "and the profile takes its hour as written.",
                log.Unused.FirstOrDefault(LogHeadingFinder.SaysLocal) is { } local
                    ? $"If {Spelling.Quote(local)} holds the local time, give --column \"{date.Key}={local}\"."
                    : "If local time differs from UTC, export the file in local time."));
        }
    }

    /// <summary>In a column that runs 0, 15, 30, 45, 100, a spreadsheet has dropped the zeros of 0015.</summary>
    private static TimeSpan?[] ClocksOf(string[] texts)
    {
        int[] integers = [.. texts.Where(text => text.Length is > 0 and <= 6 && text.All(char.IsAsciiDigit))
            .Select(text => int.Parse(text, CultureInfo.InvariantCulture))];
        bool areHours = 10 * integers.Count(number => number > 24) <= integers.Length;
        int digits = 2 * integers.Count(number => number > 2400) > integers.Length ? 6 : 4;

        // Minutes since midnight and numbered periods only look like times in part, and so none is read.
        bool areClocks = areHours
            || (integers.Max() >= 100 && 10 * integers.Count(number => number % 100 >= 60) <= integers.Length);
        Dictionary<string, TimeSpan?> known = texts.Distinct().ToDictionary(text => text, text =>
            areHours || text.Length == 0 || !text.All(char.IsAsciiDigit) ? TimeOfDay(text)
            : areClocks ? Timestamps.TimeOfDay(text.PadLeft(digits, '0')) : null);
        return Array.ConvertAll(texts, text => known[text]);
    }

    /// <summary>A period such as 07:00-07:15 is read as its start.</summary>
    private static TimeSpan? TimeOfDay(string text) => Timestamps.TimeOfDay(text) ?? Timestamps.InAnyOrder(text)?.TimeOfDay
        ?? (text.Split(['-', '–', '~']) is [var from, var to] && Timestamps.TimeOfDay(to) is not null
            ? Timestamps.TimeOfDay(from)
            : null);

    /// <summary>A spreadsheet's count of days, which a date becomes when its cell loses its format; or Unix time.</summary>
    private static DateTime? FromSerialNumber(string text) => NumberKind.Parse(text.Replace(',', '.')) switch
    {
        > 25_000 and < 75_000 and double days => new DateTime(1899, 12, 30).AddMinutes(Math.Round(days * 1440)),
        _ => FromUnixTime(text),
    };

    private static DateTime? FromUnixTime(string text) => text is ['1', ..] && text.Length >= 10 ? NumberKind.Parse(text) switch
    {
        >= 1e9 and < 2e9 and double seconds => DateTime.UnixEpoch.AddSeconds(seconds),
        >= 1e12 and < 2e12 and double milliseconds => DateTime.UnixEpoch.AddMilliseconds(milliseconds),
        _ => null,
    } : null;

    /// <summary>The minute, and the half of the day, may each have a column of its own.</summary>
    private IEnumerable<string> ClockTexts()
    {
        string[] texts = [.. log.Rows.Select(row => InputText.TrimPointZero(TimeZoneParser.Split(log.Text(row, clock)).Clock))];
        int? minute = texts.All(text => text.Length <= 2) ? log.FindUnused("minute") : null, half = log.FindUnused("am/pm");
        return log.Rows.Select((row, i) => texts[i]
            + (minute is int m ? $":{InputText.TrimPointZero(row[m].Trim()).PadLeft(2, '0')}" : "")
            + (half is int h ? $" {row[h]}" : ""));
    }

    private string[] Texts()
    {
        string[] texts = [.. log.Rows.Select(row => InputText.TrimPointZero(log.Text(row, date)))];

        // A date may be written only on the first row of its day.
        bool isWrittenOnce = log.Has(clock) && 10 * texts.Count(text => text.Length == 0) > 9 * texts.Length;
        for (int i = 1; isWrittenOnce && i < texts.Length; i++)
        {
            texts[i] = texts[i].Length > 0 ? texts[i] : texts[i - 1];
        }

        static bool IsDigits(string text, int min, int max) =>
            text.Length >= min && text.Length <= max && text.All(char.IsAsciiDigit);

        // The day may be in a different column from its month and year.
        if (texts.All(text => IsDigits(text, 0, 2))
            && log.FindUnused("year", "jahr", "yearrecord") is int year
            && log.FindUnused("month", "monat", "monthrecord") is int month)
        {
            return [.. log.Rows.Select((row, i) => $"{texts[i]}.{row[month].Trim()}.{row[year].Trim()}")];
        }

        // A spreadsheet drops the zero that starts 030325.
        int width = texts.Any(text => IsDigits(text, 6, 6)) ? 6 : 8;
        return Array.ConvertAll(texts, text => IsDigits(text, width - 1, width - 1) ? $"0{text}" : text);
    }

    private TimeSpan?[] OffsetsOf(bool isHeadedUtc)
    {
        int? zone = log.FindUnused($"{date.Key} time zone") ?? log.FindUnused("time zone", "tz");
        TimeSpan? Of(string text) => TimeZoneParser.Split(text).Offset;
        return
        [
            .. log.Rows.Select(row => Of(log.Text(row, date)) ?? Of(log.Text(row, clock))
                ?? (isHeadedUtc || FromUnixTime(log.Text(row, date)) is not null ? TimeSpan.Zero : (TimeSpan?)null)
                ?? (zone is int i && log.Has(date) ? Of($"00:00:00 {row[i].Trim()}") : null)),
        ];
    }
}
