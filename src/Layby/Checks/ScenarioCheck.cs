using static Layby.Checks.Spelling;

namespace Layby.Checks;

/// <summary>The one place where a scenario's values are judged, whether it came from files or from a program.</summary>
internal static class ScenarioCheck
{
    /// <summary>Everything that would break or mislead the model, each under its YAML key.</summary>
    public static IReadOnlyList<Fault> Faults(Scenario s)
    {
        FaultList faults = new();
        RoadCheck.Run(s.Road, s.Sites, faults);
        DemandCheck.Run(s.Demand, s.Road, faults);
        VehicleCheck.Run(s.Vehicles, faults);
        Drivers(s.Drivers, faults);
        Equipment(s, faults);
        Money(s.Costs, s.Limits, faults);
        Method(s.Method, faults);
        return faults.All;
    }

    /// <summary>What is allowed but probably not meant, in a scenario that has no faults.</summary>
    public static IReadOnlyList<Fault> Warnings(Scenario s) => [.. Doubts.About(s)];

    private static void Drivers(DriverBehaviour d, FaultList faults)
    {
        faults.Choice("drivers.information", d.Information);
        faults.Positive("drivers.sensitivity_per_min", d.SensitivityPerMin, 1000);
        faults.Between("drivers.extra_stop_min", d.ExtraStopMin, 0, 10_000);
        faults.Share("drivers.comfort_soc", d.ComfortSoc);
        faults.Choice("drivers.when_full", d.WhenFull);
        faults.Positive("drivers.give_up_min", d.GiveUpMin, 720);
    }

    private static void Equipment(Scenario s, FaultList faults)
    {
        if (s.Charging.Minutes is { } minutes)
        {
            faults.Positive("charging.minutes", minutes, 720, "Is it in minutes?");
        }

        faults.Between("charging.cv", s.Charging.Cv, 0, 3, "It is the standard deviation divided by the mean.");
        Unit("fixed", s.Fixed.Kw, s.Fixed.Price, s.Fixed.LifeYears, s.Fixed.UpkeepPerDay, faults);
        if (s.Mobile is { } m)
        {
            Unit("mobile", m.Kw, m.Price ?? 0, m.LifeYears ?? 1, m.UpkeepPerDay, faults);
            faults.Money("mobile.cost_per_km", m.CostPerKm);
            faults.Between("mobile.call_out_km", m.CallOutKm, 0, 1000);
            faults.Between("mobile.max_ratio", m.MaxRatio, 0, FaultList.MostUnits);
            faults.Count("mobile.trigger", m.Trigger);
        }
    }

    private static void Unit(string key, double kw, double price, double lifeYears, double upkeep, FaultList faults)
    {
        faults.Positive($"{key}.kw", kw, 10_000, "Is it in kW?");
        faults.Money($"{key}.price", price);
        faults.Between($"{key}.life_years", lifeYears, 0.001, 200);
        faults.Money($"{key}.upkeep_per_day", upkeep);
    }

    private static void Money(CostRates c, Limits limits, FaultList faults)
    {
        if (c.TimePerHour <= 0)
        {
            faults.Add(
                "costs.time_per_hour",
                $"costs.time_per_hour is {Number(c.TimePerHour)}.",
                "Give a sum above 0: drivers weigh money against minutes at this rate.");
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
        faults.Share("limits.turned_away", limits.TurnedAway);
        if (limits.Wait is { } wait)
        {
            faults.Between("limits.wait.minutes", wait.Minutes, 0, 1440);
            if (faults.Share("limits.wait.share", wait.Share) && wait.Share is 0 or 1)
            {
                faults.Add(
                    "limits.wait.share",
                    $"limits.wait.share is {Number(wait.Share)}.",
                    "Give a share between 0 and 1, such as 0.95: cars come at random, so no plan can promise every driver.");
            }
        }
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
