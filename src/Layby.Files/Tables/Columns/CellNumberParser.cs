using System.Globalization;
using System.Text.RegularExpressions;
using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables.Columns;

/// <summary>
/// Parses a table's numbers, with a decimal point or comma. A cell such as 1,234 is ambiguous, so the other cells or a setting
/// must decide.
/// </summary>
internal sealed partial class CellNumberParser
{
    private readonly TableSource source;
    private readonly bool pointIsDecimal;
    private readonly char? decimalMark;
    private (SourceLocation, string)? firstAmbiguous;

    public CellNumberParser(IEnumerable<Cell> cells, CellGrid grid, TableSource source)
    {
        this.source = source;
        bool point = false, comma = false;
        foreach (string cell in cells.Where(c => !c.IsNumeric && c.Text.AsSpan().ContainsAny('.', ','))
            .Select(c => CellValues.Split(c.Text).Number))
        {
            (double? withPoint, double? withComma) = IsSimpleNumber(cell) ? (0, null) : Interpretations(cell);
            point |= withPoint is not null && withComma is null;
            comma |= withComma is not null && withPoint is null;
        }

        pointIsDecimal = grid.PointIsDecimal && !comma;

        // Commas between cells suggest a decimal point, so one stray "1,5" must not turn every 1.234 into thousands.
        decimalMark = source.Decimal ?? (point && !comma ? '.' : comma && !point && !grid.PointIsDecimal ? ',' : null);
    }

    public static bool IsDash(string cell) => InputText.Normalise(cell) is "-" or "--" or "–" or "—" or "―";

    /// <summary>Null for a cell that is empty, not a number, or ambiguous.</summary>
    public double? Value(Cell cell) => cell.IsNumeric ? NumberKind.Parse(cell.Text) : Value(cell.Text);

    public double? Value(string cell)
    {
        if (IsDash(cell))
        {
            return 0;
        }

        (double? withPoint, double? withComma) = Interpretations(cell);
        return (decimalMark ?? (pointIsDecimal && !cell.Contains(',', StringComparison.Ordinal) ? '.' : null)) switch
        {
            '.' => withPoint,
            ',' => withComma,
            _ => withPoint is null || withComma is null || withPoint == withComma ? withPoint ?? withComma : null,
        };
    }

    /// <summary>The cell as it would be written in YAML. Text that is not a number is left for the binder to report.</summary>
    public InputNode Read(Cell content, SourceLocation location, KeyDefinition key, UnitConversion? conversion = null)
    {
        string cell = content.Text;
        bool converts = conversion is { ChangesNothing: false };
        if (!converts && (content.IsNumeric || (decimalMark != ',' && IsSimpleNumber(cell))))
        {
            return new ScalarNode(location, cell);
        }

        if (string.IsNullOrWhiteSpace(cell) || (key.DashIsBlank && IsDash(cell)))
        {
            return new BlankNode(location);
        }

        if (Value(content) is { } value)
        {
            return new ScalarNode(
                location,
                converts ? Spelling.Number(conversion!.Apply(value)) : value.ToString("R", CultureInfo.InvariantCulture));
        }

        if (InOwnUnit(cell, location, key) is { } stated)
        {
            return stated;
        }

        string quoted = $"{key.Name} {Spelling.Quote(InputText.Clean(cell))}";
        return Interpretations(cell) switch
        {
            (null, null) when converts && cell.Contains('+', StringComparison.Ordinal) => new ErrorNode(
                location, location.Fault($"{quoted} is a chainage, but its column is not in km.", "Write it as a plain number.")),
            (null, null) => new ScalarNode(location, cell),
            ({ } withPoint, { } withComma) => new ErrorNode(location, AmbiguityError(location, quoted, withPoint, withComma)),
            _ => new ErrorNode(location, location.Fault(
                $"{quoted} is not a number with a decimal {(decimalMark == ',' ? "comma" : "point")}.",
                source.Decimal is null
                    ? "Write it with no thousands separators."
                    : "Correct it, or the table's decimal setting.")),
        };
    }

    /// <summary>A cell such as "0.5 MW" or "1 h 5 min", in the key's unit. Null unless it states one that converts.</summary>
    private InputNode? InOwnUnit(string cell, SourceLocation location, KeyDefinition key)
    {
        if (key.Kind is not NumberKind || key.Name is "trips" or "count")
        {
            return null;
        }

        if (StatedUnit.OfKey(key.Name).Terms is [{ Dimension: Dimension.ClockTime, IsPer: false } time]
            && !DurationParser.HasTwoParts(cell) && DurationParser.ParseMinutes(cell) is { } minutes)
        {
            return new ScalarNode(location, Spelling.Number(minutes / time.Size));
        }

        // Lengths and speeds have notations of their own, which the binder parses.
        return QuantityParser.Parse(InputText.Normalise(cell), QuantityParser.QuantityOf(key.Name)) is null
            && CellValues.Split(cell) is (var number, { Length: > 0 } unit)
            && UnitAdvice.FullConversion($"({unit})", key.Name) is { } conversion
                ? Read(new Cell(number), location, key, conversion)
                : null;
    }

    /// <summary>One setting decides for the whole table, so only the first ambiguous cell is reported.</summary>
    private Fault? AmbiguityError(SourceLocation location, string quoted, double withPoint, double withComma)
    {
        bool first = (firstAmbiguous ??= (location, quoted)) == (location, quoted);
        string remedy = source.HasSettings
            ? $"Say which, as in {source.Example("decimal: point")} or decimal: comma."
            : "Write it with no separators.";
        string both = $"{Spelling.Number(withPoint)} with a decimal point, {Spelling.Number(withComma)} with a decimal comma";
        return first ? location.Fault($"{quoted} is ambiguous: {both}.", remedy) : null;
    }

    private static (double? WithPoint, double? WithComma) Interpretations(string cell)
    {
        if (IsSimpleNumber(cell))
        {
            double? value = NumberKind.Parse(cell);
            return (value, cell.Contains('.', StringComparison.Ordinal) ? null : value);
        }

        string text = InputText.Normalise(cell);
        double? withPoint = WithPoint(text);
        return text.AsSpan().ContainsAny('.', ',')
            ? (withPoint, WithPoint(text.Replace('.', '\0').Replace(',', '.').Replace('\0', ',')))
            : (withPoint, withPoint);
    }

    /// <summary>The common case: digits, with at most one point that cannot be a thousands separator.</summary>
    private static bool IsSimpleNumber(ReadOnlySpan<char> cell) => cell.IndexOfAnyExceptInRange('0', '9') switch
    {
        _ when cell.Length is 0 or > 30 => false,
        -1 => true,
        int at => cell[at] == '.' && cell.Length - at is not (1 or 4) && !cell[(at + 1)..].ContainsAnyExceptInRange('0', '9'),
    };

    private static double? WithPoint(string text) =>
        NumberKind.Parse(text) ?? (Grouped().IsMatch(text) ? NumberKind.Parse(Separator().Replace(text, "")) : null);

    /// <summary>Thousands in threes, or India's 1,23,456.</summary>
    [GeneratedRegex(@"^[+-]?[1-9]([0-9]{0,2}([, '’][0-9]{3})+|[0-9]?(,[0-9]{2})+,[0-9]{3})(\.[0-9]*)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex("[, '’]")]
    private static partial Regex Separator();
}
