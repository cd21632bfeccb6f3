using Layby.Domain.Plans;
using Layby.Evaluation.Costs;
using Layby.Evaluation.LimitChecks;
using Layby.Fluid.Drivers;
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
    private double[][]? _peakShares;

    /// <summary>The same estimate, for a branch of the run.</summary>
    public SiteLoadEstimate On(SearchRun branch) => new(branch) { _margin = _margin, _peakShares = _peakShares };

    public void Learn(Allocation plan)
    {
        double[] erlangs = WithLoads([plan], (_, load) => load.Erlangs)[0];
        int[] free = [.. Enumerable.Range(0, plan.Sites).Where(site => plan.Units(site) > run.Scenario.Sites[site].Existing)];
        double roots = free.Sum(site => Math.Sqrt(erlangs[site]));
        _margin = roots > 0 ? Math.Clamp(free.Sum(site => plan.Units(site) - erlangs[site]) / roots, -1, 4) : _margin;
    }

    /// <summary>Sizes the open sites of each plan, and scores the result.</summary>
    public (Allocation Plan, double Score)[] Sized(IReadOnlyList<Allocation> plans, Objective objective) =>
        WithLoads(plans, (plan, load) => Size(plan, load, objective));

    /// <summary>
    /// Opens the closed ones of some sites and closes the open ones. Others gain or lose the units that the estimate says, since
    /// its changes are better than its levels.
    /// </summary>
    /// <param name="plan">The plan.</param>
    /// <param name="toggled">The sites to open or close.</param>
    /// <param name="resized">Those that get the estimate's own size.</param>
    /// <param name="objective">The goal.</param>
    public Allocation Toggled(Allocation plan, IEnumerable<int> toggled, int[] resized, Objective objective)
    {
        (Allocation Plan, double Score)[] sized = Sized([plan, toggled.Aggregate(plan, run.Moves.Toggled)], objective);
        Allocation Changed(Allocation next, int site) => resized.Contains(site)
            ? next.With(site, next[site].WithUnitsOf(sized[1].Plan[site]))
            : run.Moves.Grown(next, site, Math.Max(1 - plan.Units(site), sized[1].Plan.Units(site) - sized[0].Plan.Units(site)));
        return run.Moves.Sites.Where(site => resized.Contains(site) || sized[1].Plan.Units(site) != sized[0].Plan.Units(site))
            .Aggregate(plan, Changed);
    }

    private (Allocation, double) Size(Allocation plan, Load load, Objective objective)
    {
        double score = objective.Score(load.Cost, 0, load.Shortfall);
        var designs = new SiteDesign[plan.Sites];
        for (int site = 0; site < plan.Sites; site++)
        {
            double erlangs = load.Erlangs[site];
            double wanted = plan.Units(site) > 0
                ? Math.Max(Math.Max(1, run.Limits.Spacing.LeastFixed(site)), erlangs + (_margin * Math.Sqrt(erlangs)))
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

    private TResult[] WithLoads<TResult>(IReadOnlyList<Allocation> plans, Func<Allocation, Load, TResult> use)
    {
        _peakShares ??= [.. run.Year.Days.Select((_, day) => PeakShares(day))];
        TResult[][] results = run.Map([.. plans.Chunk(DailyLoader.PlansAtOnce)], thin: true, (batch, _) =>
        {
            run.Cancellation.ThrowIfCancellationRequested();
            DailyLoad[][] days =
                [.. run.Year.Days.Select((type, day) => type.DaySolver.Daily.Load([.. batch.Select(plan => plan.On(day))]))];
            return batch.Select((plan, i) => use(plan, OverDays([.. days.Select(day => day[i])]))).ToArray();
        });
        run.Work += DailyLoader.PlansAtOnce * results.Length * run.Year.Days.Sum(day => day.DaySolver.Daily.Work);
        return [.. results.SelectMany(batch => batch)];
    }

    private Load OverDays(DailyLoad[] days)
    {
        (double[] erlangs, double cost, Shortfall shortfall) = (new double[run.Scenario.Sites.Count], 0, default);
        foreach ((int day, DailyLoad load) in days.Index())
        {
            WeightedDay type = run.Year.Days[day];
            (OperatingCosts costs, LimitCheck limits) = (new(type.Model.Scenario), new(type.Model));
            double minutes = 0;
            for (int site = 0; site < erlangs.Length; site++)
            {
                erlangs[site] = Math.Max(erlangs[site], _peakShares![day][site] * load.ChargedMin[site] / 60);
                minutes += load.ChargedMin[site] + (load.Sessions[site] * run.Scenario.Sites[site].DetourMin);
            }

            cost += type.Weight * costs.OfTrips(load.Trips with { ExtraMin = load.Trips.ExtraMin + minutes }).Total;
            shortfall = shortfall.Plus(limits.Shortfall(limits.FailedShare(load.Trips.Failed)));
        }

        return new Load(erlangs, cost, shortfall);
    }

    /// <summary>
    /// By site, the share of its cars that come in its busiest hour. It is taken to be the same under any plan.
    /// </summary>
    private double[] PeakShares(int day)
    {
        Allocation all = new([.. run.Scenario.Sites.Select(_ => SiteDesign.Empty.With(EquipmentTypes.Fixed, 1))]);
        WeightedDay type = run.Year.Days[day];
        Dictionary<int, double> shares = type.Model.Parts
            .SelectMany(part => type.DaySolver.Unqueued(part, all, Day.Hours, thin: true, threads: 1).Sites)
            .Where(site => site.Totals.Sessions > 0)
            .ToDictionary(site => site.Site, site => site.Totals.HourlyArrivals.Max() / site.Totals.Sessions);
        double usual = shares.Values.DefaultIfEmpty().Average();
        return [.. run.Scenario.Sites.Select((_, site) => shares.GetValueOrDefault(site, usual))];
    }

    private sealed record Load(double[] Erlangs, double Cost, Shortfall Shortfall);
}
