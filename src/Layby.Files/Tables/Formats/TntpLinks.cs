using System.Globalization;
using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Columns;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;
using Layby.Validation;

namespace Layby.Files.Tables.Formats;

/// <summary>A TNTP network's links under the file's own headings, with Layby's columns derived from them.</summary>
internal static class TntpLinks
{
    private const int Capacity = 2, Length = 3, FreeFlowTime = 4;
    private const double LaneVehiclesPerHour = 2000;

    /// <summary>Some networks give every link a capacity of 1, and keep its true size in the delay function.</summary>
    private const double MinRealCapacity = 300;

    private static readonly string[] StandardHeadings =
        ["init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"];

    /// <param name="lines">Those that hold data.</param>
    /// <param name="comments">The last comment above them, and the metadata's original header.</param>
    /// <param name="source">The table's settings.</param>
    /// <param name="context">Receives the assumptions as notes and warnings.</param>
    public static CellGrid Read(
        List<(SourceLocation Location, string Text)> lines, string[] comments, TableSource source, ReadContext context)
    {
        GridRow[] rows = [.. lines.Select(line => new GridRow(line.Location, Split(line.Text, "\t ")))];
        int width = rows.Length == 0
            ? StandardHeadings.Length
            : rows.CountBy(row => row.Cells.Length).MaxBy(count => count.Value).Key;
        bool IsLink(GridRow row) => row.Cells.Length == width && NumberKind.Parse(row[Length]) is not null;

        // A header may have lost its tilde.
        bool hasHeader = rows is [var top, ..] && NumberKind.Parse(top[0]) is null && !IsLink(top);
        (rows, comments) = hasHeader ? (rows[1..], [lines[0].Text, .. comments]) : (rows, comments);
        if (rows.Where(row => !IsLink(row)).Select(NotALink).ToArray() is [_, ..] faults)
        {
            throw new InputException(ReadContext.InFileOrder(faults));
        }

        string[][] named = [.. comments.Select(comment => Headings(comment, width)).OfType<string[]>()];
        string[] headings = named.FirstOrDefault() ?? [.. StandardHeadings.Concat(Enumerable.Repeat("", width)).Take(width)];
        double? unitKm = source.LengthUnit is { } given
            ? RoadUnits.Km(given)
            : named.Select(row => new HeadingUnit(row[Length], "km").Conversion?.Factor).FirstOrDefault(km => km is not null);
        double Km(GridRow row) => Number(row, Length) * (unitKm ?? 1);

        // Times are in minutes in most networks, and in hours in some.
        double? kmPerTime = RoadWarnings.Median(rows.Select(row => Km(row) / Number(row, FreeFlowTime)));
        double? perHour = kmPerTime * 60 is >= 15 and <= 200 ? 60 : kmPerTime is >= 15 and <= 200 ? 1 : null;
        bool hasCapacity = RoadWarnings.Median(rows.Select(row => Number(row, Capacity))) >= MinRealCapacity;
        (string Key, Func<GridRow, string> Cell)[] derived =
        [
            ("from", row => row[0]),
            ("to", row => row[1]),
            ("km", row => Text(Km(row) == 0 ? NetworkCheck.ConnectorKm : Km(row), " km")),
            ("speed_kmh", row =>
                Km(row) * perHour / Number(row, FreeFlowTime) is > 0 and < 1e9 and { } kmh ? Text(kmh, " km/h") : ""),
            ("lanes", row =>
                hasCapacity ? Text(Math.Clamp(Math.Round(Number(row, Capacity) / LaneVehiclesPerHour), 1, 1e6), "") : ""),
        ];
        derived = Array.FindAll(
            derived, column => !headings.Any(heading => TableHeader.Fold(heading) == TableHeader.Fold(column.Key)));
        SourceLocation file = new(source.File);
        Report(file, unitKm is null, kmPerTime * perHour, perHour, hasCapacity, context);

        // The file's lines start with a tab, so its first value is in column 2.
        GridRow header = new(file with { Line = 1 }, ["~", .. headings, .. derived.Select(column => column.Key)]);
        return new CellGrid(
            file,
            [header, .. rows.Select(row => row with { Cells = ["", .. row.Cells, .. derived.Select(c => c.Cell(row))] })],
            PointIsDecimal: true);
    }

    private static void Report(
        SourceLocation file, bool isUnitAssumed, double? typicalKmh, double? perHour, bool hasCapacity, ReadContext context)
    {
        string typical =
            typicalKmh is { } kmh ? $"a typical speed of {Spelling.Number(Math.Round(kmh))} km/h" : "no plausible speed";
        if (isUnitAssumed)
        {
            context.Warnings.Add(file.Fault(
                $"This file states no unit, so its lengths are read in km, which gives {typical}.",
                $"Confirm or correct that, as in {{file: {Path.GetFileName(file.File)}, length_unit: miles}}."));
        }

        context.Note(file, perHour is null
            ? "The free-flow times give no plausible speeds, so links have road.speed_kmh."
            : $"The free-flow times are read in {(perHour > 1 ? "minutes" : "hours")}, which gives {typical}.");
        context.Note(file, hasCapacity
            ? $"A link has a lane for each {Spelling.Number(LaneVehiclesPerHour)} of its capacity."
            : "The capacities are too low to be vehicles an hour, so links have road.lanes.");
    }

    private static Fault NotALink(GridRow row) => row.Location.Fault(
        "This line is not a link like the others: two nodes, a capacity, a length and so on.",
        "Correct it, or start it with ~ if it is a comment. Check that the file is complete.");

    /// <summary>Headings that contain spaces are separated by tabs.</summary>
    private static string[]? Headings(string comment, int width) =>
        new[] { Split(comment, "\t"), Split(comment, "\t ") }.FirstOrDefault(names =>
            names.Length == width && width > Length && names[Length].Contains("len", StringComparison.OrdinalIgnoreCase));

    private static string[] Split(string line, string separators) => line.Trim('~', ';', ' ', '\t')
        .Split(separators.ToCharArray(), StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static double Number(GridRow row, int column) => NumberKind.Parse(row[column]) ?? 0;

    /// <summary>A unit in the cell keeps the table's own unit settings from converting it again.</summary>
    private static string Text(double value, string unit) => value.ToString("0.#########", CultureInfo.InvariantCulture) + unit;
}
