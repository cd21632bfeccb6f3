using System.Runtime.CompilerServices;

namespace Layby.Network;

/// <summary>
/// On a large network most sites are within the detour of most long trips. This drops the side trips that have several
/// clearly better sites near them. No trip becomes unservable by it, since <see cref="FallbackRouteFinder"/> searches every road.
/// </summary>
internal sealed class SideTripPruning(RoadGraph graph, Scenario scenario)
{
    // OD pairs × sites.
    private const int MaxUnpruned = 20_000;

    // A side trip is dropped if BetterSites others, reached within NearMin of it, each cost MinLogitAdvantage less.
    private const int BetterSites = 2;
    private const double NearMin = 45, MinLogitAdvantage = 1;

    private readonly Site[] _sites = [.. scenario.Sites, .. scenario.SitesOffRoute];

    public static SideTripPruning? For(RoadGraph graph, Scenario scenario, int pairs) =>
        (long)pairs * (scenario.Sites.Count + scenario.SitesOffRoute.Count) > MaxUnpruned
            ? new SideTripPruning(graph, scenario)
            : null;

    /// <summary>Of the sites off a route, those worth a side trip, but for the ones to leave out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<SiteAccess> Keep(Route route, List<SiteAccess> offRoute, bool[] leftOut)
    {
        // The route's own sites come first, since they are the most likely to be better.
        List<Stop> all = new(route.Segments.Length + offRoute.Count);
        double minutes = 0;
        foreach (int index in route.Segments)
        {
            foreach (int site in graph.Segments[index].Sites)
            {
                Add(all, site, minutes, extraMin: 0);
            }

            minutes += graph.Segments[index].FreeMin;
        }

        foreach (SiteAccess access in offRoute)
        {
            Add(all, access.Site, access.ArrivalMin, access.ExtraMin);
        }

        List<SiteAccess> kept = [];
        foreach (SiteAccess access in offRoute)
        {
            if (!leftOut[access.Site] && !IsDominated(StopAt(access.Site, access.ArrivalMin, access.ExtraMin), all))
            {
                kept.Add(access);
            }
        }

        return kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(List<Stop> stops, int site, double arrivalMin, double extraMin)
    {
        if (_sites[site].MaxFixed > 0)
        {
            stops.Add(StopAt(site, arrivalMin, extraMin));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Stop StopAt(int site, double arrivalMin, double extraMin) =>
        new(arrivalMin, extraMin + _sites[site].DetourMin - _sites[site].AttractionMin);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsDominated(Stop stop, List<Stop> all)
    {
        (int better, double perMin) = (0, scenario.Drivers.SensitivityPerMin);
        for (int i = 0; i < all.Count && better < BetterSites; i++)
        {
            bool isNear = Math.Abs(all[i].ArrivalMin - stop.ArrivalMin) <= NearMin + 1e-6;
            better += isNear && perMin * (stop.LostMin - all[i].LostMin) > MinLogitAdvantage + 1e-6 ? 1 : 0;
        }

        return better == BetterSites;
    }

    private readonly record struct Stop(double ArrivalMin, double LostMin);
}
