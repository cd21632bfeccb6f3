using static Layby.Formatting.Spelling;

namespace Layby.Validation;

/// <summary>Finds what is allowed in a scenario but probably not meant.</summary>
internal static class ScenarioWarnings
{
    public static IEnumerable<Fault> About(Scenario s) =>
    [
        .. Trips(s.Demand.Od), .. UnpassedSites(s), .. Periods("demand.profile", s.Demand.Profile.Count, "weights"),
        .. Periods("grid.tariff_per_kwh", s.Grid.TariffPerKwh.Count, "prices"), .. Units(s), .. UncalledMobileUnits(s),
    ];

    private static IEnumerable<Fault> Trips(IReadOnlyList<OdPair> od)
    {
        int[] rows = [.. Enumerable.Range(0, od.Count).Where(i => od[i].Trips > 0)];
        int[] loops = [.. rows.Where(i => od[i].Origin == od[i].Destination)];
        if (loops.Length > 0)
        {
            yield return new Fault(
                $"demand.od[{loops[0]}]",
                $"{Number(Math.Round(loops.Sum(i => od[i].Trips), 2))} trips start and end at one place, "
                + $"first at {Quote(od[loops[0]].Origin)}. They never use the road, and are ignored.",
                "Remove them, or correct their destinations.");
        }

        HashSet<OdPair> seen = [];
        int[] repeats =
            [.. rows.Where(i => od[i].Origin != od[i].Destination && !seen.Add(od[i] with { Trips = 0 }))];
        if (repeats.Length > 0)
        {
            OdPair first = od[repeats[0]];
            yield return new Fault(
                $"demand.od[{repeats[0]}]",
                $"{Quote(first.Origin)} to {Quote(first.Destination)} is listed again"
                + $"{(repeats.Length > 1 ? $", one of {repeats.Length} repeats" : "")}. The trips of a pair are added up.",
                "Remove any row that is a copy.");
        }
    }

    private static IEnumerable<Fault> UnpassedSites(Scenario s)
    {
        if (NetworkCheck.IsNetwork(s.Road))
        {
            yield break;
        }

        Dictionary<string, double> km = s.Road.Interchanges.ToDictionary(i => i.Id, i => i.Km);
        (double From, double To)[] trips =
            [.. s.Demand.Od.Concat(s.Days.SelectMany(day => day.Od ?? [])).Where(p => p.Trips > 0)
                .Select(p => (km[p.Origin], km[p.Destination]))];

        // Of the trips that start at one place, the longest each way passes every site that the others do.
        trips = [.. trips.GroupBy(t => (t.From, t.To > t.From)).Select(alike => alike.MaxBy(t => Math.Abs(t.To - t.From)))];
        Site[] sites = [.. s.Sites.Select(site => site.Node is null ? site : site with { Km = km[site.Node] })];
        int[] unpassed = [.. Enumerable.Range(0, sites.Length).Where(i => !trips.Any(t => Passes(t.From, t.To, sites[i])))];
        if (unpassed.Length > 0)
        {
            yield return new Fault(
                $"sites[{unpassed[0]}]",
                $"No trip passes {List(unpassed.Select(i => Quote(s.Sites[i].Id)))}.",
                "Check km and direction, and that demand.od has the trips of both directions.");
        }
    }

    /// <summary>A site at an interchange does not serve the trips that end there.</summary>
    private static bool Passes(double fromKm, double toKm, Site site) =>
        (site.Direction != Direction.Decreasing && fromKm <= site.Km && site.Km < toKm)
        || (site.Direction != Direction.Increasing && toKm < site.Km && site.Km <= fromKm);

    private static IEnumerable<Fault> Periods(string key, int periods, string values) =>
        periods == 0 || 24 % periods == 0 || periods % 24 == 0 ? [] :
        [
            new Fault(
                key,
                $"{key} has {periods} {values}, so each covers {Number(Math.Round(1440.0 / periods, 1))} minutes.",
                "For hours, give 24."),
        ];

    private static IEnumerable<Fault> Units(Scenario s)
    {
        static bool HasImplausibleRange(VehicleClass v) => v.KwhPer100Km < 5 || v.KwhPer100Km > v.BatteryKwh * 2;
        foreach ((int i, VehicleClass v) in s.Vehicles.Index().Where(row => HasImplausibleRange(row.Item)))
        {
            yield return new Fault(
                $"vehicles[{i}].kwh_per_100km",
                $"A full battery takes {Quote(v.Id)} {Number(Math.Round(100 * v.BatteryKwh / v.KwhPer100Km))} km.",
                "Is kwh_per_100km in kWh for 100 km, and battery_kwh in kWh?");
        }

        if (s.Charging.Minutes < 2)
        {
            yield return new Fault("charging.minutes", "A session takes under 2 minutes.", "Is charging.minutes in hours?");
        }

        if (s.Limits.Wait is { Share: < 0.5 } wait)
        {
            yield return new Fault(
                "limits.wait.share",
                $"The wait limit lets {Number(100 * wait.ShareOver)} % of drivers wait longer.",
                "Give the share who must wait no longer, such as 0.95.");
        }

        if (s.Limits.Budget > 0 && s.Limits.Budget < s.Fixed.Price)
        {
            yield return new Fault(
                "limits.budget", "The budget buys no fixed charger.", "Is it in the same unit as fixed.price?");
        }
    }

    private static IEnumerable<Fault> UncalledMobileUnits(Scenario s)
    {
        if (s.Mobile is { Trigger: > 0 } mobile && s.Sites.All(site => site.WaitingBays < mobile.Trigger))
        {
            yield return new Fault(
                "mobile.trigger",
                $"No site has room for {mobile.Trigger} waiting cars, so a mobile unit is never called.",
                "Lower mobile.trigger, or add waiting_bays.");
        }
    }
}
