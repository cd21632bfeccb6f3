using System.Globalization;
using System.Text.RegularExpressions;
using Layby.Files.Text;

namespace Layby.Files.Tables.Cells;

/// <summary>A rectangle of a sheet. Columns count from 0 and lines from 1, and both ends are included.</summary>
internal sealed partial record SheetRange(int FirstColumn, int LastColumn, int FirstLine = 1, int LastLine = int.MaxValue)
{
    /// <summary>Reads D2:E4, D2:E, D:E or 2:4; null for anything else.</summary>
    public static SheetRange? Parse(string text)
    {
        if (Syntax().Match(InputText.Normalise(text).Replace("$", "", StringComparison.Ordinal)) is not { Success: true } match)
        {
            return null;
        }

        int? Index(int group) => match.Groups[group].Success ? ColumnIndex(match.Groups[group].Value.ToUpperInvariant()) : null;
        int? Line(int group) =>
            match.Groups[group].Success ? int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture) : null;
        SheetRange range = new(Index(1) ?? 0, Index(3) ?? CellGrid.MaxColumns, Line(2) ?? 1, Line(4) ?? int.MaxValue);
        return range.FirstColumn <= range.LastColumn && range.FirstLine <= range.LastLine ? range : null;
    }

    /// <summary>The index of the column with these capital letters.</summary>
    public static int ColumnIndex(ReadOnlySpan<char> letters) =>
        letters.IsEmpty ? -1 : (26 * (ColumnIndex(letters[..^1]) + 1)) + letters[^1] - 'A';

    public static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));

    public bool Contains(GridRow row) => (row.Location.Line ?? 1) >= FirstLine && (row.Location.Line ?? 1) <= LastLine;

    /// <summary>The rows with a value in the range. Cells outside it are emptied, so that columns keep their indexes.</summary>
    public IEnumerable<GridRow> Of(IEnumerable<GridRow> rows) => rows.Where(Contains)
        .Select(row => row with { Cells = [.. row.Cells.Take(LastColumn + 1).Select((cell, i) => i < FirstColumn ? "" : cell)] })
        .Where(row => row.Filled > 0);

    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"{Letters(FirstColumn)}{FirstLine}:{Letters(LastColumn)}{(LastLine == int.MaxValue ? null : LastLine)}");

    [GeneratedRegex("^(?=[^:]+:.)([A-Za-z]{1,3})?([1-9][0-9]{0,7})?:([A-Za-z]{1,3})?([1-9][0-9]{0,7})?$")]
    private static partial Regex Syntax();
}
