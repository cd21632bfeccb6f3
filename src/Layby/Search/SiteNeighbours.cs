using Layby.Fluid.Drivers;
using Layby.Fluid.Equilibrium;
using Layby.Network;

namespace Layby.Search;

/// <summary>For each site, the others that its drivers also pass or could turn off for, nearest first.</summary>
internal static class SiteNeighbours
{
    private const int MostHops = 12;

    public static int[][] Of(PreparedYear year)
    {
        RoadGraph graph = year.Days[0].Model.Trips.Traffic.Graph;
        Dictionary<int, double>[] km = [.. year.Scenario.Sites.Select(_ => new Dictionary<int, double>())];
        bool OnRoad(Waypoint waypoint) => waypoint.Site < km.Length;
        foreach (DestinationRoutes destination in year.Days.SelectMany(day => day.Model.Trips.Destinations))
        {
            IReadOnlyList<Waypoint> waypoints = destination.Waypoints.All;
            foreach (Waypoint from in waypoints.Where(OnRoad))
            {
                double drivenKm = graph.Km(from.ToSite);
                Waypoint at = from;
                for (int hop = 0; hop < MostHops && at.Next >= 0; hop++)
                {
                    drivenKm += graph.Km(at.Leg);
                    at = waypoints[at.Next];
                    if (OnRoad(at))
                    {
                        double apartKm = drivenKm + graph.Km(at.ToSite);
                        apartKm = Math.Min(apartKm, km[from.Site].GetValueOrDefault(at.Site, apartKm));
                        km[from.Site][at.Site] = km[at.Site][from.Site] = apartKm;
                    }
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
