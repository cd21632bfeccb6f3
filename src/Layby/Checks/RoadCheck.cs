using static Layby.Checks.Spelling;

namespace Layby.Checks;

/// <summary>Judges the road, and the sites along it.</summary>
internal static class RoadCheck
{
    private const double MostKm = 20_000;
    private const int MostPlaces = 5000;
    private const string InKm = "Is this column in km?";

    public static void Run(Road road, IReadOnlyList<Site> sites, FaultList faults)
    {
        Traffic(road, faults);
        Interchange[] ends = Interchanges(road.Interchanges, faults)
            ? [road.Interchanges.MinBy(i => i.Km)!, road.Interchanges.MaxBy(i => i.Km)!]
            : [];
        faults.Rows("sites", [.. sites.Select(s => s.Id)], 1, MostPlaces);
        for (int i = 0; i < sites.Count; i++)
        {
            Place($"sites[{i}].km", sites[i].Km, ends, faults);
            Site($"sites[{i}]", sites[i], faults);
        }
    }

    private static void Traffic(Road road, FaultList faults)
    {
        Lanes("road.lanes", road.Lanes, faults);
        List<double> speeds = Speed("road.speed_kmh", road.SpeedKmh, faults) ? [road.SpeedKmh] : [];
        for (int i = 0; i < road.Interchanges.Count; i++)
        {
            Lanes($"road.interchanges[{i}].lanes", road.Interchanges[i].Lanes, faults);
            if (road.Interchanges[i].SpeedKmh is { } speed && Speed($"road.interchanges[{i}].speed_kmh", speed, faults))
            {
                speeds.Add(speed);
            }
        }

        bool sound = faults.Between("road.fuel_headway_s", road.FuelHeadwayS, 0.1, 600)
            & faults.Between("road.ev_headway_s", road.EvHeadwayS, 0.1, 600)
            & faults.Positive("road.jam_per_lane_km", road.JamPerLaneKm, 1000);
        if (sound && speeds.Count > 0)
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

    private static void Lanes(string key, int? lanes, FaultList faults) => faults.Between(key, lanes, 1, 50);

    private static bool Speed(string key, double speed, FaultList faults) => faults.Between(key, speed, 5, 300, "Is it in km/h?");

    /// <summary>Whether the ends of the road are known.</summary>
    private static bool Interchanges(IReadOnlyList<Interchange> all, FaultList faults)
    {
        faults.Rows("road.interchanges", [.. all.Select(i => i.Id)], 2, MostPlaces);
        Dictionary<double, string> posts = [];
        for (int i = 0; i < all.Count; i++)
        {
            string row = $"road.interchanges[{i}]";
            if (faults.Between($"{row}.km", all[i].Km, -MostKm, MostKm, InKm) && !posts.TryAdd(all[i].Km, all[i].Id))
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

    private static void Place(string key, double? position, Interchange[] ends, FaultList faults)
    {
        if (position is not { } km)
        {
            faults.Add(key, "km is missing.", "Give the site's km post.");
        }
        else if (ends is [var first, var last] && double.IsFinite(km) && (km < first.Km || km > last.Km))
        {
            (string side, Interchange end) = km < first.Km ? ("before the first", first) : ("past the last", last);
            faults.Add(
                key,
                $"km {Number(km)} is {side} interchange ({end.Name ?? end.Id}, km {Number(end.Km)}).",
                $"Move the site on to the road, or extend the road. {InKm}");
        }
        else
        {
            faults.Between(key, km, -MostKm, MostKm, InKm);
        }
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
        faults.Position(row, site.Lat, site.Lon);
    }
}
