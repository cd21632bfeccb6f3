using Layby.Domain.Plans;
using Layby.Formatting;
using static Layby.Formatting.NumberText;

namespace Layby.Cli.Views;

/// <summary>A scenario's equipment, electricity and calendar, read back for <see cref="CheckView"/>.</summary>
internal static class EquipmentLines
{
    public static IEnumerable<(string, string)> Of(Scenario s)
    {
        (Charging charging, FixedCharger charger) = (s.Charging, s.Fixed);
        yield return ("Charging", (charging.Minutes is { } minutes ? $"{AsGiven(minutes)} min on average"
            : $"time from energy and power, and {AsGiven(charging.PlugMin)} min to plug in") + $", cv {AsGiven(charging.Cv)}"
            + Handover(charging.HandoverMin));
        yield return ("Fixed", Join(
            ", ",
            $"{AsGiven(charger.Kw)} kW",
            Terms(EquipmentTypes.Fixed, s),
            charger.Uptime < 1 ? $"working {Share(charger.Uptime)} of days" : null));
        yield return ("Mobile", s.Mobile is { } unit ? Mobile(unit, s) : "none available");
        foreach (EquipmentType type in EquipmentTypes.Supporting.Where(type => type != EquipmentTypes.Connection))
        {
            if (type.Terms(s).IsOffered)
            {
                yield return (type.Heading.Split(' ')[0], Terms(type, s));
            }
        }

        string[] clusters =
        [
            .. s.Sites.Where(site => !string.IsNullOrEmpty(site.Cluster)).GroupBy(site => site.Cluster, site => site.Id)
                .Select(sites => $"{sites.Key}: {Wording.List(sites)}"),
        ];
        (string Label, string Text)[] optional = [("Clusters", Join("; ", clusters)), ("Grid", Grid(s)), ("Prices", Prices(s))];
        foreach ((string, string) line in optional.Where(line => line.Text.Length > 0))
        {
            yield return line;
        }
    }

    public static IEnumerable<(string, string)> Days(Scenario s) => s.Days.Select((day, i) => (i == 0 ? "Days" : "", Join(
        ", ",
        $"{day.Id}: {AsGiven(day.PerYear)} a year" + (day.Spells is { } spells ? $" (spells: {AsGiven(spells)})" : ""),
        day.Od is null ? null : "its own trips",
        day.Scale == 1 ? null : $"traffic × {AsGiven(day.Scale)}",
        day.Profile is null ? null : "its own profile",
        day.EvShare is { } evs ? $"{Share(evs)} EVs" : null,
        day.ConsumptionScale == 1 ? null : $"consumption × {AsGiven(day.ConsumptionScale)}",
        day.Limits.TurnedAway is { } share ? $"at most {Percent(share)} turned away" : null,
        day.Limits.Wait is { } wait ? Wording.Standard(wait) : null)));

    /// <summary>Each to follow the rest of a line.</summary>
    public static string Power(VehicleClass vehicle) => Join(
        "",
        vehicle.MaxKw is { } kw ? $", takes up to {AsGiven(kw)} kW" : null,
        vehicle.ChargingCurve is { Count: > 0 } curve ? $", on a curve of {Range(curve.Select(point => point.Kw))} kW" : null,
        vehicle.SpeedFactors is { Count: > 0 } rows ? $", consumption × {Range(rows.Select(p => p.Factor))} by speed" : null);

    public static string Handover(double minutes) => minutes > 0 ? $", handover {AsGiven(minutes)} min" : "";

    public static string Spacing(SpacingRule? rule) => Join(
        "",
        rule?.MaxGapKm is { } km ? $"; open sites at most {AsGiven(km)} km apart" : null,
        rule?.MinKw is { } kw ? $"; at least {AsGiven(kw)} kW at an open site" : null,
        rule?.MinChargers is { } chargers ? $"; at least {Wording.Count(chargers, "charger")} at an open site" : null);

    private static string Terms(EquipmentType type, Scenario s)
    {
        (EquipmentTerms terms, string each) = (type.Terms(s), type.IsCounted ? "" : $" a {type.Unit}");
        string years = AsGiven(terms.LifeYears ?? s.Fixed.LifeYears);
        string buying = Join(
            " or ",
            terms.Price is { } price ? $"{Price(price, s.Currency)}{each} over {years} years" : null,
            terms.RentPerDay is { } rent ? $"rented at {Price(rent, s.Currency)} a day" : null);
        return Join(", ", buying, !type.IsMovable && terms.UpkeepPerDay is { } upkeep ? $"upkeep {AsGiven(upkeep)} a day" : null);
    }

    private static string Mobile(MobileUnit unit, Scenario s) => Join(
        ", ",
        $"{AsGiven(unit.Kw)} kW",
        Terms(EquipmentTypes.Mobile, s),
        $"at most {AsGiven(unit.MaxRatio)} per fixed charger",
        unit.BatteryKwh is { } kwh ? $"{AsGiven(kwh)} kWh recharged at up to {AsGiven(unit.MostRechargeKw)} kW" : null,
        unit.CallOutMin > 0 ? $"{AsGiven(unit.CallOutMin)} min to call out" : null);

    private static string Grid(Scenario s)
    {
        double[] caps = [.. s.Sites.Select(site => site.GridKw).OfType<double>()];
        double[] openings =
            [.. s.Sites.Where(site => site is { Existing: 0, OpeningCost: > 0 }).Select(site => site.OpeningCost)];
        GridCosts grid = s.Grid;
        return Join(
            "; ",
            caps.Length > 0 ? $"{Range(caps)} kW at {Wording.Count(caps.Length, "site")}" : null,
            grid.PricePerKw is { } price ? $"more at {Price(price, s.Currency)} a kW" : null,
            openings.Length > 0 ? $"opening costs {Range(openings)} at {Wording.Count(openings.Length, "site")}" : null,
            grid.TariffPerKwh.Count > 0 ? $"energy {Range(grid.TariffPerKwh)} a kWh" : null,
            grid.DemandChargePerKwMonth > 0 ? $"demand charge {AsGiven(grid.DemandChargePerKwMonth)} a kW a month" : null);
    }

    private static string Prices(Scenario s) =>
        s.Prices.Count == 0 ? "" : $"drivers pay {$"{Range(s.Prices.Select(row => row.PerKwh))} {s.Currency}".TrimEnd()} a kWh";

    public static string Range(IEnumerable<double> values)
    {
        double[] all = [.. values.Order()];
        return all[0] == all[^1] ? AsGiven(all[0]) : $"{AsGiven(all[0])} to {AsGiven(all[^1])}";
    }

    private static string Join(string separator, params string?[] parts) => string.Join(separator, parts.OfType<string>());
}
