using System.Text.RegularExpressions;

namespace Layby.Files.Text;

/// <summary>Distinguishes a cell with a measured value from one with a name, and splits a value from its unit.</summary>
internal static partial class CellValues
{
    private const int MaxTextLength = 60;

    /// <summary>The number and the unit of "31.2 kWh"; the unit is empty where the text ends in none that Layby knows.</summary>
    public static (string Number, string Unit) Split(string text) =>
        text.Length <= MaxTextLength && text.Length > 1 && !char.IsAsciiDigit(text[^1])
        && WithUnit().Match(InputText.Normalise(text)) is { Success: true, Groups: var parts }
        && StatedUnit.Parse($"({parts["unit"].Value})") is { Terms: [_, ..], Subject: "" }
            ? (parts["n"].Value, parts["unit"].Value)
            : (text, "");

    /// <summary>Whether it is a number, a position, a date, a time or a duration, in any way that Layby reads them.</summary>
    public static bool IsValue(string cell) =>
        cell.Any(char.IsDigit) && InputText.Normalise(cell) is var text
        && (!text.Any(char.IsLetter) || Split(text).Unit.Length > 0 || Timestamps.InAnyOrder(text) is not null
            || Timestamps.TimeOfDay(text) is not null || DurationParser.ParseMinutes(text) is not null
            || QuantityParser.Parse(text, Quantity.Length) is not null || IsPosition(text));

    /// <summary>N7 and S1 are more likely to be names.</summary>
    private static bool IsPosition(string text) => text.Count(c => !char.IsAsciiDigit(c)) > 1
        && (QuantityParser.Parse(text, Quantity.Latitude) ?? QuantityParser.Parse(text, Quantity.Longitude)) is not null;

    [GeneratedRegex(@"^(?<n>[-+]?[0-9][0-9.,' ]*?) ?(?<unit>[\p{L}%][^,]*)$")]
    private static partial Regex WithUnit();
}
