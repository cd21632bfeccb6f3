using System.Diagnostics;
using Layby.Files;
using Layby.Tests;
using static Layby.Benchmarks.Markdown;

namespace Layby.Benchmarks;

/// <summary>The auto solver against every plan, against itself, and against SPSA.</summary>
internal static class SearchQuality
{
    public static void AgainstExhaustive()
    {
        (Result Auto, Result All)[] runs =
        [
            .. Enumerable.Range(1, 30).Select(seed => new Planner(RandomScenario.Small(seed)))
                .Select(planner => (planner.FindPlan(), planner.FindPlan(new SearchOptions { Solver = Solver.Exhaustive }))),
        ];
        double[] excess = [.. runs.Select(run => (run.Auto.CostPerDay.Total / run.All.CostPerDay.Total) - 1)];
        Table("Auto against exhaustive", "Corridors", "Same cost", "Worst difference", "Plans tried by auto, mean",
            "By exhaustive");
        Row(
            $"{runs.Length}", $"{excess.Count(share => Math.Abs(share) < 1e-9)}", $"{100 * excess.MaxBy(Math.Abs):0.000} %",
            $"{runs.Average(run => run.Auto.Search!.Evaluations):N0}", $"{runs.Average(run => run.All.Search!.Evaluations):N0}");
    }

    public static void AcrossSeeds(int corridors)
    {
        Table(
            "Five seeds, and a run with 20 times the effort", "Sites", "Case", "Plans a seed", "Spread",
            "Worst over the long run", "Its plans");
        for (int i = 0; i < corridors; i++)
        {
            int sites = corridors == 1 ? 16 : 16 + (16 * i / (corridors - 1));
            Scenario free = RandomScenario.Corridor(100 + i, sites, km: 200 + (8 * sites), evTrips: 100 * sites, interchanges: 6);
            double rule = new Planner(free).FindPlan(new SearchOptions { Solver = Solver.Proportional }).Investment;
            (string name, Limits limits) = (i % 3) switch
            {
                0 => ("a budget of 80 % of the baseline's", new Limits { Budget = 0.8 * rule }),
                1 => ("2 % turned away", new Limits { TurnedAway = 0.02 }),
                _ => ("no limits", new Limits()),
            };
            Seeds(free with { Limits = limits }, name);
        }

        Seeds(
            ScenarioFile.Load(Tool.Example("holiday"), ["mobile.rent_per_day=1500", "demand.day_cv=0"]),
            "`holiday`, with a rent of 1,500 and days alike");
    }

    /// <summary>Auto is stopped by a time limit, so the costs compared are those of plans that it really returns.</summary>
    public static void AgainstSpsa(Scenario scenario)
    {
        Planner planner = new(scenario);
        planner.FindPlan(new SearchOptions { TimeLimit = TimeSpan.FromSeconds(2) });
        Table("Auto against 1,000 iterations of SPSA", "Solver", "Seconds", "Total cost", "Against SPSA", "Within the limits");
        Stopwatch clock = Stopwatch.StartNew();
        LastReport searched = new(clock);
        Result spsa = planner.FindPlan(new SearchOptions { Solver = Solver.Spsa }, searched);
        void Show(string name, Result result, double seconds) => Row(
            name, $"{seconds:0.0}", $"{result.CostPerDay.Total:N0}",
            $"{100 * ((result.CostPerDay.Total / spsa.CostPerDay.Total) - 1):+0.00;-0.00;0} %",
            result.Feasible ? "yes" : "no");
        Show("spsa", spsa, searched.Seconds);
        foreach ((string name, double times) in new[] { ("a fifth of its time", 0.2), ("twice its time", 2) })
        {
            // The limit leaves a tenth for the closing evaluation.
            SearchOptions limited = new() { TimeLimit = TimeSpan.FromSeconds(0.9 * times * searched.Seconds) };
            (Result auto, double seconds) = Timing.Once(() => planner.FindPlan(limited));
            Show($"auto, in {name}", auto, seconds);
        }
    }

    private static void Seeds(Scenario scenario, string name)
    {
        Planner planner = new(scenario);
        Result[] runs = [.. Enumerable.Range(1, 5).Select(seed => planner.FindPlan(new SearchOptions { Seed = seed }))];
        double[] costs = [.. runs.Select(run => run.CostPerDay.Total)];
        Result longRun = planner.FindPlan(new SearchOptions { Seed = 6, Effort = 20 });
        Row(
            $"{scenario.Sites.Count}", name, $"{runs.Average(run => run.Search!.Evaluations):N0}",
            $"{100 * ((costs.Max() / costs.Min()) - 1):0.00} %",
            $"{100 * ((costs.Max() / longRun.CostPerDay.Total) - 1):0.00} %", $"{longRun.Search!.Evaluations:N0}");
    }

    /// <summary>When the search itself ended, before the work of explaining its plan.</summary>
    private sealed class LastReport(Stopwatch clock) : IProgress<SearchProgress>
    {
        public double Seconds { get; private set; }

        public void Report(SearchProgress value) => Seconds = clock.Elapsed.TotalSeconds;
    }
}
