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
/// Reads a table's numbers, with a decimal point or comma. A cell such as 1,234 reads both ways, so the table's other
/// cells or its settings must settle it.
/// </summary>
internal sealed partial class CellNumberParser
{
    private readonly TableSource source;
    private readonly bool pointIsDecimal;
    private readonly char? mark;
    private (SourceLocation, string)? asked;

    public CellNumberParser(IEnumerable<Cell> cells, CellGrid grid, TableSource source)
    {
        this.source = source;
        bool point = false, comma = false;
        foreach (string cell in cells.Where(c => !c.IsExact && c.Text.AsSpan().ContainsAny('.', ','))
            .Select(c => CellValues.Split(c.Text).Number))
        {
            (double? withPoint, double? withComma) = IsPlain(cell) ? (0, null) : Readings(cell);
            point |= withPoint is not null && withComma is null;
            comma |= withComma is not null && withPoint is null;
        }

        pointIsDecimal = grid.PointIsDecimal && !comma;

        // Commas between cells suggest a decimal point, so one stray "1,5" must not turn every 1.234 into thousands.
        mark = source.Decimal ?? (point && !comma ? '.' : comma && !point && !grid.PointIsDecimal ? ',' : null);
    }

    public static bool IsDash(string cell) => InputText.Normalise(cell) is "-" or "--" or "–" or "—" or "―";

    /// <summary>Null for a cell that is empty, not a number, or ambiguous.</summary>
    public double? Value(Cell cell) => cell.IsExact ? NumberKind.Parse(cell.Text) : Value(cell.Text);

    public double? Value(string cell)
    {
        if (IsDash(cell))
        {
            return 0;
        }

        (double? withPoint, double? withComma) = Readings(cell);
        return (mark ?? (pointIsDecimal && !cell.Contains(',', StringComparison.Ordinal) ? '.' : null)) switch
        {
            '.' => withPoint,
            ',' => withComma,
            _ => withPoint is null || withComma is null || withPoint == withComma ? withPoint ?? withComma : null,
        };
    }

    /// <summary>The cell as it would be written in YAML. What is no number at all is left for the binder to report.</summary>
    public InputNode Read(Cell content, SourceLocation place, KeyDefinition key, UnitConversion? conversion = null)
    {
        string cell = content.Text;
        bool converts = conversion is { ChangesNothing: false };
        if (!converts && (content.IsExact || (mark != ',' && IsPlain(cell))))
        {
            return new ScalarNode(place, cell);
        }

        if (string.IsNullOrWhiteSpace(cell) || (key.DashIsBlank && IsDash(cell)))
        {
            return new BlankNode(place);
        }

        if (Value(content) is { } value)
        {
            return new ScalarNode(
                place, converts ? Spelling.Number(conversion!.Apply(value)) : value.ToString("R", CultureInfo.InvariantCulture));
        }

        if (InOwnUnit(cell, place, key) is { } stated)
        {
            return stated;
        }

        string quoted = $"{key.Name} {Spelling.Quote(InputText.Clean(cell))}";
        return Readings(cell) switch
        {
            (null, null) when converts && cell.Contains('+', StringComparison.Ordinal) => new ErrorNode(
                place, place.Fault($"{quoted} is a chainage, but its column is not in km.", "Write it as a plain number.")),
            (null, null) => new ScalarNode(place, cell),
            ({ } withPoint, { } withComma) => new ErrorNode(place, Ask(place, quoted, withPoint, withComma)),
            _ => new ErrorNode(place, place.Fault(
                $"{quoted} is not a number with a decimal {(mark == ',' ? "comma" : "point")}.",
                source.Decimal is null
                    ? "Write it with no thousands separators."
                    : "Correct it, or the table's decimal setting.")),
        };
    }

    /// <summary>A cell such as "0.5 MW" or "1 h 5 min", in the key's unit. Null unless it states one that converts.</summary>
    private InputNode? InOwnUnit(string cell, SourceLocation place, KeyDefinition key)
    {
        if (key.Kind is not NumberKind || key.Name is "trips" or "count")
        {
            return null;
        }

        if (StatedUnit.OfKey(key.Name).Terms is [{ Dimension: Dimension.ClockTime, IsPer: false } time]
            && !DurationParser.HasTwoParts(cell) && DurationParser.ParseMinutes(cell) is { } minutes)
        {
            return new ScalarNode(place, Spelling.Number(minutes / time.Size));
        }

        // Lengths and speeds have notations of their own, which serve in the scenario's file too.
        return QuantityParser.Parse(InputText.Normalise(cell), QuantityParser.QuantityOf(key.Name)) is null
            && CellValues.Split(cell) is (var number, { Length: > 0 } unit)
            && UnitAdvice.Exact($"({unit})", key.Name) is { } conversion
                ? Read(new Cell(number), place, key, conversion)
                : null;
    }

    /// <summary>One answer settles the whole table, so only the first such cell is reported.</summary>
    private Fault? Ask(SourceLocation place, string quoted, double withPoint, double withComma)
    {
        bool first = (asked ??= (place, quoted)) == (place, quoted);
        string remedy = source.HasSettings
            ? $"Say which, as in {source.Example("decimal: point")} or decimal: comma."
            : "Write it with no separators.";
        string readings = $"{Spelling.Number(withPoint)} with a decimal point, {Spelling.Number(withComma)} with a decimal comma";
        return first ? place.Fault($"{quoted} is ambiguous: {readings}.", remedy) : null;
    }

    private static (double? WithPoint, double? WithComma) Readings(string cell)
    {
        if (IsPlain(cell))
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

    /// <summary>Nearly every cell: digits, with at most a point that cannot mark thousands.</summary>
    private static bool IsPlain(ReadOnlySpan<char> cell) => cell.IndexOfAnyExceptInRange('0', '9') switch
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
