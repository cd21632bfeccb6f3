using System.Globalization;
using System.Text.RegularExpressions;

namespace Layby.Files.Text;

/// <summary>Parses a duration that states its own units: 27 min, 1 h 5 min, 1h05, 0 days 00:27:10 or PT27M10S.</summary>
internal static partial class DurationParser
{
    private const int MaxTextLength = 60;
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
        | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture;

    /// <summary>Each unit's short name, its minutes, and the words for it.</summary>
    public static IReadOnlyList<(string Name, double Minutes, string[] Words)> Units { get; } =
    [
        ("min", 1, ["min", "mins", "minute", "minutes", "minuten", "mn", "分钟", "分", "분"]),
        ("s", 1.0 / 60, ["s", "sec", "secs", "second", "seconds", "sek", "sekunden", "秒", "초"]),
        ("h", 60, ["h", "hr", "hrs", "hour", "hours", "std", "stunde", "stunden", "heure", "heures", "小时", "시간"]),
        ("d", 1440, ["d", "day", "days", "tag", "tage"]),
        ("ms", 1 / 60e3, ["ms", "millis", "milliseconds"]),
        ("us", 1 / 60e6, ["microseconds"]),
        ("ns", 1 / 60e9, ["ns", "nanoseconds"]),
    ];

    /// <summary>Null for a number with no unit, and for any other text that is not a duration.</summary>
    public static double? ParseMinutes(string text)
    {
        if (text.Length > MaxTextLength || Pattern().Match(InputText.Normalise(text)) is not { Success: true, Length: > 0 } match)
        {
            return null;
        }

        double Part(string name) => match.Groups[name].Success ? Number(match.Groups[name].Value) : 0;
        double?[] sizes = [.. match.Groups["unit"].Captures.Select(unit => MinutesIn(unit.Value.ToLowerInvariant()))];
        double? named = sizes.Zip(match.Groups["n"].Captures, (size, n) => size * Number(n.Value))
            .Aggregate((double?)0, (sum, part) => sum + part);

        // The 05 of 1h05 is in the next smaller unit.
        double? rest = match.Groups["rest"].Success ? sizes is [.., 60 or 1] ? Part("rest") * sizes[^1] / 60 : null : 0;
        return named + rest + (1440 * Part("d")) + (60 * Part("h")) + Part("m") + (Part("s") / 60);
    }

    /// <summary>Whether it is two numbers and a colon, which may be hours and minutes, or minutes and seconds.</summary>
    public static bool HasTwoParts(string text) => text.Count(':') == 1 && !text.Any(char.IsLetter);

    /// <summary>In a duration, m is minutes. It is not among the units' words, because in a heading it may be metres.</summary>
    private static double? MinutesIn(string word) =>
        word == "m" ? 1 : Units.Where(unit => unit.Words.Contains(word)).Select(unit => (double?)unit.Minutes).FirstOrDefault();

    private static double Number(string digits) => double.Parse(digits.Replace(',', '.'), CultureInfo.InvariantCulture);

    // "1,620 s" and "1.620 s" are ambiguous, so neither matches.
    [GeneratedRegex(
        """
        ^(PT?(?=[0-9]))?
        ((?<n>[0-9]+([.,]([0-9]{1,2}|[0-9]{4,}))?)\ ?(?<unit>\p{L}+?)(\.|(?<=D)T)?[,:]?\ ?(?!\p{L}))*
        ( ((?<d>[0-9]{1,3})\.)?(?<h>[0-9]{1,4}):(?<m>[0-5][0-9])(:(?<s>[0-5][0-9]([.,][0-9]+)?))?(\ ?[ap]m)?
        | (?<rest>[0-5][0-9]) )?$
        """,
        Options)]
    private static partial Regex Pattern();
}
