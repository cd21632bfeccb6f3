using Layby.Domain.Scenarios;
using static Layby.Validation.UnusedKey;

namespace Layby.Validation;

/// <summary>Finds keys about vehicles, drivers and what they pay that have no effect.</summary>
internal static class UnusedDriverKeys
{
    private static readonly DriverBehaviour Defaults = new();
    private static readonly SocDistribution DefaultSoc = new(0, 0);

    public static IEnumerable<UnusedKey> In(Scenario s) => [.. Choices(s), .. Anxiety(s), .. Vehicles(s.Vehicles), .. Prices(s)];

    private static IEnumerable<UnusedKey> Choices(Scenario s)
    {
        const string OneRoute = "a corridor has one route for each trip", OneSite = "drivers have only one site to choose";
        bool isCorridor = !NetworkCheck.IsNetwork(s.Road), hasNoChoice = isCorridor && s.Sites.Count == 1 && !RoadEnds.GoesOn(s);
        bool leaves = s.Drivers.WhenFull == WhenFull.Leave;
        IEnumerable<UnusedKey> Key(
            bool isUnused, string name, Func<DriverBehaviour, object> of, string reason, string alternative = "") =>
            If(isUnused, $"drivers.{name}", reason, $"Remove it{alternative}.", of(s.Drivers).Equals(of(Defaults)));
        return
        [
            .. Key(leaves, "give_up_min", d => d.GiveUpMin, "no car waits on the carriageway", ", or set when_full to spill"),
            .. Key(isCorridor, "max_routes", d => d.MaxRoutes, OneRoute),
            .. Key(isCorridor, "max_detour", d => d.MaxDetour, OneRoute, ", and give a site's own detour as detour_min"),
            .. Key(hasNoChoice, "information", d => d.Information, OneSite),
            .. Key(hasNoChoice, "sensitivity_per_min", d => d.SensitivityPerMin, OneSite),
            .. Key(hasNoChoice, "extra_stop_min", d => d.ExtraStopMin, OneSite),
            .. If(hasNoChoice && s.Drivers.DriveOnShare > 0, "drivers.drive_on_share", OneSite, "Remove it."),
            .. If(
                s.Drivers.PartialChargeShare > 0 && s.Vehicles.All(vehicle => vehicle.Soc.At == SocPlace.FirstSite),
                "drivers.partial_charge_share", "soc.at is first_site, and such drivers want a full session", "Remove it."),
            .. InRows("sites", s.Sites, "attraction_min", site => hasNoChoice && site.AttractionMin != 0, OneSite, "Remove it."),
            .. If(
                hasNoChoice && leaves && s.Costs.TurnedAway > 0,
                "costs.turned_away", "a driver turned away at the only site cannot complete the trip",
                "Remove it: costs.failure applies."),
        ];
    }

    private static IEnumerable<UnusedKey> Anxiety(Scenario s) =>
    [
        .. If(
            s.Drivers.ComfortSoc == 0 && s.Costs.AnxietyPerHour > 0,
            "costs.anxiety_per_hour", "drivers.comfort_soc is 0, which turns anxiety off", "Make it 0, or raise comfort_soc."),
        .. If(
            s.Drivers.ComfortSoc > 0 && s.Costs.AnxietyPerHour == 0,
            "drivers.comfort_soc", "costs.anxiety_per_hour is 0", "Remove it, or give anxiety a cost.",
            s.Drivers.ComfortSoc == Defaults.ComfortSoc),
    ];

    private static IEnumerable<UnusedKey> Vehicles(IReadOnlyList<VehicleClass> vehicles)
    {
        const string NoSpread = "soc.sd is 0, which gives every car the mean", Spread = "Remove it, or raise soc.sd.";
        SocDistribution[] socs = [.. vehicles.Select(v => v.Soc)];
        return
        [
            .. vehicles.Index().Where(row => row.Item.Share == 0).Take(1)
                .Select(row => new UnusedKey($"vehicles[{row.Index}]", "its share is 0", "Give it a share, or remove it.")),

            // soc.min may have been lowered only to include the mean.
            .. InRows("vehicles", socs, "soc.min", soc => soc.Sd == 0 && soc.Min != DefaultSoc.Min && soc.Mean >= DefaultSoc.Min,
                NoSpread, Spread),
            .. InRows("vehicles", socs, "soc.max", soc => soc.Sd == 0 && soc.Max != DefaultSoc.Max, NoSpread, Spread),
            .. InRows("vehicles", socs, "soc.sd", soc => soc.Sd > 0 && soc.Min == soc.Max,
                "soc.min equals soc.max, which gives every car that charge", "Widen them, or give that charge as the mean."),
        ];
    }

    private static IEnumerable<UnusedKey> Prices(Scenario s)
    {
        // With each row's number as its price, the prices that remain are the rows in force.
        Scenario numbered = s with { Prices = [.. s.Prices.Select((row, i) => row with { PerKwh = i + 1 })] };
        HashSet<double> inForce = [.. s.Sites.SelectMany(site => DriverPrices.ByMinute(numbered, site) ?? [])];
        return InRows(
            "prices", numbered.Prices, "per_kwh", row => !inForce.Contains(row.PerKwh),
            "later rows override it at every site and hour", "Put general rows first, and their exceptions after them.");
    }
}
