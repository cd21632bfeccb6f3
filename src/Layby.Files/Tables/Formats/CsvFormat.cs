using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables.Cells;

namespace Layby.Files.Tables.Formats;

/// <summary>Reads delimited text as a grid of cells.</summary>
internal static partial class CsvFormat
{
    private const int SampleChars = 1 << 18;
    private const int MaxLineLength = 1_000_000;

    /// <summary>The comma is last because it loses ties: a file with semicolons has commas in its numbers.</summary>
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    /// <summary>Uses the separator that gives a row with the most known headings.</summary>
    public static CellGrid Parse(string text, string file, Func<string, bool> isHeading, ReadContext context)
    {
        RefuseOversize(text, file);
        string sample = text[..Math.Min(text.Length, SampleChars)];
        char separator = Separators.MaxBy(candidate => Score(sample, candidate, isHeading));
        if (IsSpaceSeparated(sample, isHeading))
        {
            (text, separator) = (Spaces().Replace(text, "\t"), '\t');
        }

        List<GridRow> rows = [];
        foreach ((GridRow row, bool isUnclosed) in Split(text, file, separator))
        {
            if (isUnclosed)
            {
                throw row.Location.Refuse("A double quote on this line is never closed.", "Close it, or remove it.");
            }

            rows.Add(rows.Count < CellGrid.MaxRows + CellGrid.MaxTitleRows ? row : throw CellGrid.TooLong(row.Location));
        }

        context.Warnings.AddRange(rows.Where(row => EnclosesRows(row, separator)).Select(row => row.Location.Fault(
            "A cell in double quotes starts on this line, and seems to contain further rows.",
            "If those are rows, remove the quote, or write it twice within quotes.")));
        return new CellGrid(new SourceLocation(file), rows, PointIsDecimal: separator == ',')
        {
            EndsWithLineBreak = text.AsSpan(text.AsSpan().TrimEnd().Length).ContainsAny('\n', '\r'),
        };
    }

    /// <summary>Whether only spaces separate the columns: there is no other separator, and each row ends in a number.</summary>
    private static bool IsSpaceSeparated(string sample, Func<string, bool> isHeading)
    {
        string[] lines = [.. sample.Split('\n', StringSplitOptions.RemoveEmptyEntries).Take(CellGrid.MaxTitleRows)];
        string[][] rows = [.. lines.Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))];
        return rows is [var first, ..] && !sample.AsSpan().ContainsAny(Separators) && !isHeading(lines[0])
            && (first.Length > 2 || (first.Length == 2 && first.All(isHeading)))
            && rows.Skip(1).All(row => row.Length == first.Length && NumberKind.Parse(row[^1]) is not null);
    }

    /// <summary>Two stray quotes, such as ditto marks, make one cell of all that is between them.</summary>
    private static bool EnclosesRows(GridRow row, char separator) => row.Cells.Length > 1 && Array.Exists(row.Cells, cell =>
        cell.Contains('\n') && cell.Count(separator) >= (row.Cells.Length - 1) * cell.Count('\n'));

    [GeneratedRegex(@"(?<=\S) +(?=\S)")]
    private static partial Regex Spaces();

    private static void RefuseOversize(string text, string file)
    {
        (int line, int filled) = (0, 0);
        foreach (Range range in text.AsSpan().Split('\n'))
        {
            SourceLocation location = new(file, ++line);
            if (text.AsSpan(range).Length > MaxLineLength)
            {
                throw location.Refuse(
                    $"This line has more than {MaxLineLength} characters.", "Give a table with a line for each row.");
            }

            // Twice the rows, since a cell may hold a line break.
            if (!text.AsSpan(range).IsEmpty && ++filled > 2 * CellGrid.MaxRows)
            {
                throw CellGrid.TooLong(location);
            }
        }
    }

    private static (int Headings, int EvenRows) Score(string sample, char separator, Func<string, bool> isHeading)
    {
        IEnumerable<string[]> top = Split(sample, "", separator).Take(CellGrid.MaxTitleRows).Select(row => row.Row.Cells);
        string[][] rows = [.. top.Where(cells => cells.Length > 1)];
        return rows.Length == 0
            ? (0, separator == ',' ? 1 : 0)
            : (rows.Max(cells => cells.Count(isHeading)), rows.CountBy(cells => cells.Length).Max(width => width.Value));
    }

    private static IEnumerable<(GridRow Row, bool IsUnclosed)> Split(string text, string file, char separator)
    {
        bool isUnclosed = false;
        CsvConfiguration settings = new(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            IgnoreBlankLines = false,
            CacheFields = true,
            TrimOptions = TrimOptions.Trim,

            // A stray quote within a line is harmless; one that encloses the next rows is an error.
            BadDataFound = bad => isUnclosed |= bad.Field.AsSpan().TrimEnd().Contains('\n'),
        };
        using CsvParser parser = new(new StringReader(text), settings);
        for (int line = 1; parser.Read(); line += parser.RawRecord.Count('\n'))
        {
            string[] cells = parser.Record ?? [];
            if (!Array.TrueForAll(cells, string.IsNullOrWhiteSpace))
            {
                yield return (new GridRow(new SourceLocation(file, line), cells), isUnclosed);
            }
        }
    }
}
