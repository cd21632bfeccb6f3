using Layby.Domain.Plans;
using Layby.Files;
using Layby.Numerics;
using Layby.Search;
using MathNet.Numerics.Statistics;
using static Layby.Benchmarks.Markdown;

namespace Layby.Benchmarks;

/// <summary>What the shortcuts on a large network change, and how far an estimated margin is from an evaluated one.</summary>
internal static class ShortcutErrors
{
    // A full evaluation of a country takes a second, so only so many steps are evaluated.
    private const int MostSteps = 40;

    // A share of fewer sessions a day says little.
    private const double MinSessions = 20;

    private static readonly double[] TwoPeaks =
        [1, 1, 1, 1, 1, 1, 30, 100, 40, 10, 10, 10, 10, 10, 10, 20, 60, 100, 30, 10, 5, 1, 1, 1];

    public static void Run(string[] paths)
    {
        (string Name, Planner Planner)[] all = [.. paths.Select(path => (Tool.Name(path), Prepared(ScenarioFile.Load(path))))];
        IReadOnlyList<SitePlan>[] plans = [.. all.Select(each => each.Planner.FindPlan().Plan)];
        Table(
            "With the shortcuts, against without", "Scenario", "Case", "Total cost", "Mean wait", "A site's sessions, median",
            "The same, worst");
        foreach (((string name, Planner planner), IReadOnlyList<SitePlan> plan) in all.Zip(plans)
            .Where(each => each.First.Planner.Year.TakesShortcuts))
        {
            (Scenario s, Demand demand) = (planner.Scenario, planner.Scenario.Demand);
            Compare(name, "The plan found", s, plan);
            Compare("", "30 % more EVs", s with { Demand = demand with { EvShare = 1.3 * demand.EvShare } }, plan);
            Demand peaked = demand with { Profile = TwoPeaks, Scale = demand.Scale / 3, EvShare = 2 * demand.EvShare };
            Compare("", "Two sharp peaks, a third fewer EVs", s with { Demand = peaked }, plan);
            Compare("", "Every third site closed", s, [.. plan.Where((_, i) => i % 3 > 0)]);
        }

        Table("An estimated margin's error, in chargers' daily costs", "Scenario", "Steps", "Median", "Worst");
        foreach (((string name, Planner planner), IReadOnlyList<SitePlan> plan) in all.Zip(plans))
        {
            Step[] drawn = Steps(planner, plan, steps => steps.Where(step => step.Estimate is not null).OrderBy(s => s.Draw));
            double[] errors = [.. drawn.Select(step => Math.Abs(step.Estimate!.Value - step.Evaluated))];
            Row(name, $"{errors.Length}", $"{errors.Median():0.00}", $"{errors.DefaultIfEmpty().Max():0.00}");
        }
    }

    /// <summary>In chargers' daily costs, by full evaluations of the steps that the margins rank best.</summary>
    public static double LargestSaving(string path, string planPath)
    {
        Planner planner = Prepared(ScenarioFile.Load(path));
        return -Steps(planner, PlanFile.Load(planPath, planner.Scenario), steps => steps.OrderBy(step => step.Margin))
            .Min(step => step.Evaluated);
    }

    private static Planner Prepared(Scenario scenario) => new(scenario, Hardware.Widest, threads: null);

    private static void Compare(string name, string variation, Scenario scenario, IReadOnlyList<SitePlan> plan)
    {
        Result quick = Prepared(scenario).Evaluate(plan);
        Result full = Prepared(scenario with { Method = scenario.Method with { Shortcuts = false } }).Evaluate(plan);
        double[] sites =
        [
            .. quick.Sites.Zip(full.Sites).Where(site => site.Second.Sessions >= MinSessions)
                .Select(site => Math.Abs((site.First.Sessions / site.Second.Sessions) - 1)),
        ];
        Row(name, variation, Change(quick.CostPerDay.Total / full.CostPerDay.Total), Change(quick.MeanWaitMin / full.MeanWaitMin),
            Percent(sites.Median()), Percent(sites.Max()));
    }

    private static Step[] Steps(Planner planner, IReadOnlyList<SitePlan> rows, Func<IEnumerable<Step>, IEnumerable<Step>> ranked)
    {
        using SearchRun run = new(planner.Year, new SearchOptions(), null, default);
        PlanEvaluator exact = PlanEvaluator.Exact(run, FluidCorrections.None);
        TrialPlan at = exact.Evaluate(PlanRows.Read(run.Scenario, rows));
        IReadOnlyList<SiteMargins> margins = planner.Explain(planner.Evaluate(rows)).Margins!;
        (double charger, Random random) = (Objective.For(run).PerCharger, new(1));
        Step[] steps =
        [
            .. from site in Enumerable.Range(0, at.Plan.Sites)
               from side in new[] { (By: 1, Margin: margins[site].OneMore), (By: -1, Margin: margins[site].OneFewer) }
               where side.Margin is { Breaks: [] }
               let plan = at.Plan.With(site, at.Plan[site].Plus(EquipmentTypes.Fixed, side.By))
               let estimate = exact.Estimates.Of(at, [plan])[0]
               select new Step(plan, side.Margin!.CostPerDay, random.Next(), (estimate?.Cost - at.Cost) / charger),
        ];

        // At the usual gap, the error of a country's equilibrium is a tenth of a charger's cost.
        PlanEvaluator close = new(run, exact.Accuracy with { Gap = 1e-5 }, FluidCorrections.None);
        TrialPlan from = close.Evaluate(at.Plan, at);
        double Loss(Step step) => (close.Evaluate(step.Plan, from).Cost - from.Cost) / charger;
        return [.. ranked(steps).Take(MostSteps).Select(step => step with { Evaluated = Loss(step) })];
    }

    private sealed record Step(Allocation Plan, double Margin, int Draw, double? Estimate)
    {
        public double Evaluated { get; init; }
    }
}
