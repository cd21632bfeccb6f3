using System.Globalization;
using System.Text.RegularExpressions;
using Layby.Checks;
using Layby.Files.Documents;
using Layby.Files.Tables;
using Layby.Files.Text;

namespace Layby.Files.Imports;

/// <summary>One charge, in Layby's units.</summary>
internal sealed record Charge(
    Place Place, DateTime? Start, double Minutes, double? Kwh, double? SocIn, double? SocOut, double? Kw);

/// <summary>Reads the charges in a charger's log, working out the unit of each column.</summary>
internal sealed partial class ChargeLog
{
    /// <summary>The longest mean charge that a scenario takes; a longer stay is a car parked, or a clock at fault.</summary>
    private const double MostMinutes = 720;

    /// <summary>No car takes this many kWh or kW, and few charges come to fewer Wh or W.</summary>
    private const double LeastInWatts = 1000;

    private static readonly Field SocIn = new(
        "soc_in", FieldKind.Number, "socarrival", "arrivalsoc", "startsoc", "socstart", "initialsoc", "socinitial", "socbegin",
        "startingsoc", "startstateofcharge", "起始soc", "开始soc", "soc");

    private static readonly Field SocOut = new(
        "soc_out", FieldKind.Number, "socdeparture", "departuresoc", "endsoc", "socend", "finalsoc", "socfinal", "stopsoc",
        "socstop", "endingsoc", "endstateofcharge", "结束soc");

    private static readonly Field Stay = new(
        "duration", FieldKind.Number, "stay", "totalduration", "duration", "chargingtime", "chargetime", "minutes", "dauer",
        "ladedauer", "durée", "时长", "충전시간");

    private static readonly Field Start = new(
        "start", FieldKind.Text, "arrival", "startdatetime", "startdate", "date", "starttime", "start", "started",
        "connectiontime", "plugin", "begin", "beginn", "开始时间", "시작");

    private static readonly Field StartClock =
        new("start_time", FieldKind.Text, "time", "start", "arrivaltime") { WholeOnly = true };

    private static readonly Field End = new(
        "end", FieldKind.Text, "departure", "enddatetime", "enddate", "endtime", "stoptime", "end", "ended", "stop",
        "disconnecttime", "plugout", "ende", "结束时间", "종료");

    private static readonly Field EndClock = new("end_time", FieldKind.Text) { WholeOnly = true };

    private static readonly Field Energy =
        new("energy", FieldKind.Number, "energy", "kwh", "wh", "mwh", "energie", "电量", "충전량");

    private static readonly Field Power = new("power", FieldKind.Number, "pmax", "maxpower", "peakpower", "maxkw", "peakkw");

    private readonly List<string> units = [];

    public ChargeLog(ImportSource source, string? durationUnit)
    {
        // The charges first, so that "SOC arrival" is not taken for the time of arrival.
        Log = Log.Open(source, SocOut, SocIn, Stay, Start, StartClock, End, EndClock, Energy, Power);
        if (!Log.Has(Stay) && !(Log.Has(Start) && Log.Has(End)))
        {
            throw Log.Lacks(
                "the length of a charge", "--column duration=HEADING, or --column start=HEADING --column end=HEADING");
        }

        DateTime?[] starts = Log.Times(Start, StartClock);
        double?[] spans = Spans(starts);
        double?[] minutes = Log.Has(Stay) ? Stays(durationUnit, spans) : spans;
        double?[] kwh = InThousands(Energy, "Wh"), kw = InThousands(Power, "W"), socIn = Shares(SocIn), socOut = Shares(SocOut);
        List<Charge> charges = [];
        foreach ((int i, GridRow row) in Log.Rows.Index())
        {
            string? flaw = minutes[i] switch
            {
                null => "no readable length",
                <= 0 or > MostMinutes => "a length of nothing, or over 12 hours",
                _ when kwh[i] <= 0 => "no energy delivered",
                _ => null,
            };
            if (flaw is null)
            {
                charges.Add(new Charge(row.Place, starts[i], minutes[i] ?? 0, kwh[i], socIn[i], socOut[i], kw[i]));
            }
            else
            {
                Log.LeaveOut(row, flaw);
            }
        }

        Log.Finish(charges.Count);
        Charges = charges;
    }

    /// <summary>What <c>--duration-unit</c> takes, and the minutes in each.</summary>
    public static IReadOnlyList<(string Name, double Minutes, string[] Words)> DurationUnits { get; } =
    [
        ("min", 1, ["min", "mins", "minute", "minutes", "minuten", "分钟", "분"]),
        ("s", 1.0 / 60, ["s", "sec", "secs", "second", "seconds", "sekunden", "秒", "초"]),
        ("h", 60, ["h", "hr", "hrs", "hour", "hours", "stunden", "小时"]),
    ];

    public Log Log { get; }

    public IReadOnlyList<Charge> Charges { get; }

    /// <summary>The unit in which each column was read.</summary>
    public string Units => string.Join(", ", units);

    /// <summary>The minutes between two instants: the difference of the clocks, less any change in their offsets.</summary>
    private double?[] Spans(DateTime?[] starts)
    {
        // An end with no date of its own is on the day of the start, or the next.
        bool dated = Log.Rows.Select(row => TimeZones.Split(Log.Text(row, End)).Clock)
            .Any(end => end.Length > 0 && !ClockTime().IsMatch(end));
        DateTime?[] ends = dated ? Log.Times(End, EndClock) : Log.Times(Start, End, clockReplaces: true);
        TimeSpan?[] from = Log.Offsets(Start, StartClock), to = Log.Offsets(End, EndClock);
        Log.WarnOfUtc(from);
        double?[] spans = [.. starts.Select((start, i) => (ends[i] - start - (to[i] - from[i] ?? TimeSpan.Zero))?.TotalMinutes)];
        int[] unsure =
            [.. Enumerable.Range(0, spans.Length).Where(i => spans[i] is not null && from[i].HasValue != to[i].HasValue)];
        if (unsure is [int first, ..] && !Log.Has(Stay))
        {
            Log.Warn(Log.Rows[first].Place.Fault(
                $"Only one of start and end has a time zone in {Import.Several(unsure.Length, "row")}; "
                + "both are read in that zone.",
                "If they differ, give each its offset from UTC."));
        }

        return dated ? spans : [.. spans.Select(minutes => (minutes + (2 * 1440)) % 1440)];
    }

    private double?[] Stays(string? stated, double?[] spans)
    {
        double?[] numbers = [.. Log.Rows.Select(row => Log.Number(row, Stay))];
        double perUnit = Sample.Of(numbers) is { } sample ? MinutesPerUnit(stated, sample.Median, Sample.Of(spans)?.Median) : 1;
        bool minutesFirst = Field.Words(Log.Heading(Stay)) is [.., not "hh" and not "h", "mm", "ss"];
        return [.. Log.Rows.Select((row, i) => numbers[i] * perUnit ?? Elapsed(Log.Text(row, Stay), minutesFirst) ?? spans[i])];
    }

    /// <summary>From the flag, the heading or the times of start and end; failing those, minutes if that is credible.</summary>
    private double MinutesPerUnit(string? stated, double median, double? medianSpanMin)
    {
        string[] words = stated is null ? Field.Words(Log.Heading(Stay)) : [stated];
        var unit = DurationUnits.FirstOrDefault(u => u.Words.Intersect(words).Any());
        if (unit.Name is null)
        {
            unit = DurationUnits.FirstOrDefault(u => medianSpanMin > 0
                ? median * u.Minutes / medianSpanMin is > 0.2 and < 2
                : u.Name == "min" && median is >= 8 and <= 120);
        }

        units.Add($"duration in {unit.Name}");
        return unit.Name is not null ? unit.Minutes : throw Log.File.Refuse(
            $"{Spelling.Quote(Log.Heading(Stay))} has no unit, and its median is {Import.Value(median, 3)}.",
            "Say which with --duration-unit min, s or h.");
    }

    private static double? Elapsed(string text, bool minutesFirst)
    {
        Match match = ClockTime().Match(text);
        double Part(int group) =>
            match.Groups[group].Success ? double.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture) : 0;
        return match.Success ? ((60 * Part(1)) + Part(2) + (Part(3) / 60)) / (minutesFirst ? 60 : 1) : null;
    }

    private double?[] InThousands(Field field, string unit)
    {
        double?[] values = Log.Numbers(field);
        if (Sample.Of(values.Where(value => value > 0)) is not { } sample)
        {
            return new double?[values.Length];
        }

        Conversion conversion = Log.UnitOf(field, $"k{unit}") ?? new(sample.Median >= LeastInWatts ? 0.001 : 1);
        units.Add($"{field.Key} in " + conversion.Factor switch
        {
            0.001 => unit,
            1 => $"k{unit}",
            1000 => $"M{unit}",
            _ => NamedUnit.In(Log.Heading(field)).ToString(),
        });
        return [.. values.Select(value => value * conversion.Factor)];
    }

    private double?[] Shares(Field field)
    {
        double?[] values = Log.Numbers(field);
        if (Sample.Of(values.Where(value => value > 0)) is not { } sample)
        {
            return new double?[values.Length];
        }

        double full = sample.Median > 1 ? 100 : 1;
        units.Add($"{field.Key} {(full > 1 ? "in per cent" : "from 0 to 1")}");
        int[] impossible = [.. Enumerable.Range(0, values.Length).Where(i => values[i] < 0 || values[i] > full)];
        if (impossible.Length > 0)
        {
            Log.Warn(Log.Rows[impossible[0]].Place.Fault(
                $"{field.Key} is below empty or above full in {Import.Several(impossible.Length, "row")}, and is not used there.",
                "This is the first."));
        }

        return [.. values.Select(value => value >= 0 && value <= full ? value / full : null)];
    }

    [GeneratedRegex(@"^([0-9]{1,4}):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]+)?))?(?i: ?[ap]m)?$")]
    private static partial Regex ClockTime();
}
