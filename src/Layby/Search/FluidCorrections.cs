using Layby.Domain.Plans;
using Layby.Evaluation.LimitChecks;
using Layby.Evaluation.Verdicts;
using Layby.Fluid.Equilibrium;
using Layby.Fluid.Queues;

namespace Layby.Search;

/// <summary>One figure of a simulated plan, from both engines.</summary>
internal readonly record struct Correction(double Fluid, double Simulated)
{
    /// <summary>The fluid model's error in a like plan: it shrinks along with the figure, but is not taken to grow.</summary>
    public double ErrorAt(double fluid) => (Simulated - Fluid) * (fluid < Fluid ? fluid / Fluid : 1);
}

/// <summary>What a simulation measured at one site on one day type.</summary>
/// <param name="Day">The day type.</param>
/// <param name="Site">The site.</param>
/// <param name="Quantities">Its equipment in that simulation, by <see cref="EquipmentType.Index"/>.</param>
/// <param name="Cost">The cost of its queue, with its share of the errors in all other costs.</param>
/// <param name="TurnedAway">Its peak share turned away.</param>
/// <param name="OverLimit">Its share who wait too long.</param>
internal sealed record SiteCorrection(
    int Day, int Site, IReadOnlyList<double> Quantities, Correction Cost, Correction TurnedAway, Correction OverLimit);

/// <summary>What a simulation measured of the share of trips that fail on one day type.</summary>
internal sealed record FailureCorrection(int Day, Correction Share);

/// <summary>
/// The fluid model's errors, as simulations have measured them. They steer a search, and never enter a result. A site takes those
/// of the simulations in which its equipment was most alike.
/// Limits are only ever tightened, since a plan must meet them in both engines.
/// </summary>
internal sealed record FluidCorrections(IReadOnlyList<SiteCorrection> Sites, IReadOnlyList<FailureCorrection> Failures)
{
    // How much more a plan may cost in return for a cost that the simulation confirms.
    private const double UnconfirmedShare = 0.05;

    private readonly ILookup<(int Day, int Site), SiteCorrection> _bySite = Sites.ToLookup(site => (site.Day, site.Site));

    public static FluidCorrections None { get; } = new([], []);

    public static FluidCorrections Of(SimulationCheck simulation)
    {
        // A figure that was over its limit is taken to be a little higher still, or the next plan would be just as close.
        static double Cautious(LimitFigure seen) => seen.Value + (seen.IsOver ? seen.Interval?.Margin / 2 ?? 0 : 0);

        Dictionary<(int Day, int? Site, ServiceLimits), Correction> limits = simulation.Limits.ToDictionary(
            pair => (pair.Day, pair.Simulated.Site, pair.Simulated.Limit),
            pair => new Correction(pair.Fluid.Value, Cautious(pair.Simulated)));
        return new FluidCorrections(
            [
                .. from day in Enumerable.Range(0, simulation.Days.Length)
                   let plan = simulation.Solved.Days[day].Plan
                   let rates = simulation.Solved.Year.Scenario.Costs
                   from cost in Costs(rates, simulation.Solved.FluidDays[day], simulation.Days[day]).Index()
                   let site = cost.Index
                   where plan.Units(site) > 0
                   select new SiteCorrection(
                       day, site, plan[site].Quantities, cost.Item,
                       limits.GetValueOrDefault((day, site, ServiceLimits.TurnedAway)),
                       limits.GetValueOrDefault((day, site, ServiceLimits.Wait))),
            ],
            [.. from limit in limits where limit.Key.Site is null select new FailureCorrection(limit.Key.Day, limit.Value)]);
    }

    /// <summary>What a plan counts as costing if the simulation does not confirm it.</summary>
    public static double Unconfirmed(double cost) => cost + (UnconfirmedShare * Math.Abs(cost));

    /// <summary>A plan's cost with its error, and more where that error would keep it from being confirmed.</summary>
    public static double Corrected(double cost, double error) =>
        Math.Abs(error) > EngineComparison.CostShare * Math.Abs(cost + error) ? Unconfirmed(cost + error) : cost + error;

    public FluidCorrections Plus(FluidCorrections later) => new([.. Sites, .. later.Sites], [.. Failures, .. later.Failures]);

    public FluidCorrections OfLimitsAlone() => new([.. Sites.Select(site => site with { Cost = default })], Failures);

    public double FailedShare(int day, double fluid) =>
        Raised(Failures.Where(failure => failure.Day == day).Select(failure => failure.Share), fluid);

    /// <summary>The error in a site's cost under that day's plan, and the corrected figures that limits bound.</summary>
    public (double CostError, SiteService Service) At(
        int day, Allocation plan, SiteOutcome site, SiteService fluid, Scenario scenario)
    {
        // Two steps of supporting equipment count for one unit.
        double Distance(SiteCorrection known) => EquipmentTypes.All.Sum(type =>
            Math.Abs(known.Quantities[type.Index] - plan[site.Site][type]) / (type.ServesCars ? 1 : 2 * type.Step(scenario)));
        if (_bySite[(day, site.Site)].GroupBy(Distance).MinBy(alike => alike.Key) is not { } nearest)
        {
            return (0, fluid);
        }

        SiteTotals totals = site.Totals;
        return (
            nearest.Last().Cost.ErrorAt(QueueCost(scenario.Costs, totals.WaitedMin, totals.TurnedAway)),
            new SiteService(
                Raised(nearest.Select(known => known.TurnedAway), fluid.TurnedAway),
                Raised(nearest.Select(known => known.OverLimit), fluid.OverLimit)));
    }

    private static double Raised(IEnumerable<Correction> known, double fluid) =>
        fluid + known.Select(correction => correction.ErrorAt(fluid)).Append(0).Max();

    private static double QueueCost(CostRates rates, double waitedMin, double turnedAway) =>
        (rates.TimePerHour * waitedMin / 60) + (rates.PerRefusal * turnedAway);

    /// <summary>What the queues do not explain, such as failed trips, is shared among the sites as their errors are.</summary>
    private static Correction[] Costs(CostRates rates, Result fluid, Result simulation)
    {
        double Cost(SiteResult site) => QueueCost(rates, site.Sessions * site.MeanWaitMin, site.TurnedAway);
        static double Weight(Correction site) => Math.Abs(site.Simulated - site.Fluid);

        Correction[] sites =
            [.. fluid.Sites.Zip(simulation.Sites, (expected, seen) => new Correction(Cost(expected), Cost(seen)))];
        double rest = simulation.CostPerDay.Total - fluid.CostPerDay.Total - sites.Sum(site => site.Simulated - site.Fluid);
        double weights = sites.Sum(Weight);
        double Share(Correction site) => weights > 0 ? rest * Weight(site) / weights : 0;
        return [.. sites.Select(site => site with { Simulated = site.Simulated + Share(site) })];
    }
}
