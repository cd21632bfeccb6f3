using Layby.Domain.Plans;
using static Layby.Formatting.Spelling;

namespace Layby.Validation;

/// <summary>The one place where a scenario's values are checked, whether it came from files or from a program.</summary>
internal static class ScenarioCheck
{
    public const double MaxHandoverMin = 60;

    public const double MaxSessionMinutes = 720;

    /// <summary>Everything that would break or mislead the model, each under its YAML key.</summary>
    public static IReadOnlyList<Fault> Faults(Scenario s)
    {
        FaultList faults = new();
        RoadCheck.Run(s.Road, s.Sites, faults);
        DemandCheck.Run(s.Demand, s.Road, faults);
        VehicleCheck.Run(s.Vehicles, faults);
        Drivers(s.Drivers, faults);
        Equipment(s, faults);
        PowerCheck.Run(s, faults);
        DayTypeCheck.Run(s, faults);
        Money(s.Costs, s.Limits, faults);
        Method(s.Method, faults);
        faults.Between("calibration.sites", s.Calibration?.Sites, 1, RoadCheck.MaxPlaces);
        faults.Between("calibration.dates", s.Calibration?.Dates, 0, 1e6);
        faults.Between("calibration.error", s.Calibration?.Error, 0, 2);
        faults.Between("calibration.simple_rule_error", s.Calibration?.SimpleRuleError, 0, 2);
        return faults.All;
    }

    /// <summary>What is allowed but probably not meant, in a scenario that has no errors.</summary>
    public static IReadOnlyList<Fault> Warnings(Scenario s) =>
    [
        .. ScenarioWarnings.About(s), .. RoadWarnings.About(s.Road), .. BeyondWarnings.About(s),
        .. EquipmentWarnings.About(s), .. DayTypeCheck.Warnings(s),
        .. UnusedKey.In(s).Where(key => !key.IsDefault).Select(key => key.Warning),
    ];

    /// <summary>The limits that the scenario and each day type may set.</summary>
    public static void ServiceLimits(string key, double? turnedAway, WaitLimit? wait, FaultList faults)
    {
        faults.Share($"{key}.turned_away", turnedAway);
        faults.Between($"{key}.wait.minutes", wait?.Minutes, 0, 1440);
        if (faults.Share($"{key}.wait.share", wait?.Share) && wait is { Share: 0 or 1 })
        {
            faults.Add(
                $"{key}.wait.share",
                $"{FaultList.Label(key)}.wait.share is {Number(wait.Share)}.",
                "Give a share between 0 and 1, such as 0.95: "
                + "cars arrive at random, so no plan can meet the limit for every driver.");
        }
    }

    private static void Drivers(DriverBehaviour d, FaultList faults)
    {
        faults.Choice("drivers.information", d.Information);
        faults.Positive("drivers.sensitivity_per_min", d.SensitivityPerMin, 1000);
        faults.Between("drivers.extra_stop_min", d.ExtraStopMin, 0, 10_000);
        faults.Share("drivers.comfort_soc", d.ComfortSoc);
        faults.Share("drivers.drive_on_share", d.DriveOnShare);
        faults.Share("drivers.partial_charge_share", d.PartialChargeShare);
        faults.Choice("drivers.when_full", d.WhenFull);
        faults.Between("drivers.max_routes", d.MaxRoutes, 1, 20);
        faults.Between("drivers.max_detour", d.MaxDetour, 0, 2, "For 25 % write 0.25.");
        faults.Positive("drivers.give_up_min", d.GiveUpMin, 720);
    }

    private static void Equipment(Scenario s, FaultList faults)
    {
        faults.Positive("charging.minutes", s.Charging.Minutes, MaxSessionMinutes, "Is it in minutes?");
        faults.Between("charging.plug_min", s.Charging.PlugMin, 0, 120, "Is it in minutes?");
        faults.Between("charging.handover_min", s.Charging.HandoverMin, 0, MaxHandoverMin, "Is it in minutes?");
        faults.Between("charging.cv", s.Charging.Cv, 0, 3, "It is the standard deviation divided by the mean.");
        foreach (EquipmentType type in EquipmentTypes.All)
        {
            Terms(type, type.Terms(s), faults);
        }

        faults.Positive("fixed.kw", s.Fixed.Kw, PowerCheck.MaxKw, PowerCheck.InKw);
        if (faults.Share("fixed.uptime", s.Fixed.Uptime))
        {
            faults.Positive("fixed.uptime", s.Fixed.Uptime, 1);
        }

        if (s.Mobile is { } m)
        {
            faults.Positive("mobile.kw", m.Kw, PowerCheck.MaxKw, PowerCheck.InKw);
            faults.Money("mobile.cost_per_km", m.CostPerKm);
            faults.Between("mobile.call_out_km", m.CallOutKm, 0, 1000);
            faults.Between("mobile.max_ratio", m.MaxRatio, 0, FaultList.MaxUnits);
            faults.Count("mobile.trigger", m.Trigger);
            faults.Between("mobile.call_out_min", m.CallOutMin, 0, 720, "Is it in minutes?");
            faults.Positive("mobile.battery_kwh", m.BatteryKwh, 1e6, "Leave it out for no limit.");
            faults.Positive("mobile.recharge_kw", m.RechargeKw, PowerCheck.MaxKw, PowerCheck.InKw);
            PriceOrRent(m, faults);
        }
    }

    private static void PriceOrRent(MobileUnit m, FaultList faults)
    {
        if (m is { Price: null, RentPerDay: null })
        {
            faults.Add(
                "mobile.price",
                "A mobile unit has neither price nor rent_per_day.",
                "Give price and life_years to buy units, rent_per_day to rent them, or all three.");
        }
        else if (m is { Price: not null, LifeYears: null })
        {
            faults.Add("mobile.life_years", "mobile.life_years is missing.", "Give the years over which mobile.price is spread.");
        }
    }

    private static void Terms(EquipmentType type, EquipmentTerms terms, FaultList faults)
    {
        faults.Money(type.PriceKey, terms.Price);
        faults.Between($"{type.Section}.life_years", terms.LifeYears, 0.001, 200);
        faults.Money($"{type.Section}.upkeep_per_day", terms.UpkeepPerDay);
        faults.Money($"{type.Section}.rent_per_day", terms.RentPerDay);
    }

    private static void Money(CostRates c, Limits limits, FaultList faults)
    {
        if (c.TimePerHour <= 0)
        {
            faults.Add(
                "costs.time_per_hour",
                $"costs.time_per_hour is {Number(c.TimePerHour)}.",
                "Give a sum above 0: drivers compare money with time at this rate.");
        }
        else
        {
            faults.Money("costs.time_per_hour", c.TimePerHour);
        }

        faults.Money("costs.anxiety_per_hour", c.AnxietyPerHour);
        faults.Money("costs.failure", c.Failure);
        faults.Money("costs.turned_away", c.TurnedAway);
        faults.Share("costs.discount_rate", c.DiscountRate);
        faults.Money("limits.budget", limits.Budget);
        ServiceLimits("limits", limits.TurnedAway, limits.Wait, faults);
        faults.Positive("limits.spacing.max_gap_km", limits.Spacing?.MaxGapKm, RoadCheck.MaxKm, "Is it in km?");
        faults.Positive("limits.spacing.min_kw", limits.Spacing?.MinKw, PowerCheck.MaxGridKw);
        faults.Between("limits.spacing.min_chargers", limits.Spacing?.MinChargers, 1, FaultList.MaxUnits);
    }

    private static void Method(Method m, FaultList faults)
    {
        double stepsPerHour = 60 / m.StepMin;
        if (faults.Between("method.step_min", m.StepMin, 0.5, 60) && Math.Abs(stepsPerHour - Math.Round(stepsPerHour)) > 1e-9)
        {
            faults.Add(
                "method.step_min",
                $"method.step_min is {Number(m.StepMin)}, which does not divide an hour.",
                "Use a step such as 1, 2, 2.5, 5, 10 or 15.");
        }

        if (faults.Share("method.baseline_utilisation", m.BaselineUtilisation))
        {
            faults.Positive("method.baseline_utilisation", m.BaselineUtilisation, 1);
        }

        faults.Between("method.spsa_iterations", m.SpsaIterations, 1, 1_000_000);
        faults.Share("method.spsa_stop_change", m.SpsaStopChange);
    }
}
