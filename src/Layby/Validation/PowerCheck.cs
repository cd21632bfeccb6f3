using Layby.Numerics;
using static Layby.Formatting.Spelling;

namespace Layby.Validation;

/// <summary>Checks what vehicles can take, what sites can give, and what electricity costs.</summary>
internal static class PowerCheck
{
    public const double MaxGridKw = 1e7;

    public const double MaxKw = 10_000;
    private const int MaxPeriods = Day.Minutes;
    private const int MaxSuggestions = 100;
    public const string InKw = "Is it in kW?";

    public static void Run(Scenario s, FaultList faults)
    {
        foreach ((int i, VehicleClass vehicle) in s.Vehicles.Index())
        {
            faults.Positive($"vehicles[{i}].max_kw", vehicle.MaxKw, MaxKw, InKw);
            Curve($"vehicles[{i}].charging_curve", vehicle.ChargingCurve, faults);
            Speeds($"vehicles[{i}].speed_factors", vehicle.SpeedFactors, faults);
        }

        foreach ((int i, Site site) in s.Sites.Index())
        {
            faults.Positive($"sites[{i}].existing_kw", site.ExistingKw, MaxKw, InKw);
            faults.Money($"sites[{i}].opening_cost", site.OpeningCost);
            Connection($"sites[{i}]", site, faults);
        }

        Grid(s.Grid, faults);
        Prices(s, faults);
    }

    private static void Curve(string key, IReadOnlyList<ChargePoint> curve, FaultList faults)
    {
        bool isValid = true;
        foreach ((int i, ChargePoint point) in curve.Index())
        {
            isValid &= faults.Share($"{key}[{i}].soc", point.Soc);
            faults.Positive($"{key}[{i}].kw", point.Kw, MaxKw, "At 0 kW a session would never end.");
        }

        Rising(key, "soc", isValid ? [.. curve.Select(point => point.Soc)] : [], faults);
    }

    private static void Speeds(string key, IReadOnlyList<SpeedFactor> points, FaultList faults)
    {
        bool isValid = true;
        foreach ((int i, SpeedFactor point) in points.Index())
        {
            isValid &= faults.Between($"{key}[{i}].speed_kmh", point.SpeedKmh, 0, RoadCheck.MaxSpeedKmh, "Is it in km/h?");
            faults.Between($"{key}[{i}].factor", point.Factor, 0.1, 10, "It multiplies kwh_per_100km, so 1 changes nothing.");
        }

        Rising(key, "speed_kmh", isValid ? [.. points.Select(point => point.SpeedKmh)] : [], faults);
    }

    private static void Rising(string key, string column, double[] values, FaultList faults)
    {
        if (Enumerable.Range(0, values.Length).Skip(1).FirstOrDefault(i => values[i] <= values[i - 1]) is > 0 and int row)
        {
            faults.Add(
                $"{key}[{row}].{column}",
                $"{column} {Number(values[row])} follows {Number(values[row - 1])} in {FaultList.Label(key)}.",
                $"List the points in rising order of {column}, each once.");
        }
    }

    private static void Connection(string row, Site site, FaultList faults)
    {
        bool isValid = faults.Positive(
            $"{row}.grid_kw", site.GridKw, MaxGridKw, "Leave it empty for no cap; to rule the site out, set max_fixed to 0.");
        if (!(isValid & faults.Positive($"{row}.max_grid_kw", site.MaxGridKw, MaxGridKw, InKw)) || site.MaxGridKw is not { } max)
        {
            return;
        }

        if (site.GridKw is not { } kw)
        {
            faults.Add(
                $"{row}.max_grid_kw",
                "max_grid_kw is given without grid_kw.",
                "Give the connection that the site has today as grid_kw.");
        }
        else if (max < kw)
        {
            faults.Add(
                $"{row}.max_grid_kw",
                $"max_grid_kw is {Number(max)}, less than grid_kw ({Number(kw)}).",
                "Raise max_grid_kw: it includes the connection already there.");
        }
    }

    private static void Grid(GridCosts grid, FaultList faults)
    {
        faults.Money("grid.demand_charge_per_kw_month", grid.DemandChargePerKwMonth);
        if (grid.TariffPerKwh.Count > MaxPeriods)
        {
            faults.Add(
                "grid.tariff_per_kwh",
                $"grid.tariff_per_kwh has {grid.TariffPerKwh.Count} periods.",
                $"Give at most {MaxPeriods} prices for one day, such as 24 for its hours.");
            return;
        }

        foreach ((int i, double price) in grid.TariffPerKwh.Index())
        {
            faults.EnergyPrice($"grid.tariff_per_kwh[{i}]", price);
        }
    }

    private static void Prices(Scenario s, FaultList faults)
    {
        HashSet<string> sites = [.. s.Sites.Select(site => site.Id)];
        bool sitesAreKnown = sites.Count > 0 && !sites.Any(string.IsNullOrWhiteSpace);
        foreach ((int i, DriverPrice price) in s.Prices.Index())
        {
            string row = $"prices[{i}]";
            faults.EnergyPrice($"{row}.per_kwh", price.PerKwh);
            if (sitesAreKnown && price.Site is { Length: > 0 } site && !sites.Contains(site))
            {
                string remedy = faults.All.Count < MaxSuggestions ? Suggest(site, sites) : "Use an id from sites.";
                faults.Add($"{row}.site", $"The scenario has no site {Quote(site)}.", remedy);
            }

            if (faults.Between($"{row}.from_hour", price.FromHour, 0, 24) & faults.Between($"{row}.to_hour", price.ToHour, 0, 24)
                && Math.Round((price.ToHour - price.FromHour) * 60) is 0 or -1440)
            {
                faults.Add(
                    $"{row}.to_hour",
                    $"From hour {Number(price.FromHour)} to hour {Number(price.ToHour)} is an empty period.",
                    "For the whole day, leave from_hour and to_hour out.");
            }
        }
    }
}
