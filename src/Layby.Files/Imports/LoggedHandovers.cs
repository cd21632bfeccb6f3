namespace Layby.Files.Imports;

/// <summary>
/// Measures the handover in a log: the minutes from a car leaving a full site to the next start on its charger.
/// </summary>
internal static class LoggedHandovers
{
    /// <summary>That of real motorway sites, for a log that cannot show its own. See docs/accuracy.md.</summary>
    public const double UsualMin = 2.6;

    // After a longer gap, nobody was waiting.
    private const double MaxMin = 10;

    // At a smaller site, most short gaps are those of cars that came by chance, and did not wait.
    private const int MinChargers = 4, MinGaps = 30;

    /// <summary>Null if the log shows too few.</summary>
    public static double? MedianMin(IEnumerable<LoggedSession> sessions)
    {
        double?[] gaps =
        [
            .. sessions.Where(session => session is { Start: not null, Charger.Length: > 0 })
                .GroupBy(session => session.Site).SelectMany(Gaps),
        ];
        return gaps.Length < MinGaps ? null : new ColumnStatistics(gaps).Median;
    }

    private static IEnumerable<double?> Gaps(IEnumerable<LoggedSession> site)
    {
        (DateTime[] Starts, DateTime[] Ends)[] chargers =
        [
            .. from own in site.OrderBy(session => session.Start).GroupBy(session => session.Charger)
               select (
                   own.Select(session => session.Start!.Value).ToArray(),
                   own.Select(session => session.Start!.Value.AddMinutes(session.Minutes)).ToArray()),
        ];
        return
            from charger in chargers.Length >= MinChargers ? chargers : []
            from turn in charger.Ends.Zip(charger.Starts.Skip(1))
            let gapMin = (turn.Second - turn.First).TotalMinutes
            where gapMin is >= 0 and < MaxMin && chargers.All(any => IsBusy(any.Starts, any.Ends, turn.First))
            select (double?)gapMin;
    }

    private static bool IsBusy(DateTime[] starts, DateTime[] ends, DateTime time)
    {
        int found = Array.BinarySearch(starts, time), last = found >= 0 ? found : ~found - 1;
        return last >= 0 && ends[last] >= time;
    }
}
