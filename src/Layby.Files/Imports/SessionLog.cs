using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Text;
using Layby.Formatting;
using Layby.Validation;

namespace Layby.Files.Imports;

/// <summary>One session, in Layby's units.</summary>
internal sealed record LoggedSession(
    SourceLocation Location, DateTime? Start, double Minutes, double? Kwh, double? SocIn, double? SocOut, double? Kw)
{
    /// <summary>Empty where the log does not say.</summary>
    public string Site { get; init; } = "";

    public string Charger { get; init; } = "";
}

/// <summary>Reads the sessions in a charger's log, and detects the unit of each column.</summary>
internal sealed class SessionLog
{
    /// <summary>The longest mean session that a scenario accepts. A longer one is a parked car or a clock error.</summary>
    public const double MaxMinutes = ScenarioCheck.MaxSessionMinutes;

    /// <summary>No car takes this many kWh or kW, and few sessions have fewer Wh or W.</summary>
    private const double MinInWatts = 1000;

    /// <summary>A typical session of fewer kWh or kW is in another unit.</summary>
    private const double MinPlausible = 0.5;

    private static readonly ImportColumn SocIn = new(
        "soc_in", ImportColumnKind.Number, "socarrival", "arrivalsoc", "startsoc", "socstart", "initialsoc", "socinitial",
        "socbegin", "startingsoc", "startstateofcharge", "起始soc", "开始soc", "soc");

    private static readonly ImportColumn SocOut = new(
        "soc_out", ImportColumnKind.Number, "socdeparture", "departuresoc", "endsoc", "socend", "finalsoc", "socfinal", "stopsoc",
        "socstop", "endingsoc", "endstateofcharge", "结束soc");

    public static readonly ImportColumn Energy = new(
        "energy", ImportColumnKind.Number, "energy", "kwh", "wh", "mwh", "consumption", "energie", "电量", "충전량")
    {
        ExcludedWords = ["cost", "price", "fee", "tariff", "rate", "per", "preis", "kosten"],
    };

    private static readonly ImportColumn MeterStart =
        new("meter_start", ImportColumnKind.Number, "startmeter") { WholeOnly = true };

    private static readonly ImportColumn MeterStop =
        new("meter_stop", ImportColumnKind.Number, "meterend", "stopmeter", "endmeter") { WholeOnly = true };

    private static readonly ImportColumn Power =
        new("power", ImportColumnKind.Number, "pmax", "maxpower", "peakpower", "maxkw", "peakkw");

    public static readonly ImportColumn Site = new(
        "site", ImportColumnKind.Text, "siteid", "stationid", "station", "sitename", "stationname", "servicearea", "location")
    {
        WholeOnly = true,
    };

    private static readonly ImportColumn Charger = new(
        "charger", ImportColumnKind.Text, "point", "pointid", "evseid", "evse", "chargepointid", "chargepoint", "chargerid")
    {
        WholeOnly = true,
    };

    private readonly List<string> units = [];

    public SessionLog(ImportSource source, string? durationUnit)
    {
        // The states of charge come first, so that "SOC arrival" is not matched as the time of arrival.
        Log = ImportTable.Open(
            source, [SocOut, SocIn, MeterStart, MeterStop, .. SessionTimes.Fields, Energy, Power, Charger, Site]);
        SessionTimes times = new(Log, durationUnit, isDurationNamed: source.NamesColumn(SessionTimes.Fields[0]));
        (DateTime?[] starts, double?[] minutes) = (times.Starts, times.Minutes);
        units.AddRange(times.Unit is { } unit ? [$"duration in {unit}"] : []);
        double?[] kwh = Log.Has(Energy) || !Log.Has(MeterStart)
            ? InKiloUnits(Energy, "Wh", row => Log.Number(row, Energy))
            : InKiloUnits(MeterStop, "Wh", row => Log.Number(row, MeterStop) - Log.Number(row, MeterStart));
        double?[] kw = InKiloUnits(Power, "W", row => Log.Number(row, Power)), socIn = Shares(SocIn), socOut = Shares(SocOut);
        List<LoggedSession> sessions = [];
        foreach ((int i, GridRow row) in Log.Rows.Index())
        {
            string? problem = minutes[i] switch
            {
                null => "no readable length",
                <= 0 or > MaxMinutes => "a length of zero or less, or over 12 hours",
                _ when kwh[i] <= 0 => "no energy delivered",
                _ => null,
            };
            if (problem is null)
            {
                sessions.Add(new LoggedSession(row.Location, starts[i], minutes[i] ?? 0, kwh[i], socIn[i], socOut[i], kw[i])
                {
                    Site = Log.Text(row, Site),
                    Charger = Log.Text(row, Charger),
                });
            }
            else
            {
                Log.LeaveOut(row, problem);
            }
        }

        Log.ReportLeftOut(sessions.Count);
        WarnOfCopies(sessions);
        Sessions = sessions;
    }

    public ImportTable Log { get; }

    public IReadOnlyList<LoggedSession> Sessions { get; }

    /// <summary>The unit in which each column was read.</summary>
    public string Units => string.Join(", ", units);

    /// <summary>Exports that overlap repeat their sessions.</summary>
    private void WarnOfCopies(List<LoggedSession> sessions)
    {
        HashSet<int?> measured = [.. sessions.Where(c => c is { Start: not null, Kwh: not null }).Select(c => c.Location.Line)];
        HashSet<string> seen = [];
        GridRow[] copies =
            [.. Log.Rows.Where(row => measured.Contains(row.Location.Line) && !seen.Add(string.Join('\n', row.Cells)))];
        if (copies is [var first, ..])
        {
            Log.Warn(first.Location.Fault(
                $"An earlier row is repeated exactly in {Wording.Count(copies.Length, "row")}, and each counts as a session.",
                "Remove any that is a copy."));
        }
    }

    private double?[] InKiloUnits(ImportColumn field, string unit, Func<GridRow, double?> read)
    {
        double?[] values = [.. Log.Rows.Select(read)];
        double?[] stated = [.. Log.Rows.Select(row => Log.InOwnUnit(row, field, $"k{unit}"))];
        Log.WarnOfUnread(field, i => (values[i] ?? stated[i]) is not null, $"Write numbers, in k{unit} or with their unit.");
        units.AddRange(stated.Any(value => value is not null) ? [$"{field.Key} in each cell's own unit"] : []);
        if (ColumnStatistics.Of(values.Where(value => value > 0)) is not { } sample)
        {
            return stated;
        }

        UnitConversion conversion = Log.UnitOf(field, $"k{unit}") ?? new(sample.Median >= MinInWatts ? 0.001 : 1);
        if (conversion.Apply(sample.Median) is var typical and (< MinPlausible or >= 2 * MinInWatts))
        {
            Log.Warn(Log.File.Fault(
                $"By {Spelling.Quote(Log.Heading(field))}, a typical session has {UnitConversion.Rounded(typical)} k{unit}.",
                "If that is wrong, correct the unit in the heading."));
        }

        units.Add($"{field.Key} in " + conversion.Factor switch
        {
            0.001 => unit,
            1 => $"k{unit}",
            1000 => $"M{unit}",
            _ => StatedUnit.Parse(Log.Heading(field)).ToString(),
        });
        return [.. values.Select((value, i) => (value * conversion.Factor) ?? stated[i])];
    }

    private double?[] Shares(ImportColumn field)
    {
        double?[] values = [.. Log.Rows.Select(row => Log.Number(row, field))];
        Log.WarnOfUnread(field, i => values[i] is not null, "Write numbers, in per cent or from 0 to 1.");
        if (ColumnStatistics.Of(values.Where(value => value > 0)) is not { } sample)
        {
            return new double?[values.Length];
        }

        double full = sample.Median > 1 ? 100 : 1;
        units.Add($"{field.Key} {(full > 1 ? "in per cent" : "from 0 to 1")}");
        int[] impossible = [.. Enumerable.Range(0, values.Length).Where(i => values[i] < 0 || values[i] > full)];
        if (impossible.Length > 0)
        {
            Log.Warn(Log.Rows[impossible[0]].Location.Fault(
                $"{field.Key} is below 0 % or above 100 % in {Wording.Count(impossible.Length, "row")}, and is not used there.",
                "Correct any that matter. This row is the first."));
        }

        return [.. values.Select(value => value >= 0 && value <= full ? value / full : null)];
    }
}
