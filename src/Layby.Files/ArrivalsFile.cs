using System.Globalization;
using System.Text.RegularExpressions;
using Layby.Checks;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Files.Tables;
using Layby.Files.Text;
using Layby.Numerics;

namespace Layby.Files;

/// <summary>Reads one site's arrivals: a table of <c>hour,arrivals</c>.</summary>
internal static partial class ArrivalsFile
{
    private const string Key = "arrivals";
    private const double MostPerHour = 100_000;

    private static readonly TableKind Table = new(new Section<Row>(() => new(0, 0))
        .Required("hour", row => row.Hour, "The hour's start, from 0 to 23.", new HourKind())
        .Required("arrivals", row => row.Arrivals, "The mean number of cars that come to charge in that hour."));

    /// <summary>The arrivals in each of the 24 hours, and what was assumed in reading them.</summary>
    /// <exception cref="InputException">The table cannot be read.</exception>
    public static (double[] Hourly, IReadOnlyList<Fault> Warnings) Load(string path)
    {
        Reading reading = new("");
        Place file = new(path);
        string text = TextDecoder.Decode(InputFile.Read(path, file, reading), path, reading);
        Node table = TableReader.FromText(text, new TableSource { File = path, HasSettings = false }, Table, reading);
        Row[] rows = (Row[])Table.Bind(table, Key, reading);
        reading.Finish(new Mapping(file, [new Entry(Key, file, table)]), Faults(rows));

        bool byEnd = rows.Any(row => row.Hour == Day.Hours);
        if (byEnd)
        {
            reading.Warnings.Add(
                file.Fault("The hours run to 24, so each is read as the hour that ends then.", "Else number them 0 to 23."));
        }

        double[] hourly = new double[Day.Hours];
        int[] given = [.. rows.Select(row => row.Hour - (byEnd ? 1 : 0))];
        for (int i = 0; i < rows.Length; i++)
        {
            hourly[given[i]] = rows[i].Arrivals;
        }

        if (rows.Length < Day.Hours)
        {
            string missing = string.Join(", ", Enumerable.Range(0, Day.Hours).Except(given));
            reading.Warnings.Add(
                file.Fault($"Hours with no row are taken to have no arrivals: {missing}.", "Add any that have some."));
        }

        return (hourly, reading.Warnings);
    }

    private static IReadOnlyList<Fault> Faults(Row[] rows)
    {
        FaultList faults = new();
        HashSet<int> seen = [];
        foreach ((int i, Row row) in rows.Index())
        {
            faults.Between($"{Key}[{i}].arrivals", row.Arrivals, 0, MostPerHour);
            if (!seen.Add(row.Hour))
            {
                faults.Add($"{Key}[{i}].hour", $"Hour {row.Hour} is listed twice.",
                    "Give one row for each hour, with its mean over the days.");
            }
            else if (row.Hour == Day.Hours && rows.Any(other => other.Hour == 0))
            {
                faults.Add($"{Key}[{i}].hour", "The table has both hour 0 and hour 24.", "Number the hours from 0 to 23.");
            }
        }

        if (rows.Length == 0)
        {
            faults.Add(Key, "The table has no rows.", "Give a row for each hour from 0 to 23.");
        }

        return faults.All;
    }

    private sealed record Row(int Hour, double Arrivals);

    /// <summary>An hour as 7, 07:00, 7h or 7 pm, or as a span of one hour such as 07:00-08:00.</summary>
    private sealed partial class HourKind : Kind
    {
        public override string Expected => "a whole hour from 0 to 23, as in 7 or 07:00";

        public override object StandIn => -1;

        protected override object? Read(Node node, string key, Reading reading) =>
            Typed.Plain((node as Scalar)?.Text ?? "").Split(['-', '–', '~'], StringSplitOptions.TrimEntries) switch
            {
                [var only] => Hour(only),
                [var from, var to] when Hour(from) is int start and < Day.Hours
                    && (Hour(to) % Day.Hours == (start + 1) % Day.Hours
                        || Hour(to.Replace(":59", ":00", StringComparison.Ordinal)) == start) => start,
                _ => null,
            };

        private static int? Hour(string text)
        {
            Match match = Clock().Match(text);
            int hour = match.Success ? int.Parse(match.Groups["hour"].ValueSpan, CultureInfo.InvariantCulture) : int.MaxValue;
            return match.Groups["half"].Value.ToUpperInvariant() switch
            {
                "" => hour <= Day.Hours ? hour : null,
                _ when hour is < 1 or > 12 => null,
                var half => (hour % 12) + (half == "P" ? 12 : 0),
            };
        }

        [GeneratedRegex(@"^(?<hour>[0-9]{1,2})([:.,h]0+){0,2} ?(h|uhr|時|时|시|(?<half>[ap])\.?m\.?)?$", RegexOptions.IgnoreCase)]
        private static partial Regex Clock();
    }
}
