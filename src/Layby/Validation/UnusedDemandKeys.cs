using Layby.Numerics;
using static Layby.Validation.UnusedKey;

namespace Layby.Validation;

/// <summary>Finds keys about trips, day types and their limits that have no effect.</summary>
internal static class UnusedDemandKeys
{
    /// <summary>The share of departures that may fall in other hours, in profiles that count as the same.</summary>
    private const double MaxShifted = 0.02;

    private const string ByHour = "every row of the trips has an hour";
    private const string RemoveHours = "Remove it, or give trips without hours for it to spread.";

    public static IEnumerable<UnusedKey> In(Scenario s) => [.. Profiles(s), .. Overridden(s), .. Spells(s), .. Waits(s)];

    private static IEnumerable<UnusedKey> Profiles(Scenario s)
    {
        bool NeedsProfile(DayType? day) => (day?.Od ?? s.Demand.Od).Any(row => row is { Hour: null, Trips: > 0 });

        // The scenario's profile also turns its peak hour's trips into a day's.
        bool NeedsShared(DayType? day) => day?.Profile is null || (day.Od is null && s.Demand.Per == DemandPeriod.PeakHour);
        DayType?[] profiledDays = [.. s.Days.DefaultIfEmpty().Where(NeedsProfile)];
        bool isGiven = s.Demand.Profile.Count > 0;
        return
        [
            .. If(isGiven && profiledDays.Length == 0, "demand.profile", ByHour, RemoveHours),
            .. Replaced(
                isGiven && profiledDays.Length > 0 && !profiledDays.Any(NeedsShared) && !IsMeanOfDays(s), "demand.profile"),
            .. InRows("days", s.Days, "profile", day => day.Profile is not null && !NeedsProfile(day), ByHour, RemoveHours),
        ];
    }

    /// <summary>An import of counts also gives the mean day's profile, for use with trips of a peak hour.</summary>
    private static bool IsMeanOfDays(Scenario s)
    {
        if (s.Demand.Profile.Count != Day.Hours || s.Days.Any(day => day.Profile?.Count != Day.Hours))
        {
            return false;
        }

        double total = s.Days.Sum(day => day.PerYear * day.Scale);
        double Mean(int hour) => s.Days.Sum(day => day.PerYear * day.Scale * day.Profile![hour] / day.Profile.Sum()) / total;
        return s.Demand.Profile.Select((weight, hour) => Math.Max(0, (weight / s.Demand.Profile.Sum()) - Mean(hour))).Sum()
            <= MaxShifted;
    }

    private static IEnumerable<UnusedKey> Overridden(Scenario s) => s.Days.Count == 0 ? [] :
    [
        .. Replaced(s.Days.All(day => day.Od is not null), "demand.od"),
        .. Replaced(s.Days.All(day => day.EvShare is not null), "demand.ev_share"),
        .. Replaced(s.Limits.TurnedAway is not null && s.Days.All(d => d.Limits.TurnedAway is not null), "limits.turned_away"),
        .. Replaced(s.Limits.Wait is not null && s.Days.All(day => day.Limits.Wait is not null), "limits.wait"),
    ];

    private static IEnumerable<UnusedKey> Replaced(bool isReplaced, string key) => If(
        isReplaced, key, "every day type has its own", "Change theirs, or remove it from a day type that should use this one.");

    private static IEnumerable<UnusedKey> Spells(Scenario s)
    {
        bool unitsMove = s.Mobile is { Price: not null, CostPerKm: > 0 } && s.Sites.Count > 1;
        bool affectsCost = s.Days.Count > 1 && (unitsMove || s.Grid.DemandChargePerKwMonth > 0);
        return InRows(
            "days", s.Days, "spells", day => day.Spells is not null && (!affectsCost || day.PerYear == 0),
            "no cost depends on it",
            "Remove it. It sets what bought mobile units drive between day types, and which day type sets a demand charge.");
    }

    private static IEnumerable<UnusedKey> Waits(Scenario s)
    {
        const string Reason = "no site has waiting_bays, so nobody waits", Remedy = "Limit turned_away instead.";
        return s.Mobile is not null || s.Drivers.WhenFull == WhenFull.Spill || s.Sites.Any(site => site.WaitingBays > 0) ? [] :
        [
            .. If(s.Limits.Wait is not null, "limits.wait", Reason, Remedy),
            .. InRows("days", s.Days, "limits.wait", day => day.Limits.Wait is not null, Reason, Remedy),
        ];
    }
}
