using Layby.Files.Binding;
using Layby.Files.Tables;

namespace Layby.Files.Keys;

/// <summary>The keys about chargers, mobile units and electricity.</summary>
internal static class EquipmentKeys
{
    public static TableKind ChargingCurve { get; } = new(new KeySection<ChargePoint>(() => new(0, 0))
        .Required("soc", p => p.Soc, "A state of charge, from 0 to 1.")
        .Required("kw", p => p.Kw, "The most power that the vehicle takes at that charge."))
    { MayOmitHeader = true };

    public static TableKind SpeedFactors { get; } = new(new KeySection<SpeedFactor>(() => new(0, 0))
        .Required("speed_kmh", p => p.SpeedKmh, "A road's free speed.")
        .Required("factor", p => p.Factor, "What consumption is multiplied by at that speed."))
    { MayOmitHeader = true };

    public static KeySection Charging { get; } = new KeySection<Charging>(() => new())
        .Optional("minutes", c => c.Minutes, "The mean length of a session.", otherwise: "from energy and power")
        .Optional("cv", c => c.Cv, "The coefficient of variation of that time; 0 makes it constant.")
        .OptionalFeature("plug_min", c => c.PlugMin, "Minutes to plug in, pay and leave.")
        .OptionalFeature("handover_min", c => c.HandoverMin, "Minutes that a charger is idle before a waiting car starts.");

    public static KeySection Fixed { get; } = new KeySection<FixedCharger>(
        () => new() { Kw = 0, Price = 0, LifeYears = 0, UpkeepPerDay = 0 })
        .Required("kw", f => f.Kw, "The rated power of a fixed charger.")
        .Required("price", f => f.Price, "The price of one fixed charger, installed.")
        .Required("life_years", f => f.LifeYears, "The years over which its price is spread.")
        .Required("upkeep_per_day", f => f.UpkeepPerDay, "The daily upkeep of each fixed charger, including existing ones.")
        .OptionalFeature("uptime", f => f.Uptime, "The chance that a charger works on a given day.");

    public static KeySection Mobile { get; } = new KeySection<MobileUnit>(() => new() { Kw = 0, UpkeepPerDay = 0, CostPerKm = 0 })
        .Required("kw", m => m.Kw, "The rated power of a mobile unit.")
        .Optional("price", m => m.Price, "The price of one mobile unit.")
        .Optional("life_years", m => m.LifeYears, "The years over which its price is spread.")
        .Optional("rent_per_day", m => m.RentPerDay, "The rent of one for a day.")
        .Required("upkeep_per_day", m => m.UpkeepPerDay, "The upkeep for each 24 hours worked.")
        .Required("cost_per_km", m => m.CostPerKm, "The cost of driving a mobile unit.")
        .Optional("call_out_km", m => m.CallOutKm, "The distance driven for each call-out.")
        .OptionalFeature("call_out_min", m => m.CallOutMin, "Minutes from being called to starting work.")
        .Optional("max_ratio", m => m.MaxRatio, "The most mobile units for each fixed charger at a site.")
        .Optional("trigger", m => m.Trigger, "A unit is called when more cars than this are waiting.")
        .Optional("battery_kwh", m => m.BatteryKwh, "The energy that a unit can give before it must recharge.")
        .Optional("recharge_kw", m => m.RechargeKw, "The most power at which it recharges.");

    public static KeySection Grid { get; } = new KeySection<GridCosts>(() => new())
        .Optional("price_per_kw", g => g.PricePerKw, "The price of one more kW of grid connection.")
        .Optional("life_years", g => g.LifeYears, "The years over which that price is spread.")
        .Optional(
            "tariff_per_kwh",
            g => g.TariffPerKwh,
            "The price of energy in equal periods from midnight; it may be below zero.",
            new OneOrListKind(new NumberKind(whole: false), "a number, or a list as in [0.3, 0.8, 1.1, 0.8]"))
        .OptionalFeature(
            "demand_charge_per_kw_month", g => g.DemandChargePerKwMonth, "Paid each month on each site's peak power.");

    public static TableKind Prices { get; } = new(new KeySection<DriverPrice>(() => new(0))
        .Required("per_kwh", p => p.PerKwh, "What drivers pay for a kWh; it may be below zero.")
        .Optional("site", p => p.Site, "The site at which this price applies.")
        .OptionalFeature("from_hour", p => p.FromHour, "The hour of arrival from which it applies.")
        .OptionalFeature("to_hour", p => p.ToHour, "The hour until which it applies."));
}
