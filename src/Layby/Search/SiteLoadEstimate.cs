using Layby.Domain.Plans;
using Layby.Evaluation.Costs;
using Layby.Evaluation.LimitChecks;
using Layby.Fluid.Equilibrium;
using Layby.Numerics;

namespace Layby.Search;

/// <summary>
/// A cheap estimate of a choice of open sites. Drivers are sent through once, with no queues, and a site with a peak
/// load of a erlangs is given a + β√a units: square-root staffing, by which one large pool beats two small ones.
/// </summary>
internal sealed class SiteLoadEstimate(SearchRun run)
{
    /// <summary>β, learnt from plans that were sized by the search.</summary>
    private double _margin = 1;

    public void Learn(Allocation plan)
    {
        double[] erlangs = Loads([plan])[0].Erlangs;
        int[] free = [.. Enumerable.Range(0, plan.Sites).Where(site => plan.Units(site) > run.Scenario.Sites[site].Existing)];
        double roots = free.Sum(site => Math.Sqrt(erlangs[site]));
        _margin = roots > 0 ? Math.Clamp(free.Sum(site => plan.Units(site) - erlangs[site]) / roots, -1, 4) : _margin;
    }

    /// <summary>Sizes the open sites of each plan, and scores the result.</summary>
    public (Allocation Plan, double Score)[] Sized(IReadOnlyList<Allocation> plans, Objective objective) =>
        [.. Loads(plans).Select((load, i) => Size(plans[i], load, objective))];

    private (Allocation, double) Size(Allocation plan, Load load, Objective objective)
    {
        double score = objective.Score(load.Cost, 0, load.Shortfall);
        var designs = new SiteDesign[plan.Sites];
        for (int site = 0; site < plan.Sites; site++)
        {
            double erlangs = load.Erlangs[site];
            double wanted = plan.Units(site) > 0
                ? Math.Max(run.Limits.Spacing.LeastFixed(site), erlangs + (_margin * Math.Sqrt(erlangs)))
                : 0;
            designs[site] = run.Designs.Filled(site, (int)Math.Round(wanted));

            // The first term undoes the rounding, and the second stands for waiting; load with no room costs much more.
            double unmet = wanted - designs[site].Units;
            score += objective.PerCharger
                * (Math.Clamp(unmet, -0.5, 0.5) + (0.4 * Math.Sqrt(erlangs)) + (4 * Math.Max(0, unmet - 0.5)));
        }

        Allocation sized = new(designs);
        double equipment = objective.Score(run.Costs.MeanPerDay(sized), run.Costs.Investment(sized), run.Limits.Shortfall(sized));
        return (sized, score + equipment);
    }

    private Load[] Loads(IReadOnlyList<Allocation> plans)
    {
        Load[] loads = run.Map(plans, thin: true, (plan, threads) =>
        {
            PartOutcome[] parts = run.Unqueued(plan, Day.Hours, thin: true, threads);
            double[] erlangs = new double[plan.Sites];
            foreach (SiteOutcome site in parts.SelectMany(part => part.Sites).Where(site => site.Totals.Sessions > 0))
            {
                erlangs[site.Site] = Math.Max(
                    erlangs[site.Site], site.Totals.HourlyArrivals.Max() * site.ChargedMin / site.Totals.Sessions / 60);
            }

            (double cost, Shortfall shortfall) = (0, default);
            foreach (IGrouping<int, PartOutcome> ofDay in parts.Index().GroupBy(
                part => run.Year.Parts[part.Index].Day, part => part.Item))
            {
                WeightedDay day = run.Year.Days[ofDay.Key];
                (OperatingCosts costs, LimitCheck limits) = (new(day.Model.Scenario), new(day.Model));
                cost += day.Weight * ofDay.Sum(part => costs.InPart(part).Total);
                shortfall = shortfall.Plus(limits.Shortfall(limits.FailedShare(ofDay.Sum(part => part.Trips.Failed))));
            }

            return new Load(erlangs, cost, shortfall, parts.Sum(part => part.Work));
        });
        run.Work += loads.Sum(load => load.Work);
        run.Cancellation.ThrowIfCancellationRequested();
        return loads;
    }

    private sealed record Load(double[] Erlangs, double Cost, Shortfall Shortfall, double Work);
}
