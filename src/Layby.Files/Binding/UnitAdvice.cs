using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Binding;

/// <summary>Advice on a name that is not a key. It never sends a number to a key of another unit without saying so.</summary>
internal static class UnitAdvice
{
    /// <summary>The key most likely meant: the same thing in another unit, or else the nearest spelling.</summary>
    public static string? Meant(string name, IReadOnlyList<string> keys) =>
        keys.FirstOrDefault(key => IsSameThing(name, key)) ?? Spelling.Nearest(name, keys)
        ?? (keys.Where(key => Exact(name, key) is not null).ToArray() is [var only] && StatedUnit.Parse(name).Subject.Length == 0
            ? only
            : null);

    /// <summary>Whether a name differs from a key in its unit at most, as grid_mw does from grid_kw.</summary>
    public static bool IsSameThing(string name, string key) =>
        StatedUnit.Parse(name).Subject == StatedUnit.OfKey(key).Subject && Exact(name, key) is not null;

    /// <summary>A remedy for an unknown key, which was given this value if any.</summary>
    public static string Suggest(string name, IReadOnlyList<string> keys, double? value = null) => Meant(name, keys) is { } key
        ? $"Did you mean {Spelling.Quote(key)}? {ToConvert(name, key, value)}".TrimEnd()
        : Spelling.Suggest(name, keys) + (StatedUnit.Parse(name).Terms is [] ? "" : " Convert the number to that key's unit.");

    /// <summary>What to do to a number in the unit that a name states, before it goes under a key; null if nothing.</summary>
    public static string? ToConvert(string name, string key, double? value = null)
    {
        (StatedUnit stated, StatedUnit wanted) = (StatedUnit.Parse(name), StatedUnit.OfKey(key));
        return Exact(name, key) switch
        {
            { ChangesNothing: true } => null,
            { } conversion => $"{key} has another unit, so {conversion.Instruction}"
                + (conversion.Apply(value ?? double.NaN) is var result && double.IsFinite(result)
                    ? $" and write {UnitConversion.Rounded(result)}."
                    : "."),
            _ when stated.IsPartOf(wanted) => null,
            _ => $"{key} is not in the unit {Spelling.Quote(stated.ToString())}, so convert the number first.",
        };
    }

    /// <summary>Null unless the whole of the name's unit converts to the key's.</summary>
    public static UnitConversion? Exact(string name, string key) =>
        (StatedUnit.Parse(name), StatedUnit.OfKey(key)) is var (stated, wanted) && stated.MeasuresOnly(wanted)
            ? stated.ConversionTo(wanted)
            : null;
}
