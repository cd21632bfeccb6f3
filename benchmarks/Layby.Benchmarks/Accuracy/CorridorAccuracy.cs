using System.Text.RegularExpressions;
using Layby.Files;
using Layby.Tests;
using MathNet.Numerics.Statistics;

namespace Layby.Benchmarks;

/// <summary>The two engines on whole corridors.</summary>
internal static class CorridorAccuracy
{
    public static void Run(int seed, int count, string[] more)
    {
        Markdown.Table(
            "Scenarios", "Scenario", "Plan", "Total cost, fluid against events", "Mean wait, fluid", "Mean wait, events");
        foreach (string path in Directory.GetDirectories(Path.Combine(AppContext.BaseDirectory, "examples")).Order().Concat(more))
        {
            Planner planner = new(ScenarioFile.Load(path));
            Result best = planner.FindPlan();
            foreach ((string name, Result fluid) in new[] { ("auto", best), ("proportional", best.Baseline!) })
            {
                EnginePair pair = EnginePair.Of(planner, fluid, seed, cars: 2e6);
                Interval wait = pair.Events.Intervals!["mean_wait_min"];
                Markdown.Row(
                    Tool.Name(path), name, $"{100 * pair.CostError:+0.0;-0.0;0.0} %",
                    $"{fluid.MeanWaitMin:0.00}", $"{pair.Events.MeanWaitMin:0.00} ± {wait.High - pair.Events.MeanWaitMin:0.00}");
            }
        }

        Markdown.Table(
            "Random corridors", "Corridors", "Stops a trip", "Cost, median", "Cost, worst", "Mean wait, median",
            "Mean wait, worst", "Within bounds");
        MobileUnit unit = new() { Kw = 160, Price = 700_000, LifeYears = 5, UpkeepPerDay = 200, CostPerKm = 3, Trigger = 2 };
        Row("Sized to 80 % at the peak", seed, count, s => s);
        Row("Sized to 100 %", seed, count, s => s, load: 1);
        Row("Sized to 130 %", seed, count, s => s, load: 1.3);
        Row("100 %, a third mobile, trigger 2", seed, count, s => s with { Mobile = unit }, load: 1);
        Row("100 %, `spill`", seed, count, s => s with { Drivers = new() { WhenFull = WhenFull.Spill } }, load: 1);
        Row("100 %, `none`", seed, count, s => s with { Drivers = new() { Information = Information.None } }, load: 1);
        Row("100 %, `live`", seed, count, s => s with { Drivers = new() { Information = Information.Live } }, load: 1);
    }

    public static void RunFeatures(int seed, int count, string pattern)
    {
        Markdown.Table(
            "Equipment and day types", "Feature", "Cost, median", "Cost, worst", "Mean wait, median", "Mean wait, worst",
            "Within 5 % on cost");
        foreach ((string name, Feature features) in FeatureCases.Named.Where(
            row => count > 0 && Regex.IsMatch(row.Name, pattern)))
        {
            EnginePair[] pairs =
            [
                .. from i in Enumerable.Range(1000 * seed, count)
                   let made = FeatureCases.Make(features, i)
                   let planner = new Planner(made.Scenario)
                   select EnginePair.Of(planner, planner.Evaluate(made.Plan), i, cars: 1e5),
            ];
            double[] cost = [.. pairs.Select(pair => Math.Abs(pair.CostError))];
            double[] wait = [.. pairs.Select(pair => Math.Abs(pair.WaitError))];
            Markdown.Row(
                name, Markdown.Percent(cost.Median()), $"{100 * pairs.MaxBy(p => Math.Abs(p.CostError))!.CostError:+0.0;-0.0} %",
                Markdown.Percent(wait.Median()), Markdown.Percent(wait.Max()),
                $"{cost.Count(error => error <= 0.05)} of {count}");
        }
    }

    private static void Row(string name, int seed, int count, Func<Scenario, Scenario> vary, double load = 0.8)
    {
        EnginePair[] pairs = [.. Enumerable.Range(1000 * seed, count).Select(i => Random(i, vary, load))];
        if (pairs.Length > 0)
        {
            double[] cost = [.. pairs.Select(pair => Math.Abs(pair.CostError))];
            double[] wait = [.. pairs.Select(pair => Math.Abs(pair.WaitError))];
            Markdown.Row(
                name, $"{pairs.Average(pair => pair.Fluid.Sessions / pair.Fluid.Trips.NeedCharge):0.0}",
                Markdown.Percent(cost.Median()),
                Markdown.Percent(cost.Max()), Markdown.Percent(wait.Median()), Markdown.Percent(wait.Max()),
                $"{cost.Zip(wait).Count(error => error.First <= 0.03 && error.Second <= 0.1)} of {count}");
        }
    }

    private static EnginePair Random(int seed, Func<Scenario, Scenario> vary, double load)
    {
        int sites = 6 + (seed % 7);
        Scenario scenario = vary(RandomScenario.Corridor(seed, sites, km: 90 * sites, evTrips: 300 + (400 * (seed % 5))));
        IReadOnlyList<SitePlan> plan =
            new Planner(scenario with { Drivers = new() }).FindPlan(new SearchOptions { Solver = Solver.Proportional }).Plan;
        int[] units = [.. plan.Select(site => (int)Math.Ceiling(site.Fixed * scenario.Method.BaselineUtilisation / load))];
        int[] mobile = [.. units.Select(all => scenario.Mobile is null ? 0 : all / 3)];
        plan = [.. plan.Select((site, i) => new SitePlan(site.Site, units[i] - mobile[i], mobile[i]))];
        Planner planner = new(scenario);
        return EnginePair.Of(planner, planner.Evaluate(plan), seed, cars: 4e5);
    }
}
