using Layby.Domain.Plans;
using Layby.Evaluation.Verdicts;
using Layby.Formatting;

namespace Layby.Reports.Content;

/// <summary>What a result means, in sentences.</summary>
internal static class Findings
{
    public const string IntervalKey = "± gives the 95 % confidence interval.";

    public static string Summary(Scenario scenario, Result result)
    {
        double Bought(EquipmentType type) =>
            type.IsMovable ? result.Fleet?.Owned ?? 0 : result.Plan.Zip(scenario.Sites, type.NewIn).Sum();
        string[] bought = [.. EquipmentTypes.All.Where(type => Bought(type) > 0).Select(type => type.Described(Bought(type)))];
        int sites = result.Plan.Where((row, i) => EquipmentTypes.All.Any(type => type.NewIn(row, scenario.Sites[i]) > 0)).Count();
        int rented = result.Fleet?.Rented ?? 0;
        string budget = scenario.Limits.Budget is { } most ? $" (budget {NumberText.AsGiven(most)})" : "";
        string building = bought.Length == 0
            ? "It builds nothing new."
            : $"It adds {Wording.List(bought)} at {Wording.Count(sites, "site")}, for " +
              $"{NumberText.Money(result.Investment, scenario.Currency)}{budget}.";
        string renting = rented > 0 ? $" It rents up to {Wording.Count(rented, "mobile unit")} a day." : "";
        string waiting =
            result.Sessions > 0 ? $"The mean wait is {NumberText.Fixed(result.MeanWaitMin, 1)} min" : "No vehicle charges";
        return $"{building}{renting} The total cost to operator and drivers is " +
            $"{NumberText.Money(result.CostPerDay.Total, scenario.Currency)} a day. {waiting}.";
    }

    public static IEnumerable<string> BrokenLimits(Result result) =>
        result.Violations.Select(violation => $"{violation.Limit}: {violation.Message}");

    /// <summary>What stands above a table of unservable trips.</summary>
    public static string Unservable(IReadOnlyList<UnservableTrips> gaps)
    {
        string trips = gaps[0].DayType is null
            ? $"{NumberText.Daily(gaps.Sum(gap => gap.Trips))} EV trips a day"
            : "These EV trips";
        return $"{trips} cannot be made even with every site open, and are left out of the costs.";
    }

    /// <summary>What would bring a failed search within the limits.</summary>
    public static IEnumerable<string> WayOut(Scenario scenario, Result result)
    {
        if (result.Search is { BudgetNeeded: { } needed })
        {
            yield return $"A budget of {NumberText.Price(needed, scenario.Currency)} is enough to meet the limits.";
        }
        else if (result.Search is { Solver: Solver.Proportional })
        {
            yield return "The baseline keeps only to the budget and the sites' maximum sizes. Try --solver auto.";
        }
        else if (result.Search is { Stopped: not (StopReason.Cancelled or StopReason.TimeLimit) })
        {
            string money = scenario.Limits.Budget is null ? "" : "No larger budget was found that is enough. ";
            yield return $"{money}Allow more equipment or waiting bays at the sites, add a site, or relax the limit.";
        }
    }

    /// <summary>What a plan's simulation shows, with the figures on which the engines differ.</summary>
    public static (bool Good, string Verdict, string[] Reasons) OfSimulation(Verification check)
    {
        string[] differences = [.. check.Disagreements.Select(found => found.Message)];
        return check switch
        {
            { Replay.Intervals: null } => (false, "One day is too few to show whether the two agree.", []),
            { Confirmed: true, Disagreements: [] } => (true, "The simulation confirms these figures.", []),
            { Confirmed: true } =>
                (false, "The simulation confirms the limits and total cost, but not every figure.", differences),
            { Disagreements: [_, ..] } => (false, EngineComparison.Warning, differences),
            { Objections: [] } => (true, "The simulation agrees with the fluid model.", []),
            _ => (false, "The simulation does not confirm the plan. Use --days to simulate more days.",
                [.. check.Objections.Select(clause => $"In the simulation, {clause}.")]),
        };
    }

    public static IEnumerable<string> Notes(Scenario scenario, Result result, Result? baseline)
    {
        TripCounts trips = result.Trips;
        yield return $"Of {NumberText.Daily(trips.Ev)} EV trips a day, {NumberText.Daily(trips.NeedCharge)} need a charge and " +
            $"{NumberText.Daily(trips.Failed)} fail.";
        if (trips.SessionsBeyond is double beyond)
        {
            yield return $"Those trips also have {NumberText.Daily(beyond)} sessions a day at sites that are not planned, "
                + "beyond the road. Their time is in the total cost, but no wait there is.";
        }

        if (result.Sites.Sum(site => site.DroveOn) is > 0 and double droveOn)
        {
            yield return $"Drivers see a queue and drive on {NumberText.Daily(droveOn)} times a day. They are not turned away.";
        }

        if (scenario.Mobile is { MaxRatio: > 0 } && baseline is not null && result.Plan.All(plan => plan.Mobile == 0))
        {
            yield return "Mobile units were available, but the best plan found has none.";
        }

        if (baseline is not null && result.MeanWaitMin > baseline.MeanWaitMin + 0.05 && result.Investment < baseline.Investment
            && result.CostPerDay.Total < baseline.CostPerDay.Total)
        {
            yield return "Drivers wait longer than in the baseline: at these cost rates, its extra chargers cost more " +
                "than they save.";
        }

        if (baseline is { Feasible: false })
        {
            string limits = Wording.List(baseline.Violations.Select(violation => violation.Limit).Distinct());
            yield return $"The baseline does not meet the limits: it breaks {limits}.";
        }

        if (result.Days is int days)
        {
            yield return $"The figures are means over {Wording.Count(days, "simulated day")}, with seed {result.Seed}. " +
                (result.Intervals is null ? "One day is too few to give confidence intervals." : IntervalKey);
        }

        if (result.Sites.Any(site => site.Revenue is not null))
        {
            string paid = NumberText.Money(result.Sites.Sum(site => site.Revenue ?? 0), scenario.Currency);
            yield return $"Drivers pay {paid} a day. The operator receives this, so it is not part of the total cost.";
        }

        if (result.Road.DelayHours >= 0.05)
        {
            yield return $"Congestion delays all traffic by {NumberText.Daily(result.Road.DelayHours)} vehicle-hours a day, " +
                $"{NumberText.Daily(result.Road.SpillDelayHours)} of them behind cars queuing on the carriageway.";
        }

        if (!result.Equilibrium.Converged)
        {
            yield return "THE FIGURES ARE APPROXIMATE: the equilibrium did not converge "
                + $"({Wording.Progress(result.Equilibrium)}).";
        }
        else if (scenario.Drivers.Information == Information.Expected)
        {
            yield return $"The equilibrium of drivers' choices and queues converged ({Wording.Progress(result.Equilibrium)}).";
        }

        if (result is { Equilibrium.Shortcuts: true, Engine: Engine.Fluid })
        {
            yield return "On a road this large, the fluid model samples drivers' charges and takes longer time steps. That moves "
                + "the total cost by up to about 0.1 %, and a busy site's sessions by up to a few percent. "
                + "To do without, set method.shortcuts to false.";
        }

        if (result.Search is { } search && search.Solver is not (Solver.Proportional or Solver.Erlang))
        {
            yield return $"The {Wording.Name(search.Solver)} solver evaluated {Wording.Count(search.Evaluations, "plan")}" +
                (search.ProvenOptimal ? ", and proved this one the cheapest."
                : search.Solver == Solver.Exhaustive ? "."
                : $" with seed {search.Seed}{WhyStopped(search.Stopped)}. A cheaper plan may exist.");
        }

        if (result.Search is { Replays: > 1 and int simulated })
        {
            yield return $"The simulation did not confirm the fluid model's cheapest plan, so the search continued with a "
                + $"corrected model. {simulated} plans were simulated, and this is the best by the simulation's figures.";
        }
    }

    private static string WhyStopped(StopReason reason) => reason switch
    {
        StopReason.NoImprovement => ", and stopped when it no longer found better ones",
        StopReason.EffortSpent => ", and stopped at its effort limit (raise it with --effort)",
        StopReason.TimeLimit => " before the time limit",
        _ => "",
    };
}
