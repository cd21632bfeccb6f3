using Layby.Formatting;
using Layby.Numerics;
using static Layby.Files.Imports.ImportText;

namespace Layby.Files.Imports;

/// <summary>Derives the session length, the charge on arrival and a profile from a charger's log.</summary>
internal sealed class ChargesImport
{
    /// <summary>A smaller rise says little about the size of the battery.</summary>
    private const double MinSocRise = 0.2;

    private const int MaxOutliersListed = 10;

    private readonly SessionLog log;
    private readonly bool dropOutliers;
    private readonly LoggedSession[] outliers, used;
    private readonly ColumnStatistics minutes, minutesWithoutOutliers;
    private readonly ColumnStatistics? kwh, kw, socIn, socOut, batteryKwh;
    private readonly double[]? profile;
    private readonly double? handoverMin;

    private ChargesImport(SessionLog log, bool dropOutliers)
    {
        (this.log, this.dropOutliers) = (log, dropOutliers);
        double maxMinutes = new ColumnStatistics(log.Sessions.Select(c => (double?)c.Minutes)).OuterFence;
        double? maxKwh = ColumnStatistics.Of(log.Sessions.Select(c => c.Kwh))?.OuterFence;
        var byOutlier = log.Sessions.ToLookup(c => c.Minutes > maxMinutes || c.Kwh > maxKwh);
        outliers = [.. byOutlier[true]];
        used = [.. dropOutliers ? byOutlier[false] : log.Sessions];
        minutesWithoutOutliers = new ColumnStatistics(byOutlier[false].Select(c => (double?)c.Minutes));
        minutes = new ColumnStatistics(used.Select(c => (double?)c.Minutes));
        kwh = ColumnStatistics.Of(used.Select(c => c.Kwh));
        kw = ColumnStatistics.Of(used.Select(c => c.Kw));
        socIn = ColumnStatistics.Of(used.Select(c => c.SocIn));
        socOut = ColumnStatistics.Of(used.Select(c => c.SocOut));
        batteryKwh = ColumnStatistics.Of(
            used.Where(c => c.SocOut - c.SocIn >= MinSocRise).Select(c => c.Kwh / (c.SocOut - c.SocIn)));
        handoverMin = LoggedHandovers.MedianMin(log.Sessions);

        // Dates with no time of day would put every arrival at midnight.
        profile = used.Any(c => c.Start?.TimeOfDay > TimeSpan.Zero)
            ? [.. Enumerable.Range(0, Day.Hours).Select(hour => (double)used.Count(c => c.Start?.Hour == hour))]
            : null;
    }

    public static ImportResult From(ImportSource source, string? durationUnit = null, bool dropOutliers = false)
    {
        SessionLog log = new(source, durationUnit);
        ChargesImport import = new(log, dropOutliers);
        return new ImportResult(
            $"Charging from the log in {log.Log.Name}",
            [.. log.Log.Report, .. import.Report()],
            [.. import.Keys()],
            import.Figures(),
            log.Log.Warnings);
    }

    private IEnumerable<string> Keys()
    {
        yield return $"charging: {{minutes: {Value(minutes.Mean, minutes.Mean < 1 ? 3 : 1)}, cv: {Value(minutes.Cv, 3)}, "
            + $"handover_min: {Value(handoverMin ?? LoggedHandovers.UsualMin, 1)}}}"
            + (handoverMin is null ? "  # The handover is assumed: not in the log." : "");
        if (socIn is not null)
        {
            // Truncation at equal distances from the mean keeps the measured mean.
            double halfWidth = Math.Min(socIn.Mean - Math.Min(new SocDistribution(0, 0).Min, socIn.Mean / 2), 1 - socIn.Mean);
            yield return "vehicles:";
            yield return "  - id: logged";
            yield return batteryKwh is null
                ? $"    battery_kwh: {VehicleDefaults.BatteryKwh}  # Assumed: not in the log."
                : $"    battery_kwh: {Value(batteryKwh.Median, 1)}";
            yield return $"    kwh_per_100km: {VehicleDefaults.KwhPer100Km}  # Assumed: not in the log.";
            yield return "    # With first_site every EV needs to charge, so ev_share is the share of trips that stop to charge.";
            yield return $"    soc: {{mean: {Value(socIn.Mean, 3)}, sd: {Value(socIn.Sd, 3)}, " +
                $"min: {Value(socIn.Mean - halfWidth, 3)}, max: {Value(socIn.Mean + halfWidth, 3)}, at: first_site}}";
            if (socOut?.Mean > Math.Max(socIn.Mean, 0.2))
            {
                yield return $"    target_soc: {Value(socOut.Mean, 3)}";
            }
        }

        if (profile is not null)
        {
            yield return "demand:";
            yield return "  # Arrivals at the charger in each hour. Departures are earlier by the drive to it.";
            yield return $"  profile: {List(profile, 0)}";
        }
    }

    private IEnumerable<(string, string)> Report()
    {
        if (log.Units.Length > 0)
        {
            yield return ("Units", $"{log.Units}.");
        }

        string span = used.Min(c => c.Start) is { } first
            ? $", from {Date(first)} to {Date(used.Max(c => c.Start) ?? first)}"
            : "";
        yield return ("Sessions", $"{Figure(used.Length)}{span}.");
        yield return ("Length",
            $"mean {Figure(minutes.Mean, 1)} min, cv {Figure(minutes.Cv, 3)}, median {Figure(minutes.Median, 1)} min.");
        if (handoverMin is double handover)
        {
            yield return ("Handover", $"median {Figure(handover, 1)} min from a car leaving a full site to the next start.");
        }

        if (kwh is not null)
        {
            yield return ("Energy", $"mean {Figure(kwh.Mean, 1)} kWh"
                + (kw is null ? "." : $"; mean peak {Figure(kw.Mean)} kW."));
        }

        yield return ("Charge", socIn is null ? "not in the log, so no vehicle is given." :
            $"mean {Figure(100 * socIn.Mean)} % on arrival"
                + (socOut is null ? "." : $", {Figure(100 * socOut.Mean)} % on leaving."));
        if (batteryKwh is not null)
        {
            yield return ("Battery", $"{Figure(batteryKwh.Median, 1)} kWh, the median of energy over the rise in charge.");
        }

        yield return ("Outliers", outliers.Length == 0 ? "none." :
            $"{Wording.Count(outliers.Length, "session")} with far more time or energy than the rest, on lines " +
            $"{Spelling.List(outliers.Select(c => $"{c.Location.Line}"), MaxOutliersListed, " and others")}. " +
            (dropOutliers
                ? "They are left out."
                : "They are kept, since they occupied a charger; --drop-outliers gives a mean of "
                    + $"{Figure(minutesWithoutOutliers.Mean, 1)} min and a cv of {Figure(minutesWithoutOutliers.Cv, 3)}."));
    }

    private object Figures() => new
    {
        Columns = log.Log.Headings,
        Charges = used.Length,
        RowsLeftOut = log.Log.LeftOut,
        Minutes = minutes.Mean,
        minutes.Cv,
        MedianMinutes = minutes.Median,
        HandoverMin = handoverMin,
        EnergyKwh = kwh?.Mean,
        PeakKw = kw?.Mean,
        ArrivalSoc = socIn?.Mean,
        ArrivalSocSd = socIn?.Sd,
        DepartureSoc = socOut?.Mean,
        BatteryKwh = batteryKwh?.Median,
        Profile = profile,
        Outliers = outliers.Select(c => new { c.Location.Line, c.Minutes, EnergyKwh = c.Kwh }),
    };
}
