using Layby.Drivers;
using Layby.Equilibrium;

namespace Layby.Search;

/// <summary>For each site, the others that its drivers also pass, nearest first.</summary>
internal static class Neighbours
{
    private const int MostHops = 12;

    public static int[][] Of(Year year)
    {
        Dictionary<int, double>[] km = [.. year.Scenario.Sites.Select(_ => new Dictionary<int, double>())];
        foreach (IReadOnlyList<Waypoint> waypoints in year.Days.SelectMany(day => day.Model.Day.Destinations).Select(
            destination => destination.Waypoints.All))
        {
            foreach (Waypoint from in waypoints)
            {
                double apartKm = 0;
                Waypoint at = from;
                for (int hop = 0; hop < MostHops && at.Next >= 0; hop++)
                {
                    apartKm += at.Leg.Sum(segment => year.Days[0].Model.Day.Traffic.Graph.Segments[segment].Km);
                    at = waypoints[at.Next];
                    km[from.Site][at.Site] = km[at.Site][from.Site] = Math.Min(
                        apartKm, km[from.Site].GetValueOrDefault(at.Site, apartKm));
                }
            }
        }

        return
        [
            .. km.Select((others, site) =>
                others.OrderBy(other => other.Value).Select(other => other.Key).Where(k => k != site).ToArray()),
        ];
    }
}
