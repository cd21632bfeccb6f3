using System.Globalization;
using System.Text.RegularExpressions;
using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables.Formats;

/// <summary>
/// Reads a file of the Transportation Network Test Problems: metadata in angle brackets, comments after a tilde, and then
/// either a line for each link or a block of trips for each origin.
/// </summary>
internal static partial class TntpFormat
{
    /// <summary>The share by which trips, each rounded, may differ from their stated total.</summary>
    private const double TotalTolerance = 1e-3;

    private const int SampleChars = 1 << 14;

    public static bool Is(string text) => Start().IsMatch(text.AsSpan(0, Math.Min(text.Length, SampleChars)));

    public static CellGrid Parse(string text, TableSource source, ReadContext context)
    {
        SourceLocation file = new(source.File);
        Dictionary<string, string> metadata = [];
        List<(SourceLocation Location, string Text)> lines = [];
        (int number, string comment) = (0, "");
        foreach (Range range in text.AsSpan().Split('\n'))
        {
            (string line, SourceLocation location) = (text[range].Trim(), file with { Line = ++number });
            if (line is ['<', ..] && line.IndexOf('>', StringComparison.Ordinal) is > 0 and int end)
            {
                // Text above the metadata is a title.
                lines = metadata.Count == 0 ? [] : lines;
                metadata[Spelling.Fold(line[..end])] = line[(end + 1)..].Trim();
            }
            else if (line is ['~', ..])
            {
                comment = lines.Count == 0 && line.Length > 1 ? line : comment;
            }
            else if (line.Split('~')[0].Trim(' ', '\t', ';') is { Length: > 0 } data)
            {
                lines.Add(lines.Count < 2 * CellGrid.MaxRows ? (location, data) : throw CellGrid.TooLong(location));
            }
        }

        double? Stated(string name) => NumberKind.Parse(metadata.GetValueOrDefault(name, "").Trim(';', ','));
        if (lines is [var first, ..] && Origin().IsMatch(first.Text))
        {
            List<GridRow> trips = Trips(lines, out double total);
            WarnUnlessAsStated(file, "trips", total, Stated("totalodflow"), TotalTolerance, context);
            return new CellGrid(
                file, [new(file with { Line = 1 }, ["origin", "destination", "trips"]), .. trips], PointIsDecimal: true);
        }

        CellGrid links = TntpLinks.Read(lines, [comment, metadata.GetValueOrDefault("originalheader", "")], source, context);
        WarnUnlessAsStated(file, "links", links.Rows.Count - 1, Stated("numberoflinks"), 0, context);
        return links with { FirstThroughNode = (int)Math.Clamp(Stated("firstthrunode") ?? 1, 1, int.MaxValue) };
    }

    private static List<GridRow> Trips(List<(SourceLocation Location, string Text)> lines, out double total)
    {
        List<GridRow> rows = [];
        (string origin, total) = ("", 0);
        foreach ((SourceLocation location, string text) in lines)
        {
            Match start = Origin().Match(text);
            origin = start.Success ? start.Groups[1].Value : origin;
            foreach (string entry in text[start.Length..].Split(';', StringSplitOptions.TrimEntries).Where(e => e.Length > 0))
            {
                if (entry.Split(':', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } destination, var amount]
                    || NumberKind.Parse(amount) is not { } trips)
                {
                    throw location.Refuse(
                        $"{Spelling.Quote(InputText.Clean(entry))} is not a destination with its trips.",
                        "Write each as in '2 : 150.0;', and check that the file is complete.");
                }

                total += trips;
                rows.AddRange(trips == 0 ? [] : [new GridRow(location, [origin, destination, amount])]);
            }

            if (rows.Count > CellGrid.MaxRows)
            {
                throw CellGrid.TooLong(location);
            }
        }

        return rows;
    }

    private static void WarnUnlessAsStated(
        SourceLocation file, string what, double found, double? stated, double tolerance, ReadContext context)
    {
        if (Math.Abs(found - (stated ?? found)) > tolerance * found)
        {
            context.Warnings.Add(file.Fault(
                string.Create(
                    CultureInfo.InvariantCulture, $"The metadata give {stated:0.##} {what}, but the file holds {found:0.##}."),
                "Check that nothing was cut off."));
        }
    }

    [GeneratedRegex(
        @"^[ \t]*<(NUMBER OF (ZONES|NODES|LINKS)|END OF METADATA)>", RegexOptions.IgnoreCase | RegexOptions.Multiline)]
    private static partial Regex Start();

    [GeneratedRegex(@"^Origin\s+([^\s:;]+)", RegexOptions.IgnoreCase)]
    private static partial Regex Origin();
}
