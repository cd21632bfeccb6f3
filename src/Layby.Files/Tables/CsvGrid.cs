using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using Layby.Files.Documents;

namespace Layby.Files.Tables;

/// <summary>Splits text into cells.</summary>
internal static class CsvGrid
{
    private const int SampleChars = 1 << 18;
    private const int LongestLine = 1_000_000;

    /// <summary>The comma is last because it loses ties: a file with semicolons has commas in its numbers.</summary>
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    /// <summary>Takes the separator that makes a row of the most cells that <paramref name="isHeading"/> knows.</summary>
    public static Grid Parse(string text, string file, Func<string, bool> isHeading)
    {
        RefuseOversize(text, file);
        string sample = text[..Math.Min(text.Length, SampleChars)];
        char separator = Separators.MaxBy(candidate => Score(sample, candidate, isHeading));
        List<GridRow> rows = [];
        foreach ((GridRow row, bool runsOn) in Split(text, file, separator))
        {
            if (runsOn)
            {
                throw row.Place.Refuse("A double quote on this line is never closed.", "Close it, or remove it.");
            }

            rows.Add(rows.Count < Grid.MostRows + Grid.MostTitleRows ? row : throw Grid.TooLong(row.Place));
        }

        return new Grid(new Place(file), rows, PointIsDecimal: separator == ',')
        {
            EndsWithLineBreak = text.AsSpan(text.AsSpan().TrimEnd().Length).ContainsAny('\n', '\r'),
        };
    }

    private static void RefuseOversize(string text, string file)
    {
        (int line, int filled) = (0, 0);
        foreach (Range range in text.AsSpan().Split('\n'))
        {
            Place place = new(file, ++line);
            if (text.AsSpan(range).Length > LongestLine)
            {
                throw place.Refuse(
                    $"This line has more than {LongestLine} characters.", "Give a table with a line for each row.");
            }

            // Twice the rows, since a cell may hold a line break.
            if (!text.AsSpan(range).IsEmpty && ++filled > 2 * Grid.MostRows)
            {
                throw Grid.TooLong(place);
            }
        }
    }

    private static (int Headings, int EvenRows) Score(string sample, char separator, Func<string, bool> isHeading)
    {
        IEnumerable<string[]> top = Split(sample, "", separator).Take(Grid.MostTitleRows).Select(row => row.Row.Cells);
        string[][] rows = [.. top.Where(cells => cells.Length > 1)];
        return rows.Length == 0
            ? (0, separator == ',' ? 1 : 0)
            : (rows.Max(cells => cells.Count(isHeading)), rows.CountBy(cells => cells.Length).Max(width => width.Value));
    }

    private static IEnumerable<(GridRow Row, bool RunsOn)> Split(string text, string file, char separator)
    {
        bool runsOn = false;
        CsvConfiguration settings = new(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            IgnoreBlankLines = false,
            CacheFields = true,
            TrimOptions = TrimOptions.Trim,

            // A stray quote within a line is harmless; one that swallows the next rows is not.
            BadDataFound = bad => runsOn |= bad.Field.AsSpan().TrimEnd().Contains('\n'),
        };
        using CsvParser parser = new(new StringReader(text), settings);
        for (int line = 1; parser.Read(); line += parser.RawRecord.Count('\n'))
        {
            string[] cells = parser.Record ?? [];
            if (!Array.TrueForAll(cells, string.IsNullOrWhiteSpace))
            {
                yield return (new GridRow(new Place(file, line), cells), runsOn);
            }
        }
    }
}
