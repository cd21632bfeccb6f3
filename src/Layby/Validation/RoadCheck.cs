using static Layby.Formatting.Spelling;

namespace Layby.Validation;

/// <summary>Checks the road, and the sites along it.</summary>
internal static class RoadCheck
{
    public const double MaxKm = 20_000;
    public const int MaxPlaces = 5000;
    public const int MaxLanes = 50;
    public const double MinSpeedKmh = 5, MaxSpeedKmh = 300;
    public const string InKm = "Is this column in km?";

    public static void Run(Road road, IReadOnlyList<Site> sites, FaultList faults)
    {
        Traffic(road, faults);
        Beyond(road, faults);
        bool isValid = NetworkCheck.IsNetwork(road) ? NetworkCheck.Run(road, faults) : Interchanges(road.Interchanges, faults);
        faults.Rows("sites", [.. sites.Select(s => s.Id)], 1, MaxPlaces);
        SitePlacementCheck.Run(road, isValid, sites, faults);
        for (int i = 0; i < sites.Count; i++)
        {
            Site($"sites[{i}]", sites[i], faults);
        }
    }

    private static void Traffic(Road road, FaultList faults)
    {
        Lanes("road.lanes", road.Lanes, faults);
        List<double> speeds = Speed("road.speed_kmh", road.SpeedKmh, faults) ? [road.SpeedKmh] : [];
        IEnumerable<(string, int?, double?)> stretches = road.Interchanges
            .Select((at, i) => ($"road.interchanges[{i}]", at.Lanes, at.SpeedKmh))
            .Concat(road.Links.Select((link, i) => ($"road.links[{i}]", link.Lanes, link.SpeedKmh)));
        foreach ((string row, int? lanes, double? speedKmh) in stretches)
        {
            Lanes($"{row}.lanes", lanes, faults);
            if (speedKmh is { } speed && Speed($"{row}.speed_kmh", speed, faults))
            {
                speeds.Add(speed);
            }
        }

        bool isValid = faults.Between("road.fuel_headway_s", road.FuelHeadwayS, 0.1, 600)
            & faults.Between("road.ev_headway_s", road.EvHeadwayS, 0.1, 600)
            & faults.Positive("road.jam_per_lane_km", road.JamPerLaneKm, 1000);
        if (isValid && speeds.Count > 0)
        {
            double critical = 3600 / Math.Min(road.FuelHeadwayS, road.EvHeadwayS) / speeds.Min();
            if (road.JamPerLaneKm <= critical)
            {
                faults.Add(
                    "road.jam_per_lane_km",
                    $"road.jam_per_lane_km is {Number(road.JamPerLaneKm)}, but a lane at capacity "
                    + $"and {Number(speeds.Min())} km/h already holds {Number(Math.Round(critical, 1))} vehicles a km.",
                    "Raise it, the speed or the headways.");
            }
        }
    }

    private static void Beyond(Road road, FaultList faults)
    {
        IEnumerable<(string, double?)> all =
        [
            ("road", road.BeyondKm),
            .. road.Interchanges.Select((at, i) => ($"road.interchanges[{i}]", at.BeyondKm)),
            .. road.Nodes.Select((node, i) => ($"road.nodes[{i}]", node.BeyondKm)),
        ];
        foreach ((string key, double? km) in all)
        {
            faults.Between($"{key}.beyond_km", km, 0, MaxKm, "Is it in km?");
        }
    }

    private static void Lanes(string key, int? lanes, FaultList faults) => faults.Between(key, lanes, 1, MaxLanes);

    private static bool Speed(string key, double speed, FaultList faults) =>
        faults.Between(key, speed, MinSpeedKmh, MaxSpeedKmh, "Is it in km/h?");

    /// <summary>Whether the ends of the road are known.</summary>
    private static bool Interchanges(IReadOnlyList<Interchange> all, FaultList faults)
    {
        if (all.Count == 0)
        {
            return faults.Add(
                "road.interchanges", "road.interchanges is missing.", "Give interchanges, or nodes and links, or gmns.");
        }

        faults.Rows("road.interchanges", [.. all.Select(i => i.Id)], 2, MaxPlaces);
        Dictionary<double, string> posts = [];
        for (int i = 0; i < all.Count; i++)
        {
            string row = $"road.interchanges[{i}]";
            if (faults.Between($"{row}.km", all[i].Km, -MaxKm, MaxKm, InKm) && !posts.TryAdd(all[i].Km, all[i].Id))
            {
                faults.Add(
                    $"{row}.km",
                    $"{Quote(all[i].Id)} and {Quote(posts[all[i].Km])} are both at km {Number(all[i].Km)}.",
                    "Merge them, or give each its own km post.");
            }

            faults.Position(row, all[i].Lat, all[i].Lon);
        }

        return posts.Count == all.Count && all.Count >= 2;
    }

    private static void Site(string row, Site site, FaultList faults)
    {
        faults.Choice($"{row}.direction", site.Direction);
        if (faults.Count($"{row}.existing", site.Existing) & faults.Count($"{row}.max_fixed", site.MaxFixed)
            && site.Existing > site.MaxFixed)
        {
            faults.Add(
                $"{row}.existing",
                $"existing is {site.Existing}, more than max_fixed ({site.MaxFixed}).",
                "Raise max_fixed: it includes the chargers already there.");
        }

        faults.Count($"{row}.waiting_bays", site.WaitingBays);
        faults.Between($"{row}.detour_min", site.DetourMin, 0, 720, "Is it in minutes?");
        faults.Between($"{row}.attraction_min", site.AttractionMin, -720, 720, "Is it in minutes?");
        faults.Position(row, site.Lat, site.Lon);
    }
}
