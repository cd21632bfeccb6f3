using Layby.Costs;
using Layby.Equilibrium;
using Layby.Numerics;
using Layby.Sites;

namespace Layby.Results;

/// <summary>Turns the model's outcome of a plan into the figures that users see.</summary>
internal static class ResultBuilder
{
    public static Result Build(Model model, Allocation plan, PartOutcome[] parts)
    {
        Scenario scenario = model.Scenario;
        Ledger ledger = new(scenario);
        Dictionary<int, SiteOutcome> open = parts.SelectMany(part => part.Sites).ToDictionary(site => site.Site);
        SiteResult[] sites =
            [.. scenario.Sites.Select((site, index) => AtSite(scenario, site, plan[index], open.GetValueOrDefault(index)))];
        UnservableTrips[] unservable = Unservable(model);
        double spillHours = parts.Sum(part => part.SpillDelayHours);
        Result result = new()
        {
            Plan = [.. scenario.Sites.Select((site, index) => new SitePlan(site.Id, plan[index].Fixed, plan[index].Mobile))],
            Investment = ledger.Investment(plan),
            CostPerDay = ledger.Cost(plan, model.Day.Through, parts),
            Trips = new TripCounts
            {
                Ev = model.Day.EvTrips,
                Completed = model.Day.Through.Trips + parts.Sum(part => part.Trips.Completed),
                Failed = parts.Sum(part => part.Trips.Failed),
                Unservable = unservable.Sum(row => row.Trips),
                NeedCharge = model.Day.NeedCharge,
            },
            P95WaitMin = WaitDistribution.Pool(open.Values.SelectMany(site => site.HourlyWaits!).Select(hour => (hour, 1.0)))
                .Percentile(0.95),
            Unservable = unservable,
            Road = new RoadResult { DelayHours = model.Day.Times.DelayHours + spillHours, SpillDelayHours = spillHours },
            Equilibrium = Convergence(scenario, parts),
        };
        return WithSites(result, sites, scenario, plan);
    }

    /// <summary>Adds the sites of either engine to a result, with their sums and the limits that they break.</summary>
    public static Result WithSites(Result result, SiteResult[] sites, Scenario scenario, Allocation plan)
    {
        LimitCheck limits = new(scenario, new Ledger(scenario));
        Violation[] violations = [.. limits.OnEquipment(plan), .. limits.OnService(sites, result.Trips)];
        double sessions = sites.Sum(site => site.Sessions);
        double Mean(Func<SiteResult, double> figure) => Per(sites.Sum(site => site.Sessions * figure(site)), sessions);
        return result with
        {
            Feasible = violations.Length == 0,
            Violations = violations,
            Sessions = sessions,
            TurnedAway = sites.Sum(site => site.TurnedAway),
            MeanWaitMin = Mean(site => site.MeanWaitMin),
            Over15MinShare = Mean(site => site.Over15MinShare),
            OverLimitShare = scenario.Limits.Wait is null ? null : Mean(site => site.OverLimitShare ?? 0),
            Sites = sites,
        };
    }

    /// <summary>How a fluid queue serves its drivers.</summary>
    public static SiteResult Service(string id, SiteTally tally, WaitDistribution[] hours, WaitLimit? limit) => new()
    {
        Id = id,
        Sessions = tally.Sessions,
        TurnedAway = tally.TurnedAway,
        PeakTurnedAwayShare = tally.PeakFull,
        MeanWaitMin = Per(tally.WaitedMin, tally.Sessions),
        P95WaitMin = WaitDistribution.Pool(hours.Select(hour => (hour, 1.0))).Percentile(0.95),
        Over15MinShare = WaitDistribution.ShareOver(hours, 15),
        OverLimitShare = limit is null ? null : WaitDistribution.ShareOver(hours, limit.Minutes),
        HourlyArrivals = tally.HourlyArrivals,
        HourlyWaitMin = [.. tally.HourlyWaitedMin.Zip(tally.HourlySessions, Per)],
        HourlyP95WaitMin = [.. hours.Select(hour => hour.Percentile(0.95))],
        HourlyOver15MinShare = [.. hours.Select(hour => hour.ShareOver(15))],
        HourlyOverLimitShare = limit is null ? null : [.. hours.Select(hour => hour.ShareOver(limit.Minutes))],
    };

    public static UnservableTrips[] Unservable(Model model) =>
        [.. model.Day.Trees.SelectMany(tree => tree.Unservable).OrderByDescending(row => row.Trips)];

    private static double Per(double total, double cars) => cars > SiteTally.NoCars ? total / cars : 0;

    private static Convergence Convergence(Scenario scenario, PartOutcome[] parts)
    {
        Agreement all = parts.Aggregate(new Agreement(0, 0, 0, true), (sum, part) => sum.Plus(part.Agreement));
        bool converged = all.Settled && all.Gap <= Care.TargetGap;

        // Drivers who do not anticipate queues have no equilibrium to miss, once the day's arithmetic has settled.
        double gap = converged && scenario.Drivers.Information != Information.Expected ? 0 : all.Gap;
        return new Convergence { Gap = gap, Iterations = all.Iterations, Converged = converged };
    }

    private static SiteResult AtSite(Scenario scenario, Site site, (int Fixed, int Mobile) units, SiteOutcome? outcome)
    {
        if (outcome is null)
        {
            WaitDistribution[] nobody = [.. Enumerable.Repeat(WaitDistribution.Nobody, Day.Hours)];
            return Service(site.Id, SiteTally.Unqueued(new double[Day.Hours]), nobody, scenario.Limits.Wait);
        }

        SiteTally tally = outcome.Tally;
        double kwPerCar = Math.Min(scenario.Fixed.Kw, Per(60 * outcome.EnergyKwh, outcome.ChargedMin));
        return Service(site.Id, tally, outcome.HourlyWaits!, scenario.Limits.Wait) with
        {
            EnergyKwh = outcome.EnergyKwh,
            MobileKwh = outcome.EnergyKwh * tally.MobileShare,
            PeakKw = Math.Clamp(tally.FixedBusy.Max(), 0, units.Fixed) * kwPerCar,
            MobileHours = tally.MobileHours,
            CallOuts = tally.CallOuts,
        };
    }
}
