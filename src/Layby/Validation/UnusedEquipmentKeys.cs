using static Layby.Formatting.Spelling;
using static Layby.Validation.UnusedKey;

namespace Layby.Validation;

/// <summary>Finds keys about chargers, mobile units and the grid that have no effect.</summary>
internal static class UnusedEquipmentKeys
{
    private static readonly MobileUnit Defaults = new() { Kw = 0, UpkeepPerDay = 0, CostPerKm = 0 };

    public static IEnumerable<UnusedKey> In(Scenario s) =>
        [.. OverriddenByMinutes(s), .. Handover(s), .. Sites(s), .. Clusters(s), .. Mobile(s), .. Grid(s)];

    private static IEnumerable<UnusedKey> Handover(Scenario s) => If(
        s.Charging.HandoverMin > 0 && s.Drivers.WhenFull == WhenFull.Leave && s.Mobile is null
            && s.Sites.All(site => site.WaitingBays == 0),
        "charging.handover_min", "no site has a waiting bay", "Remove it, or give the sites waiting_bays.");

    private static IEnumerable<UnusedKey> OverriddenByMinutes(Scenario s)
    {
        const string Reason = "charging.minutes sets the length of every session";
        const string Remedy = "Remove charging.minutes, and time follows from power.";
        bool OnlySetsTime(Site site) => site is { ExistingKw: not null, Existing: > 0 } && s.Limits.Spacing?.MinKw is null;
        return s.Charging.Minutes is null ? [] :
        [
            .. If(s.Charging.PlugMin > 0, "charging.plug_min", Reason, Remedy),
            .. InRows("vehicles", s.Vehicles, "max_kw", v => v.MaxKw is not null, Reason, Remedy),
            .. InRows("vehicles", s.Vehicles, "charging_curve", v => v.ChargingCurve.Count > 0, Reason, Remedy),
            .. InRows("sites", s.Sites, "existing_kw", OnlySetsTime, Reason, Remedy),
        ];
    }

    private static IEnumerable<UnusedKey> Sites(Scenario s) =>
    [
        .. InRows(
            "sites", s.Sites, "existing_kw", site => site is { ExistingKw: not null, Existing: 0 },
            "the site has no existing chargers", "Give their number as existing. New chargers have fixed.kw."),
        .. InRows(
            "sites", s.Sites, "opening_cost", site => site is { OpeningCost: > 0, Existing: > 0 },
            "a site with existing chargers is already open", "Remove it there."),
    ];

    private static IEnumerable<UnusedKey> Clusters(Scenario s) => s.Mobile is null
        ? InRows(
            "sites", s.Sites, "cluster", site => !string.IsNullOrEmpty(site.Cluster),
            "there are no mobile units to share", "Remove it, or describe a unit under mobile.")
        : s.Sites.Index().Where(site => !string.IsNullOrEmpty(site.Item.Cluster))
            .GroupBy(site => site.Item.Cluster!).Where(sites => sites.Count() == 1)
            .Select(cluster => new UnusedKey(
                $"sites[{cluster.First().Index}].cluster",
                $"no other site is in {Quote(cluster.Key)}",
                "Give the sites that share mobile units the same cluster, with the same spelling."));

    private static IEnumerable<UnusedKey> Mobile(Scenario s) => s.Mobile is not { } unit ? [] :
    [
        .. If(unit is { RechargeKw: not null, BatteryKwh: null }, "mobile.recharge_kw", "units have no battery limit",
            "Give mobile.battery_kwh."),
        .. If(unit is { LifeYears: not null, Price: null }, "mobile.life_years", "units can only be rented",
            "Remove it, or give mobile.price."),
        .. If(unit is { CostPerKm: 0, CallOutKm: > 0 }, "mobile.call_out_km", "mobile.cost_per_km is 0",
            "Remove it, or give driving a cost. For the time that a call-out takes, give call_out_min.",
            unit.CallOutKm == Defaults.CallOutKm),

        // A 0 in either is the way to rule units out on purpose.
        .. If(unit.MaxRatio * s.Sites.Max(site => site.MaxFixed) is > 0 and < 1 - 1e-9, "mobile",
            "mobile.max_ratio times max_fixed allows no whole unit at any site", "Raise either of them."),
    ];

    private static IEnumerable<UnusedKey> Grid(Scenario s)
    {
        const string NotForSale = "no more connection can be bought", Price = "Give grid.price_per_kw.";
        Site[] capped = [.. s.Sites.Where(site => site.GridKw is not null)];
        return s.Grid.PricePerKw is null
            ?
            [
                .. InRows("sites", s.Sites, "max_grid_kw", site => site.MaxGridKw > site.GridKw, NotForSale, Price),
                .. If(s.Grid.LifeYears is not null, "grid.life_years", NotForSale, Price),
            ]
            :
            [
                .. If(capped is [], "grid.price_per_kw",
                    "no site's grid connection has a limit", "Give the sites their grid_kw."),
                .. If(capped is [_, ..] && capped.All(site => site.MaxGridKw == site.GridKw), "grid.price_per_kw",
                    "every connection is already at its max_grid_kw", "Raise max_grid_kw where more can be bought."),
                .. If(s.Grid is { PricePerKw: 0, LifeYears: not null },
                    "grid.life_years", "grid.price_per_kw is 0", "Remove it."),
            ];
    }
}
