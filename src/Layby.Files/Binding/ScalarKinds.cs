using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Layby.Files.Documents;
using Layby.Files.Text;
using Layby.Formatting;
using Layby.Validation;

namespace Layby.Files.Binding;

internal sealed class TextKind : ValueKind
{
    public override string Expected => "text, in quotes if it holds a colon or brackets";

    public override object Placeholder => "";

    protected override object? Read(InputNode node, string key, ReadContext context) =>
        node is ScalarNode s ? InputText.Clean(s.Text) : null;
}

/// <summary>The id of a row in another table.</summary>
internal sealed class ReferenceKind : ValueKind
{
    public override string Expected => "an id";

    public override object Placeholder => "";

    protected override object? Read(InputNode node, string key, ReadContext context) =>
        node is ScalarNode s ? context.Ids.Find(s.Text) ?? InputText.Clean(s.Text) : null;
}

internal sealed partial class NumberKind(bool whole) : ValueKind
{
    public Quantity Quantity { get; init; }

    public override string Expected => whole ? "a whole number" : "a number";

    public override object Placeholder => whole ? int.MinValue : (object)double.NaN;

    public static double? Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value + 0.0 // Turns -0 into 0.
            : null;

    protected override object? Read(InputNode node, string key, ReadContext context)
    {
        if (node is not ScalarNode scalar)
        {
            return null;
        }

        string text = InputText.Normalise(scalar.Text).Replace("_", "", StringComparison.Ordinal);
        return (Parse(text) ?? QuantityParser.Parse(text, Quantity)) switch
        {
            null => Reject(node, key, context, Advice(text, FaultList.Label(key).Split('[')[0].Split('.')[^1])),
            { } value when !whole => value,
            { } value when !double.IsInteger(value) => null,
            { } value when Math.Abs(value) > int.MaxValue => Reject(node, key, context, "Give a much smaller number."),
            { } value => (object)(int)value,
        };
    }

    private string Advice(string text, string name) => text switch
    {
        [.. var digits, '%'] when !whole && Parse(digits) is { } percent =>
            $"Give a plain number: as a share, that is {Spelling.Number(percent / 100)}.",
        ['=', ..] => "This is a formula, not its result. Open the file in a spreadsheet, and save it again.",
        ['#', ..] => $"Correct the spreadsheet's formula, so that it gives {Expected}.",
        _ when Quantity is Quantity.Latitude or Quantity.Longitude =>
            $"Give degrees, as in 8.358 or 8°21'30\"{(Quantity == Quantity.Latitude ? 'N' : 'E')}. Are lat and lon swapped?",
        _ when NumberAndUnit().Match(text) is { Success: true, Groups: var parts }
            && UnitAdvice.HowToConvert(parts["unit"].Value, name, Parse(parts["n"].Value)) is { } conversion =>
            $"Give {Expected} alone. {conversion}",
        _ when text.Contains(',') => $"Give {Expected}, with a point for decimals and no thousands separators.",
        _ when text.Any(char.IsAsciiDigit) =>
            $"Give {Expected} alone, with no unit or other text. Convert it first if its unit is not the key's.",
        _ => $"Give {Expected}; it must be finite, and written in digits.",
    };

    [GeneratedRegex(@"^(?<n>-?[0-9.]+) ?(?<unit>[^0-9.,][^,]{0,30})$")]
    private static partial Regex NumberAndUnit();
}

internal sealed class LengthUnitKind : ValueKind
{
    public override string Expected => "one of: km, miles, metres, feet";

    public override object Placeholder => LengthUnit.Km;

    protected override object? Read(InputNode node, string key, ReadContext context) =>
        node is ScalarNode s ? RoadUnits.ParseLength(s.Text) : null;
}

internal sealed class BooleanKind : ValueKind
{
    public override string Expected => "true or false";

    public override object Placeholder => false;

    protected override object? Read(InputNode node, string key, ReadContext context) =>
        InputText.Normalise((node as ScalarNode)?.Text ?? "").ToUpperInvariant() switch
        {
            "TRUE" or "YES" or "ON" or "1" => true,
            "FALSE" or "NO" or "OFF" or "0" => false,
            _ => null,
        };
}

/// <summary>A member of an enum, in snake case.</summary>
internal sealed class EnumKind(Type type) : ValueKind
{
    public IReadOnlyList<string> Names { get; } = [.. Enum.GetNames(type).Select(JsonNamingPolicy.SnakeCaseLower.ConvertName)];

    public override string Expected => $"one of: {Spelling.List(Names)}";

    public override object Placeholder => Enum.ToObject(type, -1);

    public bool Accepts(string text) => Names.Select(Spelling.Fold).Contains(Spelling.Fold(InputText.Normalise(text)));

    protected override object? Read(InputNode node, string key, ReadContext context)
    {
        if (node is not ScalarNode scalar)
        {
            return null;
        }

        return Accepts(scalar.Text)
            ? Enum.Parse(type, Spelling.Fold(InputText.Normalise(scalar.Text)), ignoreCase: true)
            : Reject(node, key, context, Advice(scalar.Text));
    }

    /// <summary>No spelling is suggested for a unit, because the nearest one, such as mph for mps, is a different unit.</summary>
    public string Advice(string text) => StatedUnit.Parse(text) is { Terms: [_, ..], Subject: "" }
        ? $"Use {Expected}. Convert numbers that are in any other unit."
        : Spelling.Suggest(text, Names);
}
