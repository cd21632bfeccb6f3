using Layby.Calibration;
using Layby.Domain.Plans;
using Layby.Files.Documents;
using Layby.Files.Imports;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Layouts;
using Layby.Files.Text;
using Layby.Formatting;
using Layby.Numerics;
using static Layby.Formatting.Spelling;

namespace Layby.Files.Calibration;

/// <summary>Reads what chargers served: a table of sessions by site, or a log with a row for each session.</summary>
internal sealed class ObservationTable
{
    private const double MaxSessions = 1e5, MinInWh = 1000;

    private static readonly ImportColumn Site = SessionLog.Site with { IsRequired = true };

    private static readonly ImportColumn Sessions =
        new("sessions", ImportColumnKind.Number, "sessions", "charges", "count", "transactions")
        { ExcludedWords = ["kwh", "cost"] };

    private static readonly ImportColumn DayType = new("day_type", ImportColumnKind.Text) { WholeOnly = true };
    private static readonly ImportColumn Hour = new("hour", ImportColumnKind.Text) { WholeOnly = true };
    private static readonly ImportColumn Date =
        SessionTimes.Start with { Key = "date", Hints = [.. SessionTimes.Start.Hints, "day"] };
    private static readonly ImportColumn Energy = SessionLog.Energy with { Key = "energy_kwh" };

    private readonly ImportTable table;
    private readonly Scenario scenario;
    private readonly KnownIds ids = new();
    private readonly bool isLog;

    /// <param name="source">The file.</param>
    /// <param name="scenario">Has the sites, by their ids or names.</param>
    /// <param name="plan">The chargers that stood there.</param>
    /// <exception cref="InputException">The table cannot be read, or does not fit the scenario.</exception>
    public ObservationTable(ImportSource source, Scenario scenario, IReadOnlyList<SitePlan> plan)
    {
        table = ImportTable.Open(source, [Site, DayType, Energy, Sessions, Hour, Date, SessionTimes.StartClock]);
        (this.scenario, isLog) = (scenario, !table.Has(Sessions));
        foreach (Site site in scenario.Sites)
        {
            ids.Add(site.Id);
        }

        Row[] rows = isLog && !table.Has(Date) ? throw NoSessions() : [.. Rows(PlanRows.Read(scenario, plan))];
        table.ReportLeftOut(rows.Length);
        DayTypes = DayTypesOf(rows);
        Observations = [.. WholeDates(rows).GroupBy(row => (row.Site, row.Date), (_, same) => Sum([.. same]))];
        if (isLog && Observations.Length == rows.Length)
        {
            throw NoSessions();
        }

        WarnOfRepeats(rows);
        if (!Observations.Any(seen => seen.Sessions > 0))
        {
            throw table.File.Refuse("No site has any sessions.", $"Layby reads {table.Columns} Change that with --column.");
        }
    }

    public Observation[] Observations { get; }

    /// <summary>The day type of each date that the table gives one.</summary>
    public Dictionary<DateOnly, string> DayTypes { get; }

    public IReadOnlyList<Fault> Warnings => table.Warnings;

    public string Summary =>
        $"Read {table.Name} as {(isLog ? "a log with one session in each row" : "sessions a day")}: {table.Columns}";

    private InputException NoSessions() => table.MissingColumnError("the sessions", "--column sessions=HEADING");

    private IEnumerable<Row> Rows(Allocation plan)
    {
        LogTimestamps stamps = new(table, Date, SessionTimes.StartClock);
        DateTime?[] times = table.Has(Date) ? stamps.Read() : new DateTime?[table.Rows.Count];
        int?[] hours = Hours(times);
        if (table.Has(Date) && !table.Has(Hour) && hours.Any(hour => hour is not null))
        {
            stamps.WarnOfUtc();
        }

        double?[] kwh = Energies();
        Dictionary<string, int> sites = [];
        foreach ((int i, GridRow row) in table.Rows.Index())
        {
            string name = table.Text(row, Site);
            int site = sites[name] = sites.TryGetValue(name, out int known) ? known : Find(name);
            double? sessions = isLog ? 1 : table.Number(row, Sessions);
            bool isEmpty = sessions is null && !table.Text(row, Sessions).Any(char.IsLetterOrDigit);
            if (isEmpty || (site >= 0 && sessions == 0 && plan.Units(site) == 0))
            {
                continue;
            }

            (string Problem, string Cause, string Remedy)? wrong =
                site < 0 ? ("a site that the scenario lacks", $"The scenario has no site {Quote(name)}.", Suggest(name, ids.All))
                : plan.Units(site) == 0
                    ? ("a site with no charger", $"The plan has no charger at {Quote(name)}.",
                        "Give the chargers that stood there.")
                : sessions is not (>= 0 and <= MaxSessions)
                    ? ("", $"sessions is {Quote(table.Text(row, Sessions))}.",
                        "Give the number in one day, or leave it empty if unknown.")
                : table.Has(Date) && times[i] is null
                    ? ("no readable date", $"date is {Quote(table.Text(row, Date))}.", "Write it as in 2025-07-12.")
                : table.Has(Hour) && hours[i] is not (>= 0 and < Day.Hours)
                    ? ("no readable hour", $"hour is {Quote(table.Text(row, Hour))}.", "Give its start, from 0 to 23.")
                : isLog && kwh[i] <= 0 ? ("no energy delivered", "", "")
                : null;
            if (wrong is var (problem, cause, remedy))
            {
                // A log always has some stray rows, but in a table that someone made they are mistakes.
                table.LeaveOut(row, isLog ? problem : throw row.Location.Refuse(cause, remedy));
                continue;
            }

            DateOnly? date = times[i] is { } time ? DateOnly.FromDateTime(time) : null;
            yield return new Row(row.Location, site, date, hours[i], sessions!.Value, kwh[i], table.Text(row, DayType));
        }
    }

    private int Find(string text)
    {
        int[] Where(Func<Site, bool> fits) =>
            [.. scenario.Sites.Index().Where(site => fits(site.Item)).Select(site => site.Index)];
        return ids.Find(text) is { } id ? Where(site => site.Id == id)[0]
            : Where(site => text.Length > 0 && InputText.AreEqual(site.Name ?? "", text)) is [int named] ? named
            : -1;
    }

    private int?[] Hours(DateTime?[] times)
    {
        if (!table.Has(Hour))
        {
            bool haveClocks = times.Select(time => time?.Hour).OfType<int>().Distinct().Count() > 2;
            return [.. times.Select(time => haveClocks ? time?.Hour : null)];
        }

        int?[] hours = [.. table.Rows.Select(row => Timestamps.Hour(table.Text(row, Hour)))];
        if (HourEnding.IsUsed(hours))
        {
            table.Warn(HourEnding.Warning(table.File));
            return [.. hours.Select(hour => hour - 1)];
        }

        return hours;
    }

    private double?[] Energies()
    {
        double?[] values = [.. table.Rows.Select(row => table.Number(row, Energy))];
        table.WarnOfUnread(Energy, i => values[i] is not null, "Write numbers, in kWh.");
        double? each = values.Sum()
            / table.Rows.Where((_, i) => values[i] > 0).Sum(row => isLog ? 1 : table.Number(row, Sessions));
        double factor = !table.Has(Energy) ? 1 : table.UnitOf(Energy, "kWh")?.Factor ?? (each >= MinInWh ? 0.001 : 1);
        return [.. values.Select(value => factor * value)];
    }

    /// <summary>An export that starts or ends within a date would make that date look quiet.</summary>
    private IEnumerable<Row> WholeDates(Row[] rows)
    {
        Dictionary<DateOnly, int> spans = rows.Where(row => row is { Date: not null, Hour: not null })
            .GroupBy(row => row.Date!.Value, row => row.Hour!.Value)
            .ToDictionary(date => date.Key, date => date.Max() - date.Min() + 1);
        DateOnly[] partial = [.. spans.Where(date => 2 * date.Value < spans.Values.Max()).Select(date => date.Key).Order()];
        if (partial.Length > 0)
        {
            table.Warn(table.File.Fault(
                $"These dates cover under half the hours of the longest, and are left out: "
                + $"{List(partial.Select(date => $"{date:O}"))}.",
                "Give whole days."));
        }

        return rows.Where(row => row.Date is not { } date || !partial.Contains(date));
    }

    private Observation Sum(Row[] same)
    {
        if (same is [_, { Date: null, Hour: null } again, ..])
        {
            throw again.Location.Refuse(
                $"{Quote(scenario.Sites[again.Site].Id)} is listed twice.", "Add a date column, or give one mean for each site.");
        }

        double sessions = same.Sum(row => row.Sessions), metered = same.Where(row => row.Kwh > 0).Sum(row => row.Sessions);
        return new Observation(same[0].Site, same[0].Date, sessions)
        {
            HourlySessions = same[0].Hour is null
                ? null
                : [.. Enumerable.Range(0, Day.Hours).Select(hour =>
                    same.Where(row => row.Hour == hour).Sum(row => row.Sessions))],
            EnergyKwh = metered > 0 ? same.Where(row => row.Kwh > 0).Sum(row => row.Kwh) * sessions / metered : null,
        };
    }

    private void WarnOfRepeats(Row[] rows)
    {
        HashSet<(int, DateOnly?, int?)> seen = [];
        if (!isLog && Array.FindAll(rows, row => !seen.Add((row.Site, row.Date, row.Hour))) is [var first, ..] repeats)
        {
            table.Warn(first.Location.Fault(
                $"A site is listed again for the same time in {Wording.Count(repeats.Length, "row")}. "
                + "Their sessions are added up.",
                "Remove any row that is a copy."));
        }
    }

    private static Dictionary<DateOnly, string> DayTypesOf(Row[] rows)
    {
        Dictionary<DateOnly, string> types = [];
        foreach (Row row in rows.Where(row => row.DayType.Length > 0))
        {
            DateOnly date = row.Date ?? throw row.Location.Refuse("There is a day_type, but no date.", "Add a date column.");
            if (!types.TryAdd(date, row.DayType) && types[date] != row.DayType)
            {
                throw row.Location.Refuse(
                    $"{date:O} is both {Quote(types[date])} and {Quote(row.DayType)}.", "Give each date one day type.");
            }
        }

        return types;
    }

    private sealed record Row(
        SourceLocation Location, int Site, DateOnly? Date, int? Hour, double Sessions, double? Kwh, string DayType);
}
