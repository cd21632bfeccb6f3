using System.Text.RegularExpressions;

namespace Layby.Files.Text;

/// <summary>What a unit measures. Units convert only within one of these.</summary>
internal enum Dimension
{
    Length,
    Energy,
    Power,
    Share,

    /// <summary>Seconds to hours. Separate from days, since an hour's traffic or cost is not a fixed part of a day's.</summary>
    ClockTime,
    CalendarTime,

    /// <summary>Thousands, cents and the like, which only the user can relate to the scenario's other numbers.</summary>
    Multiple,

    /// <summary>A unit that no key takes, such as kVA.</summary>
    Other,
}

/// <summary>The words in which keys and headings name units.</summary>
internal static partial class UnitWords
{
    /// <summary>The energy of a US gallon of petrol, by which MPGe is defined.</summary>
    private const string KwhPerGallon = "33.705";

    private static readonly Dictionary<string, (Dimension, double)> Sizes = new (Dimension Of, double Size, string Words)[]
    {
        (Dimension.Length, 0.0009144, "yd yard yards"),
        (Dimension.Energy, 0.001, "wh"), (Dimension.Energy, 1, "kwh"), (Dimension.Energy, 1000, "mwh"),
        (Dimension.Energy, 1 / 3.6, "mj"),
        (Dimension.Power, 0.001, "w"), (Dimension.Power, 1, "kw"), (Dimension.Power, 1000, "mw"),
        (Dimension.Share, 1, "fraction"), (Dimension.Share, 0.01, "% percent percentage pct"),
        (Dimension.ClockTime, 1.0 / 60_000, "ms"), (Dimension.ClockTime, 1.0 / 60, "s sec secs second seconds"),
        (Dimension.ClockTime, 1, "min mins minute minutes"), (Dimension.ClockTime, 60, "h hr hrs hour hours"),
        (Dimension.CalendarTime, 1, "day days"), (Dimension.CalendarTime, 7, "week weeks"),
        (Dimension.CalendarTime, 365.0 / 12, "month months"), (Dimension.CalendarTime, 365, "yr yrs year years annum"),
        (Dimension.Multiple, 1, "k thousand thousands million millions keur meur cent cents ct pence"),
        (Dimension.Other, 1, "kva mva ah amps hp knots"),
    }.SelectMany(unit => unit.Words.Split(' '), (unit, word) => (word, (unit.Of, unit.Size))).ToDictionary();

    private static readonly Dictionary<string, string> Abbreviations = new()
    {
        ["/"] = "per",
        ["mph"] = "mi per h",
        ["kmh"] = "km per h",
        ["kph"] = "km per h",
        ["kmph"] = "km per h",
        ["vph"] = "vehicles per h",
        ["mps"] = "m per s",
        ["mpge"] = $"mi per {KwhPerGallon} kwh",
        ["daily"] = "per day",
        ["weekly"] = "per week",
        ["monthly"] = "per month",
        ["yearly"] = "per year",
        ["annual"] = "per year",
    };

    /// <summary>Other spellings, with the words that replace them.</summary>
    private static readonly (Regex Pattern, string Words)[] Spellings =
    [
        .. new (string Pattern, string Words)[]
        {
            (@"['’]s\b", ""), (@"(?<=\p{Ll})(?=kW)", " "), (@"(?<=(?<!\p{L})[kKM]) (?=Wh?(?!\p{L}))", ""),
            (@"(?i)per[ _]cent(?!\p{L})", "%"),
            ("(?i)kilowatts?", " kW"), ("(?i)megawatts?", " MW"), (@"(?i)(?<!\p{L})watts?", "W"),
            (@"(?<=W)[ _·.-]?(?i:hours?|h)(?!\p{L})", "h"),
            ("k[€$£]|[€$£]k|'?(?<![0-9])000s?(?![0-9])", " thousand "), ("M[€$£]|[€$£][mM]\\b", " million "),
            (@"¢|\b[pc](?=/)", " cents "), (@"(?i)annual(?=[ _](average|avg|mean))|(?<=(average|avg|mean)[ _])annual", ""),
        }.Select(spelling => (new Regex(spelling.Pattern, RegexOptions.CultureInvariant), spelling.Words)),
    ];

    /// <summary>A name's words and numbers in lower case, with abbreviations written out.</summary>
    public static string[] Split(string name) =>
    [
        .. Word().Matches(Spellings.Aggregate(InputText.Normalise(name), (text, rule) => rule.Pattern.Replace(text, rule.Words)))
            .Select(word => word.Value.ToLowerInvariant())
            .SelectMany(word => Abbreviations.GetValueOrDefault(word, word).Split(' ')),
    ];

    /// <summary>In km, kWh, kW, minutes or days; null for a word that is no unit.</summary>
    public static (Dimension Of, double Size)? Measure(string word) =>
        RoadUnits.ParseLength(word) is { } length ? (Dimension.Length, RoadUnits.Km(length))
        : Sizes.TryGetValue(word, out (Dimension, double) unit) ? unit : null;

    // Digits stay with a lone letter, so that the road M1 is not metres.
    [GeneratedRegex(
        """
        (?i:[km]?wh?|[km]va|mpge)(?=\P{L}|$|\p{Lu}\p{Ll}) | \p{L}[0-9]+
        | \p{Lu}?[\p{Ll}\p{Lo}]+ | \p{Lu}+(?!\p{Ll}) | [0-9]+ | [%/(\[]
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.CultureInvariant)]
    private static partial Regex Word();
}
