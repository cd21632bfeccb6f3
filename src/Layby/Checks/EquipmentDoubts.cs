using Layby.Drivers;
using static Layby.Checks.Spelling;

namespace Layby.Checks;

/// <summary>Finds keys about power and equipment that can have no effect, or that do not fit together.</summary>
internal static class EquipmentDoubts
{
    private const double TypicalSoc = 0.2;
    private const double MostTrustedCv = 1.5;

    public static IEnumerable<Fault> About(Scenario s) =>
        [.. BesideMinutes(s), .. Charges(s), .. Mobile(s), .. Grid(s), .. Unpriced(s)];

    private static double TypicalKwh(Scenario s) => s.Vehicles.Sum(v => v.Share * v.BatteryKwh * Math.Max(
        0, v.TargetSoc - (v.Soc.At == SocPlace.FirstSite ? v.Soc.Mean : Math.Min(TypicalSoc, v.TargetSoc / 2))));

    /// <summary>The key in the first row that has it, if any does.</summary>
    private static IEnumerable<string> First<T>(string table, IEnumerable<T> rows, string column, Func<T, bool> has) =>
        rows.Index().Where(row => has(row.Item)).Take(1).Select(row => $"{table}[{row.Index}].{column}");

    private static Fault NoEffect(string key, string because, string remedy) =>
        new(key, $"{FaultList.Label(key)} has no effect, because {because}.", remedy);

    private static IEnumerable<Fault> BesideMinutes(Scenario s)
    {
        string[] keys = s.Charging.Minutes is null ? [] :
        [
            .. s.Charging.PlugMin > 0 ? ["charging.plug_min"] : Array.Empty<string>(),
            .. First("vehicles", s.Vehicles, "max_kw", v => v.MaxKw is not null),
            .. First("vehicles", s.Vehicles, "charging_curve", v => v.ChargingCurve.Count > 0),
            .. First("sites", s.Sites, "existing_kw", site => site.ExistingKw is not null && s.Limits.Spacing?.MinKw is null),
        ];
        return keys.Select(key => NoEffect(
            key, "charging.minutes sets the time of every charge", "Remove charging.minutes, and time follows from power."));
    }

    private static IEnumerable<Fault> Charges(Scenario s)
    {
        (string key, double kw) = s.Mobile?.Kw < s.Fixed.Kw ? ("mobile.kw", s.Mobile.Kw) : ("fixed.kw", s.Fixed.Kw);
        double kwh = TypicalKwh(s);

        // Under 2 minutes has a warning of its own.
        if (s.Charging.Minutes is >= 2 and double minutes && Math.Round(60 * kwh / minutes) is var needed && needed > kw + 0.5)
        {
            yield return new Fault(
                "charging.minutes",
                $"A typical charge of {Number(Math.Round(kwh))} kWh in {Number(minutes)} minutes takes {Number(needed)} kW, "
                + $"but {key} is {Number(kw)}.",
                "Raise charging.minutes, or remove it so that time follows from energy and power.");
        }

        if (s.Charging.Cv > MostTrustedCv)
        {
            yield return new Fault(
                "charging.cv",
                $"charging.cv is {Number(s.Charging.Cv)}. Above {Number(MostTrustedCv)} the fluid model's waits are poor.",
                "Check that it is the standard deviation divided by the mean, and judge plans by the events engine.");
        }
    }

    private static IEnumerable<Fault> Mobile(Scenario s)
    {
        if (s.Mobile is not { } unit)
        {
            yield break;
        }

        if (unit.BatteryKwh is { } battery && battery < TypicalKwh(s))
        {
            yield return new Fault(
                "mobile.battery_kwh",
                $"A mobile unit holds {Number(battery)} kWh, "
                + $"less than a typical charge of {Number(Math.Round(TypicalKwh(s)))} kWh.",
                "Is mobile.battery_kwh in kWh?");
        }

        if (unit is { RechargeKw: not null, BatteryKwh: null })
        {
            yield return NoEffect("mobile.recharge_kw", "units never run flat", "Give mobile.battery_kwh.");
        }

        if (unit is { LifeYears: not null, Price: null })
        {
            yield return NoEffect("mobile.life_years", "units can only be rented", "Remove it, or give mobile.price.");
        }

        foreach (var cluster in s.Sites.Index().Where(site => !string.IsNullOrEmpty(site.Item.Cluster))
            .GroupBy(site => site.Item.Cluster!).Where(sites => sites.Count() == 1))
        {
            yield return NoEffect(
                $"sites[{cluster.First().Index}].cluster",
                $"no other site is in {Quote(cluster.Key)}",
                "Give the sites that share mobile units the same cluster, spelt alike.");
        }
    }

    private static IEnumerable<Fault> Grid(Scenario s)
    {
        if (s.Grid.PricePerKw is not null)
        {
            return s.Sites.Any(site => site.GridKw is not null)
                ? []
                : [NoEffect("grid.price_per_kw", "no site's connection has a cap", "Give the sites their grid_kw.")];
        }

        return First("sites", s.Sites, "max_grid_kw", site => site.MaxGridKw > site.GridKw)
            .Concat(s.Grid.LifeYears is null ? [] : ["grid.life_years"])
            .Select(key => NoEffect(key, "no more connection can be bought", "Give grid.price_per_kw."));
    }

    private static IEnumerable<Fault> Unpriced(Scenario s)
    {
        Scenario marked = s with { Prices = [.. s.Prices.Select(row => row with { PerKwh = 1 })] };
        return s.Sites.Select(site => (site.Id, Minute: Array.IndexOf(DriverPrices.ByMinute(marked, site) ?? [], 0.0)))
            .Where(gap => gap.Minute >= 0).Take(1).Select(gap => new Fault(
                "prices",
                $"No price covers {Quote(gap.Id)} at {gap.Minute / 60:00}:{gap.Minute % 60:00}, so drivers charge there free.",
                "Start prices with a row for every site and hour, as in {per_kwh: 1.5}."));
    }
}
