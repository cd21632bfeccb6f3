using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables;
using Layby.Files.Tables.Layouts;
using Layby.Files.Tables.Settings;
using Layby.Numerics;
using Layby.Validation;

namespace Layby.Files;

/// <summary>Reads one site's arrivals: a table of <c>hour,arrivals</c>.</summary>
internal static class ArrivalsFile
{
    private const string Key = "arrivals";
    private const double MaxPerHour = 100_000;

    private static readonly TableKind Table = new(new KeySection<Row>(() => new(0, 0))
        .Required("hour", row => row.Hour, "The hour's start, from 0 to 23.", new HourValueKind())
        .Required("arrivals", row => row.Arrivals, "The mean number of cars that come to charge in that hour."))
    { Amount = Key };

    /// <summary>The arrivals in each of the 24 hours, and what was assumed in reading them.</summary>
    /// <exception cref="InputException">The table cannot be read.</exception>
    public static (double[] Hourly, IReadOnlyList<Fault> Warnings) Load(string path)
    {
        ReadContext context = new("");
        SourceLocation file = new(path);
        byte[] bytes = InputFile.Read(path, file, context);
        InputNode table = TableReader.FromBytes(bytes, new TableSource { File = path, HasSettings = false }, Table, context);
        Row[] rows = (Row[])Table.Bind(table, Key, context);
        context.ThrowIfErrors(new MappingNode(file, [new MappingEntry(Key, file, table)]), Faults(rows));

        bool isHourEnding = HourEnding.IsUsed([.. rows.Select(row => (int?)row.Hour)]);
        if (isHourEnding)
        {
            context.Warnings.Add(HourEnding.Warning(file));
        }

        double[] hourly = new double[Day.Hours];
        int[] given = [.. rows.Select(row => row.Hour - (isHourEnding ? 1 : 0))];
        for (int i = 0; i < rows.Length; i++)
        {
            hourly[given[i]] = rows[i].Arrivals;
        }

        if (rows.Length < Day.Hours)
        {
            string missing = string.Join(", ", Enumerable.Range(0, Day.Hours).Except(given));
            context.Warnings.Add(
                file.Fault($"Hours with no row are assumed to have no arrivals: {missing}.", "Add any that have some."));
        }

        return (hourly, context.Warnings);
    }

    private static IReadOnlyList<Fault> Faults(Row[] rows)
    {
        FaultList faults = new();
        HashSet<int> seen = [];
        foreach ((int i, Row row) in rows.Index())
        {
            faults.Between($"{Key}[{i}].arrivals", row.Arrivals, 0, MaxPerHour);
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
}
