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
        LimitCheck limits = new(scenario, ledger);
        Dictionary<int, SiteOutcome> open = parts.SelectMany(part => part.Sites).ToDictionary(site => site.Site);
        SiteResult[] sites = [.. scenario.Sites.Select((site, index) => AtSite(scenario, site, plan[index], open.GetValueOrDefault(index)))];
        Violation[] violations = [.. limits.OnEquipment(plan), .. limits.OnService(parts, model.Day.NeedCharge)];
        UnservableTrips[] unservable = Unservable(model);
        double sessions = sites.Sum(site => site.Sessions), spillHours = parts.Sum(part => part.SpillDelayHours);
        return new Result
        {
            Plan = [.. scenario.Sites.Select((site, index) => new SitePlan(site.Id, plan[index].Fixed, plan[index].Mobile))],
            Feasible = violations.Length == 0,
            Violations = violations,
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
            Sessions = sessions,
            TurnedAway = sites.Sum(site => site.TurnedAway),
            MeanWaitMin = Per(sites.Sum(site => site.Sessions * site.MeanWaitMin), sessions),
            Over15MinShare = Per(sites.Sum(site => site.Sessions * site.Over15MinShare), sessions),
            Sites = sites,
            Unservable = unservable,
            Road = new RoadResult { DelayHours = model.Day.Times.DelayHours + spillHours, SpillDelayHours = spillHours },
            Equilibrium = Convergence(scenario, parts),
        };
    }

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
            return new SiteResult { Id = site.Id, HourlyArrivals = new double[Day.Hours], HourlyWaitMin = new double[Day.Hours] };
        }

        SiteTally tally = outcome.Tally;
        double kwPerCar = Math.Min(scenario.Fixed.Kw, Per(60 * outcome.EnergyKwh, outcome.ChargedMin));
        return new SiteResult
        {
            Id = site.Id,
            Sessions = tally.Sessions,
            TurnedAway = tally.TurnedAway,
            PeakTurnedAwayShare = tally.PeakFull,
            MeanWaitMin = Per(tally.WaitedMin, tally.Sessions),
            Over15MinShare = WaitDistribution.Pool(outcome.HourlyWaits!.Select(hour => (hour, 1.0))).ShareOver(15),
            EnergyKwh = outcome.EnergyKwh,
            MobileKwh = outcome.EnergyKwh * tally.MobileShare,
            PeakKw = Math.Clamp(tally.FixedBusy.Max(), 0, units.Fixed) * kwPerCar,
            MobileHours = tally.MobileHours,
            CallOuts = tally.CallOuts,
            HourlyArrivals = tally.HourlyArrivals,
            HourlyWaitMin = [.. tally.HourlyWaitedMin.Zip(tally.HourlySessions, Per)],
        };
    }
}
