using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Binding;

/// <summary>Suggests the key for an unknown name, and states any conversion that its number needs.</summary>
internal static class UnitAdvice
{
    /// <summary>The key most likely intended: the same quantity in another unit, or else the nearest spelling.</summary>
    public static string? Intended(string name, IReadOnlyList<string> keys) =>
        keys.FirstOrDefault(key => IsSameQuantity(name, key)) ?? Spelling.Nearest(name, keys)
        ?? (keys.Where(key => FullConversion(name, key) is not null).ToArray() is [var only]
            && StatedUnit.Parse(name).Subject.Length == 0
            ? only
            : null);

    /// <summary>Whether a name differs from a key in its unit at most, as grid_mw does from grid_kw.</summary>
    public static bool IsSameQuantity(string name, string key) =>
        StatedUnit.Parse(name).Subject == StatedUnit.OfKey(key).Subject && FullConversion(name, key) is not null;

    /// <summary>A remedy for an unknown key, which was given this value if any.</summary>
    public static string Suggest(string name, IReadOnlyList<string> keys, double? value = null) => Intended(name, keys) is { } key
        ? $"Did you mean {Spelling.Quote(key)}? {HowToConvert(name, key, value)}".TrimEnd()
        : Spelling.Suggest(name, keys) + (StatedUnit.Parse(name).Terms is [] ? "" : " Convert the number to that key's unit.");

    /// <summary>How to convert a number from the unit in a name to that of a key; null if no conversion is needed.</summary>
    public static string? HowToConvert(string name, string key, double? value = null)
    {
        (StatedUnit stated, StatedUnit target) = (StatedUnit.Parse(name), StatedUnit.OfKey(key));
        return FullConversion(name, key) switch
        {
            { ChangesNothing: true } => null,
            { } conversion => $"{key} has another unit, so {conversion.Instruction}"
                + (conversion.Apply(value ?? double.NaN) is var result && double.IsFinite(result)
                    ? $" and write {UnitConversion.Rounded(result)}."
                    : "."),
            _ when stated.IsPartOf(target) => null,
            _ => $"{key} is not in the unit {Spelling.Quote(stated.ToString())}, so convert the number first.",
        };
    }

    /// <summary>Null unless the whole of the name's unit converts to the key's.</summary>
    public static UnitConversion? FullConversion(string name, string key) =>
        (StatedUnit.Parse(name), StatedUnit.OfKey(key)) is var (stated, target) && stated.MeasuresOnly(target)
            ? stated.ConversionTo(target)
            : null;
}
