namespace Layby.Files.Imports;

/// <summary>Measures the handover in a log: the minutes from a car leaving a full site to the next start on its charger.</summary>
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
        Dictionary<string, DateTime> ends = site.DistinctBy(each => each.Charger).ToDictionary(each => each.Charger, _ => DateTime.MinValue);
        Dictionary<string, DateTime> starts = new(ends);
        foreach (LoggedSession next in site.OrderBy(session => session.Start).Where(_ => ends.Count >= MinChargers))
        {
            (DateTime start, DateTime left) = (next.Start!.Value, ends[next.Charger]);
            if ((start - left).TotalMinutes is >= 0 and < MaxMin and double gapMin
                && ends.All(other => other.Value >= left && starts[other.Key] <= left))
            {
                yield return gapMin;
            }

            (starts[next.Charger], ends[next.Charger]) = (start, start.AddMinutes(next.Minutes));
        }
    }
}
