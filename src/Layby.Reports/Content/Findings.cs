using Layby.Evaluation.Verdicts;
using Layby.Formatting;

namespace Layby.Reports.Content;

/// <summary>What a result means, in sentences.</summary>
internal static class Findings
{
    public static string Summary(Scenario scenario, Result result)
    {
        int[] added = [.. result.Plan.Zip(scenario.Sites, (plan, site) => Math.Max(0, plan.Fixed - site.Existing))];
        (int mobile, int rented) = (result.Fleet?.Owned ?? 0, result.Fleet?.Rented ?? 0);
        double gridKw = result.Plan.Sum(plan => plan.ExtraGridKw ?? 0);
        long chargers = added.Sum(count => (long)count);
        int sites = result.Plan.Where((plan, index) => added[index] + plan.Mobile > 0 || plan.ExtraGridKw > 0).Count();
        string[] bought =
        [
            .. chargers > 0 ? [Wording.Count(chargers, "fixed charger")] : Array.Empty<string>(),
            .. mobile > 0 ? [Wording.Count(mobile, "mobile unit")] : Array.Empty<string>(),
            .. gridKw > 0 ? [$"{Figures.Fixed(gridKw, 0)} kW of grid connection"] : Array.Empty<string>(),
        ];
        string budget = scenario.Limits.Budget is { } most ? $" (budget {Figures.AsGiven(most)})" : "";
        string building = bought.Length == 0
            ? "It builds nothing new."
            : $"It adds {Wording.List(bought)} at {Wording.Count(sites, "site")}, for " +
              $"{Figures.Money(result.Investment, scenario.Currency)}{budget}.";
        string renting = rented > 0 ? $" It rents up to {Wording.Count(rented, "mobile unit")} a day." : "";
        string waiting =
            result.Sessions > 0 ? $"drivers wait {Figures.Fixed(result.MeanWaitMin, 1)} min on average" : "nobody charges";
        return $"{building}{renting} Operator and drivers together bear " +
            $"{Figures.Money(result.CostPerDay.Total, scenario.Currency)} a day, and {waiting}.";
    }

    public static IEnumerable<string> BrokenLimits(Result result) =>
        result.Violations.Select(violation => $"{violation.Limit}: {violation.Message}");

    /// <summary>What stands above a table of unservable trips.</summary>
    public static string Unservable(IReadOnlyList<UnservableTrips> gaps)
    {
        string trips = gaps[0].DayType is null ? $"{Figures.Daily(gaps.Sum(gap => gap.Trips))} EV trips a day" : "These EV trips";
        return $"{trips} cannot be made even with every site open, and are left out of the costs.";
    }

    /// <summary>What would bring a failed search within the limits.</summary>
    public static IEnumerable<string> WayOut(Scenario scenario, Result result)
    {
        if (result.Search is { BudgetNeeded: { } needed })
        {
            yield return $"A budget of {Figures.Price(needed, scenario.Currency)} would do.";
        }
        else if (result.Search is { Solver: Solver.Proportional })
        {
            yield return "The rule of thumb heeds only the budget and the sites' caps. Try --solver auto.";
        }
        else if (result.Search is { Stopped: not (StopReason.Cancelled or StopReason.TimeLimit) })
        {
            string money = scenario.Limits.Budget is null ? "" : "No larger budget was found to do. ";
            yield return $"{money}Allow more equipment or waiting bays at the sites, add a site, or ease the limit.";
        }
    }

    /// <summary>What a plan's replay shows, with the figures that give cause for doubt.</summary>
    public static (bool Good, string Verdict, string[] Reasons) OfReplay(Verification check)
    {
        string[] differences = [.. check.Disagreements.Select(found => found.Message)];
        return check switch
        {
            { Replay.Intervals: null } => (false, "One day is too few to tell whether the two agree.", []),
            { Confirmed: true, Disagreements: [] } => (true, "The replay confirms these figures.", []),
            { Confirmed: true } => (false, "The replay confirms the limits and total cost, but not every figure.", differences),
            { Disagreements: [_, ..] } => (false, EngineComparison.Warning, differences),
            { Objections: [] } => (true, "The replay agrees with the fluid model.", []),
            _ => (false, "The replay does not confirm the plan. More --days may settle it.",
                [.. check.Objections.Select(clause => $"In the replay, {clause}.")]),
        };
    }

    public static IEnumerable<string> Notes(Scenario scenario, Result result, Result? baseline)
    {
        TripCounts trips = result.Trips;
        yield return $"Of {Figures.Daily(trips.Ev)} EV trips a day, {Figures.Daily(trips.NeedCharge)} need a charge and " +
            $"{Figures.Daily(trips.Failed)} fail.";

        if (scenario.Mobile is { MaxRatio: > 0 } && baseline is not null && result.Plan.All(plan => plan.Mobile == 0))
        {
            yield return "Mobile units were on offer, but the best plan found has none.";
        }

        if (baseline is not null && result.MeanWaitMin > baseline.MeanWaitMin + 0.05 && result.Investment < baseline.Investment
            && result.CostPerDay.Total < baseline.CostPerDay.Total)
        {
            yield return "Drivers wait longer than under the rule of thumb: at these cost rates, its extra chargers cost more " +
                "than they save.";
        }

        if (baseline is { Feasible: false })
        {
            string limits = Wording.List(baseline.Violations.Select(violation => violation.Limit).Distinct());
            yield return $"The rule of thumb is not within the limits: it breaks {limits}.";
        }

        if (result.Days is int days)
        {
            yield return $"The figures are means over {Wording.Count(days, "day")}, " +
                $"simulated vehicle by vehicle with seed {result.Seed}. " +
                (result.Intervals is null ? "One day is too few to give margins." : "Margins are 95 % confidence intervals.");
        }

        if (result.Sites.Any(site => site.Revenue is not null))
        {
            string paid = Figures.Money(result.Sites.Sum(site => site.Revenue ?? 0), scenario.Currency);
            yield return $"Drivers pay {paid} a day. That passes to the operator, and so is no part of the cost.";
        }

        if (result.Road.DelayHours >= 0.05)
        {
            yield return $"Congestion costs all traffic {Figures.Daily(result.Road.DelayHours)} vehicle-hours a day, " +
                $"{Figures.Daily(result.Road.SpillDelayHours)} of them behind cars queuing on the carriageway.";
        }

        if (!result.Equilibrium.Converged)
        {
            yield return $"THE FIGURES ARE ROUGH: the equilibrium did not converge ({Wording.Progress(result.Equilibrium)}).";
        }
        else if (scenario.Drivers.Information == Information.Expected)
        {
            yield return $"Drivers' choices and the queues agree ({Wording.Progress(result.Equilibrium)}).";
        }

        if (result.Search is { } search && search.Solver is not (Solver.Proportional or Solver.Erlang))
        {
            yield return $"The {Wording.Name(search.Solver)} solver tried {Wording.Count(search.Evaluations, "plan")}" +
                (search.ProvenOptimal ? ", and proved this one the cheapest."
                : search.Solver == Solver.Exhaustive ? "."
                : $" with seed {search.Seed}{WhyStopped(search.Stopped)}. A cheaper one may exist.");
        }

        if (result.Search is { Replays: > 1 and int replays })
        {
            yield return $"The replay did not confirm the fluid model's cheapest plan, so the search went on with the model "
                + $"corrected. {replays} plans were replayed, and this is the best by the replay's figures.";
        }
    }

    private static string WhyStopped(StopReason reason) => reason switch
    {
        StopReason.NoImprovement => ", and stopped when it no longer found better ones",
        StopReason.EffortSpent => ", and stopped when its effort was spent (raise it with --effort)",
        StopReason.TimeLimit => " before the time limit",
        _ => "",
    };
}
