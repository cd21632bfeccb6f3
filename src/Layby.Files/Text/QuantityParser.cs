using System.Globalization;
using System.Text.RegularExpressions;

namespace Layby.Files.Text;

/// <summary>A quantity that has notations of its own, such as a chainage for a length.</summary>
internal enum Quantity
{
    Other,
    Length,
    Speed,
    Latitude,
    Longitude,
}

/// <summary>Reads numbers that carry their own unit: K45+300, 12 mi, 60 mph and 54°57'01"N.</summary>
internal static partial class QuantityParser
{
    private const int MaxTextLength = 60;
    private const RegexOptions Options =
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace;

    /// <summary>Keys have their units in their names.</summary>
    public static Quantity QuantityOf(string key) => key switch
    {
        "km" => Quantity.Length,
        "speed_kmh" => Quantity.Speed,
        "lat" => Quantity.Latitude,
        "lon" => Quantity.Longitude,
        _ => Quantity.Other,
    };

    /// <summary>In km, km/h or degrees; null where the text is none of the quantity's notations.</summary>
    public static double? Parse(string text, Quantity quantity) => text.Length > MaxTextLength ? null : quantity switch
    {
        Quantity.Length when Chainage().Match(text) is { Success: true } post =>
            ((1000 * Number(post.Groups["km"])) + Number(post.Groups["m"])) / 1000,
        Quantity.Length when WithUnit().Match(text) is { Success: true } m
            && RoadUnits.ParseLength(m.Groups["unit"].Value) is { } unit =>
            Number(m.Groups["n"]) * RoadUnits.Km(unit),
        Quantity.Speed when WithUnit().Match(text) is { Success: true } m
            && RoadUnits.ParseSpeed(m.Groups["unit"].Value) is { } unit =>
            Number(m.Groups["n"]) * RoadUnits.Kmh(unit),
        Quantity.Latitude => Degrees(text, "N", "S"),
        Quantity.Longitude => Degrees(text, "E", "W"),
        _ => null,
    };

    private static double? Degrees(string text, string positive, string negative)
    {
        Match match = Angle().Match(text);
        (Group d, Group m, Group s) = (match.Groups["d"], match.Groups["m"], match.Groups["s"]);
        string side = string.Concat(match.Groups["side"].Captures.Select(capture => capture.Value)).ToUpperInvariant();

        // Only the last part may have decimals, and "53 123" alone is not an angle.
        bool isValid = match.Success && Number(m) < 60 && Number(s) <= 60
            && (!m.Success || double.IsInteger(Number(d))) && (!s.Success || double.IsInteger(Number(m)))
            && (side is "" or "-" or "+" || side == positive || side == negative);
        return isValid ? (side == "-" || side == negative ? -1 : 1) * (Number(d) + (Number(m) / 60) + (Number(s) / 3600)) : null;
    }

    private static double Number(Group digits) =>
        digits.Success ? double.Parse(digits.Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;

    // Without its K, 45+30 is an American station, in feet.
    [GeneratedRegex(
        """
        ^( ([a-z]?k|km)\ ?(?<km>[0-9]+)(\ ?\+\ ?(?<m>[0-9]{1,3}([.,][0-9]+)?))?
         | (?<km>[0-9]+)\ ?\+\ ?(?<m>[0-9]{3}([.,][0-9]+)?) )$
        """,
        Options)]
    private static partial Regex Chainage();

    // "1,234 km" and "1.234 m" are ambiguous, so neither matches.
    [GeneratedRegex(@"^(?![0-9]+\.[0-9]{3}\ ?(m|ft)$)(?<n>-?[0-9]+(\.[0-9]+|,[0-9]{1,2})?)\ ?(?<unit>[a-z/]+)$", Options)]
    private static partial Regex WithUnit();

    [GeneratedRegex(
        """
        ^(?<side>[-+NSEW])?\ *(?<d>[0-9]{1,3}([.,][0-9]+)?)
        ( (\ *[°º˚:d度]\ *|\ +)
          ( (?<m>[0-9]{1,2}([.,][0-9]+)?)
            ( (\ *['′’´:m分]\ *|\ +) ( (?<s>[0-9]{1,2}([.,][0-9]+)?)\ *(["″”秒]|['′’´]{2})? )? )?
          )?
        )?\ *(?<side>[NSEW])?$
        """,
        Options)]
    private static partial Regex Angle();
}
