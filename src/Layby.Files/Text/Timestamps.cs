using System.Globalization;
using System.Text.RegularExpressions;

namespace Layby.Files.Text;

/// <summary>Which comes first in a date such as 03/04/2024.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}

/// <summary>Reads dates and times as people write them. A time zone is dropped: traffic follows local time.</summary>
internal static partial class Timestamps
{
    private const int MaxTextLength = 60;

    public static string Write(DateTime moment) =>
        moment.ToString(moment.TimeOfDay.TotalSeconds < 1 ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    /// <summary>A time of day or a duration, as in 07:05:00 or 07:05.</summary>
    public static string WriteTime(TimeSpan time, bool withSeconds = true)
    {
        long seconds = (long)Math.Round(time.TotalSeconds);
        return withSeconds
            ? string.Create(CultureInfo.InvariantCulture, $"{WriteTime(time, withSeconds: false)}:{seconds % 60:00}")
            : string.Create(CultureInfo.InvariantCulture, $"{seconds / 3600:00}:{seconds / 60 % 60:00}");
    }

    /// <summary>A date, with a time or without. The order matters only where the date itself does not show it.</summary>
    public static DateTime? Parse(string text, DateOrder order)
    {
        if (text.Length > MaxTextLength
            || DatePattern().Match(TimeZoneParser.Split(InputText.Normalise(text)).Clock) is not { Success: true } match)
        {
            return null;
        }

        GroupCollection parts = match.Groups;
        (Group y, Group m, Group d) = order switch
        {
            _ when !parts["a"].Success => (parts["y"], parts["m"], parts["d"]),
            DateOrder.YearFirst when parts["c"].Length == 2 => (parts["a"], parts["b"], parts["c"]),
            DateOrder.MonthFirst when !parts["point"].Success => (parts["c"], parts["a"], parts["b"]),
            DateOrder.YearFirst => (Match.Empty, Match.Empty, Match.Empty),
            _ => (parts["c"], parts["b"], parts["a"]),
        };
        (int year, int month, int day) = (ToInt(y), parts["name"].Success ? Month(parts["name"].Value) : ToInt(m), ToInt(d));
        year += y.Length > 2 ? 0 : year < 70 ? 2000 : 1900;
        TimeSpan? time = parts["time"].Length == 0 ? TimeSpan.Zero : TimeOfDay(parts["time"].Value);
        return year is >= 1900 and <= 2200 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day) + time
            : null;
    }

    public static DateTime? InAnyOrder(string text) =>
        Parse(text, DateOrder.DayFirst) ?? Parse(text, DateOrder.MonthFirst) ?? Parse(text, DateOrder.YearFirst);

    /// <summary>From 00:00 to 24:00, as in 7, 07:15, 7.15, 0715, 715, 7h15, 7:15:30 pm or 7时15分.</summary>
    public static TimeSpan? TimeOfDay(string text)
    {
        if (text.Length > MaxTextLength || TimePattern().Match(InputText.Normalise(text)) is not { Success: true } match)
        {
            return null;
        }

        (int hour, int minute, int second) = (ToInt(match.Groups["h"]), ToInt(match.Groups["m"]), ToInt(match.Groups["s"]));
        if (match.Groups["half"] is { Success: true } half)
        {
            bool afternoon = half.Value is "p" or "P" or "下午" or "오후";
            hour = hour is < 1 or > 12 ? 99 : (hour % 12) + (afternoon ? 12 : 0);
        }

        TimeSpan time = new(hour, minute, second);
        return minute < 60 && second < 60 && time.TotalHours <= 24 ? time : null;
    }

    /// <summary>A whole hour from 0 to 24, or the start of a span of one hour such as 07:00-08:00 or 07:00-07:59.</summary>
    public static int? Hour(string text) => InputText.Normalise(text).Split(['-', '–', '~']) switch
    {
        [var only] => TimeOfDay(only) is { Minutes: 0, Seconds: 0 } time ? (int)time.TotalHours : null,
        [var from, var to] when Hour(from) is int start and < 24 && TimeOfDay(to) is { } end
            && (end.TotalMinutes + 1440 - (60 * start)) % 1440 is >= 59 and <= 60 => start,
        _ => null,
    };

    private static int ToInt(Group digits) => digits.Success ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static int Month(string name) => 1 + Array.FindIndex(
        DateTimeFormatInfo.InvariantInfo.MonthNames, month => month.StartsWith(name, StringComparison.OrdinalIgnoreCase));

    // A date written with points never has the month first.
    [GeneratedRegex(
        """
        ^((mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\ +)?
        ( (?<y>[0-9]{4})\ ?[-/.年년]\ ?(?<m>[0-9]{1,2})\ ?[-/.月월]\ ?(?<d>[0-9]{1,2})(?![0-9])[.日일]?
        | (?<y>(19|2[0-2])[0-9]{2})(?<m>0[1-9]|1[0-2])(?<d>[0-9]{2})
        | (?<a>[0-9]{2})(?<b>[0-9]{2})(?<c>(19|20)?[0-9]{2})(?=$|[T\ ])
        | (?<a>[0-9]{1,2})((?<point>\.)\ ?|[-/])(?<b>[0-9]{1,2})[-/.]\ ?(?<c>[0-9]{4}|[0-9]{2})(?![0-9])
        | (?<d>[0-9]{1,2})(st|nd|rd|th|\.)?[-/\ ]?(?<name>[a-z]{3,9})\.?,?[-/\ ]?(?<y>[0-9]{4}|[0-9]{2})(?![0-9])
        | (?<name>[a-z]{3,9})\.?[-\ ](?<d>[0-9]{1,2})(st|nd|rd|th)?,?[-\ ](?<y>[0-9]{4})(?![0-9])
        )(T|,?\ *)(?<time>.*)$
        """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
        | RegexOptions.ExplicitCapture)]
    private static partial Regex DatePattern();

    [GeneratedRegex(
        """
        ^((?<half>上午|下午|오전|오후)\ ?)?
        ( (?<h>[0-9]{1,2})([:.,h]0+|([:.h]|[時时시]\ ?)(?<m>[0-9]{2})[分분]?([:.](?<s>[0-9]{2})([.,][0-9]+)?)?)?
        | (?<h>[0-9]{1,2})(?<m>[0-9]{2})(?<s>[0-9]{2})?
        )\ ?(h|uhr|[時时点시]|(?<half>[ap])\.?m\.?)?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
        | RegexOptions.ExplicitCapture)]
    private static partial Regex TimePattern();
}
