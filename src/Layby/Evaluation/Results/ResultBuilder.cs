using Layby.Domain.Plans;
using Layby.Domain.Results;
using Layby.Evaluation.Costs;
using Layby.Evaluation.LimitChecks;
using Layby.Fluid.Equilibrium;
using Layby.Fluid.Queues;
using Layby.Numerics;

namespace Layby.Evaluation.Results;

/// <summary>Turns the model's outcome of a plan into the figures that users see.</summary>
internal static class ResultBuilder
{
    public static Result Build(SolvedDay day, int? threads)
    {
        (PreparedDay model, Allocation plan, PartOutcome[] parts, DailyCost equipmentCost, double[] perPeakKw) = day;
        OperatingCosts costs = new(model.Scenario);
        Scenario scenario = model.Scenario;
        Dictionary<int, SiteOutcome> open = parts.SelectMany(part => part.Sites).ToDictionary(site => site.Site);
        SiteResult[] sites = Threads.Map(
            [.. scenario.Sites.Index()], threads,
            site => AtSite(scenario, site.Item, open.GetValueOrDefault(site.Index)), default);
        UnservableTrips[] unservable = Unservable(model);
        double spillHours = parts.Sum(part => part.SpillDelayHours);
        DailyCost peaks = new() { Operation = sites.Select((site, index) => site.PeakKw * perPeakKw[index]).Sum() };
        Result result = new()
        {
            Plan = PlanRows.Write(scenario, plan),
            CostPerDay = parts.Aggregate(
                equipmentCost.Plus(peaks).Plus(costs.OfTrips(model.Trips.Through)),
                (sum, part) => sum.Plus(costs.InPart(part))),
            Trips = new TripCounts
            {
                Ev = model.Trips.EvTrips,
                Completed = model.Trips.Through.Trips + parts.Sum(part => part.Trips.Completed),
                Failed = parts.Sum(part => part.Trips.Failed),
                Unservable = unservable.Sum(row => row.Trips),
                NeedCharge = model.Trips.NeedCharge,
                SessionsBeyond = model.Beyond is null ? null : parts.Sum(part => part.Trips.SessionsBeyond),
            },
            P95WaitMin = WaitDistribution.Pool(open.Values.SelectMany(site => site.HourlyWaits!).Select(hour => (hour, 1.0)))
                .Percentile(0.95),
            Unservable = unservable,
            Road = new RoadResult { DelayHours = model.Trips.Times.DelayHours + spillHours, SpillDelayHours = spillHours },
            Equilibrium = Convergence(scenario, parts) with { Shortcuts = model.Trips.IsSampled ? true : null },
        };
        return WithSites(result, sites, model);
    }

    /// <summary>Adds the sites of either engine to a result, with their sums and the limits on service that they break.</summary>
    public static Result WithSites(Result result, SiteResult[] sites, PreparedDay model)
    {
        Violation[] violations = [.. new LimitCheck(model).OnService(sites, result.Trips)];
        (double[] each, double[] sessions) = ([.. sites.Select(_ => 1.0)], [.. sites.Select(site => site.Sessions)]);
        IEnumerable<(ResultFigure, object?)> overSites =
            from whole in ResultFigure.Of<Result>()
            join atSite in ResultFigure.Of<SiteResult>() on whole.Key equals atSite.Key
            where whole.Declared.Average is DayAverage.ByDays or DayAverage.BySessions
            select (whole, (object?)FigureAverage.Of(whole, [.. sites.Select(atSite.In)], each, sessions));
        result = ResultFigure.With(result, overSites);
        return result with { Feasible = violations.Length == 0, Violations = violations, Sites = sites };
    }

    /// <summary>How a fluid queue serves its drivers.</summary>
    public static SiteResult Service(string id, SiteTotals totals, WaitDistribution[] hours, WaitLimit? limit)
    {
        double[] Over(double minutes) => Array.ConvertAll(hours, hour => hour.ShareOver(minutes));
        double[] over15 = Over(15);
        double[]? overLimit = limit is null ? null : limit.Minutes == 15 ? over15 : Over(limit.Minutes);
        return new SiteResult
        {
            Id = id,
            Sessions = totals.Sessions,
            TurnedAway = totals.TurnedAway,
            PeakTurnedAwayShare = totals.PeakFull,
            MeanWaitMin = FigureAverage.Per(totals.WaitedMin, totals.Sessions),
            P95WaitMin = WaitDistribution.Pool(hours.Select(hour => (hour, 1.0))).Percentile(0.95),
            Over15MinShare = WaitDistribution.Mean(hours, over15),
            OverLimitShare = overLimit is null ? null : WaitDistribution.Mean(hours, overLimit),
            HourlyArrivals = totals.HourlyArrivals,
            HourlySessions = totals.HourlySessions,
            HourlyGridKwh = Day.Resample(totals.GridKwh, Day.Hours),
            ShareOver = (hour, minutes) =>
                hour is int h ? hours[h].ShareOver(minutes) : WaitDistribution.ShareOver(hours, minutes),
            HourlyWaitMin = [.. totals.HourlyWaitedMin.Zip(totals.HourlySessions, FigureAverage.Per)],
            HourlyP95WaitMin = [.. hours.Select(hour => hour.Percentile(0.95))],
            HourlyOver15MinShare = over15,
            HourlyOverLimitShare = overLimit,
        };
    }

    public static UnservableTrips[] Unservable(PreparedDay model) =>
        [
            .. model.Trips.Trees.SelectMany(tree => tree.Unservable).Concat(model.Trips.Unconnected)
                .GroupBy(row => row with { Trips = 0 }, (same, rows) => same with { Trips = rows.Sum(row => row.Trips) })
                .OrderByDescending(row => row.Trips),
        ];

    private static Convergence Convergence(Scenario scenario, PartOutcome[] parts)
    {
        EquilibriumGap all = parts.Aggregate(new EquilibriumGap(0, 0, 0, true), (sum, part) => sum.Plus(part.Agreement));
        bool converged = all.Settled && all.Gap <= SolverAccuracy.TargetGap;

        // Drivers who do not anticipate queues have no equilibrium to miss, once the day's arithmetic has settled.
        double gap = converged && scenario.Drivers.Information != Information.Expected ? 0 : all.Gap;
        return new Convergence { Gap = gap, Iterations = all.Iterations, Converged = converged };
    }

    private static SiteResult AtSite(Scenario scenario, Site site, SiteOutcome? outcome)
    {
        if (outcome is null)
        {
            WaitDistribution[] nobody = [.. Enumerable.Repeat(WaitDistribution.Nobody, Day.Hours)];
            return Service(site.Id, SiteTotals.Unqueued(new double[Day.Hours]), nobody, scenario.Limits.Wait) with
            {
                Revenue = scenario.Prices.Count > 0 ? 0 : null,
                DroveOn = scenario.Drivers.DriveOnShare > 0 ? 0 : null,
            };
        }

        SiteTotals totals = outcome.Totals;
        return Service(site.Id, totals, outcome.HourlyWaits!, scenario.Limits.Wait) with
        {
            EnergyKwh = outcome.EnergyKwh,
            MobileKwh = totals.MobileKwh,
            PeakKw = totals.PeakKw,
            MobileHours = totals.MobileHours,
            CallOuts = totals.CallOuts,
            Revenue = scenario.Prices.Count > 0 ? outcome.Revenue : null,
            DroveOn = scenario.Drivers.DriveOnShare > 0 ? totals.DroveOn : null,
            HourlyMobileWorking = outcome.Equipment.Mobile > 0 ? totals.HourlyMobile : null,
        };
    }
}
