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

    public IEnumerable<SiteAccess> Keep(Route route, List<SiteAccess> offRoute)
    {
        List<SiteAccess> all = [.. offRoute];
        double minutes = 0;
        foreach (int index in route.Segments)
        {
            Segment segment = graph.Segments[index];
            all.AddRange(segment.Sites.Select(site => new SiteAccess(site, segment.From, index, minutes, 0)));
            minutes += segment.FreeMin;
        }

        all.RemoveAll(access => _sites[access.Site].MaxFixed == 0);
        return offRoute.Where(access => !IsDominated(access, all));
    }

    private bool IsDominated(SiteAccess access, List<SiteAccess> all)
    {
        int better = 0;

        // The route's own sites come last, and are the most likely to be better.
        for (int i = all.Count - 1; i >= 0 && better < BetterSites; i--)
        {
            better += Dominates(all[i], access) ? 1 : 0;
        }

        return better == BetterSites;
    }

    private bool Dominates(SiteAccess one, SiteAccess other) =>
        Math.Abs(one.ArrivalMin - other.ArrivalMin) <= NearMin + 1e-6
            && scenario.Drivers.SensitivityPerMin * (LostMin(other) - LostMin(one)) > MinLogitAdvantage + 1e-6;

    private double LostMin(SiteAccess access) =>
        access.ExtraMin + _sites[access.Site].DetourMin - _sites[access.Site].AttractionMin;
}
