using System.Globalization;
using System.Text.RegularExpressions;

namespace Layby.Files.Text;

/// <summary>Reads the zone at the end of a time stamp.</summary>
internal static partial class TimeZoneParser
{
    private const int MaxTextLength = 60;

    /// <summary>CST is read as Chicago's. China's CST has a constant offset, so time differences are still right.</summary>
    private static readonly Dictionary<string, int> HoursAhead = new (int Hours, string Names)[]
    {
        (0, "Z UTC GMT WET"), (1, "BST WEST CET MEZ"), (2, "CEST MESZ EET"), (3, "EEST"), (9, "JST KST"), (10, "AEST"),
        (11, "AEDT"), (-4, "EDT"), (-5, "EST CDT"), (-6, "CST MDT"), (-7, "MST PDT"), (-8, "PST"),
    }.SelectMany(zone => zone.Names.Split(' '), (zone, name) => (name, zone.Hours)).ToDictionary();

    /// <summary>The text without its zone, and the zone's offset from UTC if it has one.</summary>
    public static (string Clock, TimeSpan? Offset) Split(string text)
    {
        if (text.Length > MaxTextLength || ZoneSuffix().Match(text) is not { Success: true } match)
        {
            return (text, null);
        }

        int Number(string group) =>
            match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;
        TimeSpan? offset = match.Groups["h"].Success
            ? new TimeSpan(Number("h"), Number("m"), 0) * (match.Groups["sign"].Value == "-" ? -1 : 1)
            : HoursAhead.TryGetValue(match.Groups["name"].Value, out int hours) ? TimeSpan.FromHours(hours) : null;
        return offset is null ? (text, null) : (text[..match.Index], offset);
    }

    // 07:00-08:00 is a period, so a minus sign starts an offset only after seconds, after ISO's T, or as in 07:00 -0800.
    [GeneratedRegex(
        """
        (?<=:[0-9.,]+(\ ?[AaPp][Mm])?)\ ?
        ( ( (UTC|GMT)\ ?(?<sign>[-+]) | (?<sign>\+)
          | (?<=(:[0-9]{2}:[0-9.,]+|T[0-9]{2}:[0-9]{2}|[Mm])\ ?)(?<sign>-) | (?<=\ )(?<sign>-)(?=[0-9]{4}$) )
          (?<h>[01]?[0-9])(:?(?<m>[0-5][0-9]))?(\[[A-Za-z_/]+\]|\ [A-Z]{3,4})?
        | (?<name>Z|[A-Z]{3,4}) )$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex ZoneSuffix();
}
