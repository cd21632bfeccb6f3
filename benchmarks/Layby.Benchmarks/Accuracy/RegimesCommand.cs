using System.CommandLine;
using System.Text.RegularExpressions;
using Layby.Tests;
using MathNet.Numerics.Statistics;

namespace Layby.Benchmarks;

/// <summary>regimes: the two engines where a single queue with random arrivals fits worst.</summary>
internal static class RegimesCommand
{
    private const double CostBound = 0.05, WaitBound = 0.15;

    public static Command Create()
    {
        Option<int> seed = new("--seed") { Description = "Picks the random corridors.", DefaultValueFactory = _ => 1 };
        Option<int> corridors = new("--corridors") { Description = "How many in each regime.", DefaultValueFactory = _ => 40 };
        Option<int> trips = new("--trips") { Description = "Trips to simulate on each.", DefaultValueFactory = _ => 400_000 };
        Option<string> regime = new("--regime") { Description = "Print only the rows whose names match this pattern." };
        Command command = new("regimes", "Measure the fluid model's errors in its hardest cases.")
        {
            seed, corridors, trips, regime,
        };
        command.SetAction(line =>
            Run(line.GetValue(seed), line.GetValue(corridors), line.GetValue(trips), line.GetValue(regime) ?? ""));
        return command;
    }

    private static void Run(int seed, int count, int trips, string pattern)
    {
        Markdown.Table(
            "Hard regimes", "Regime", "Cost, median", "Cost, worst", "Mean wait, median", "Mean wait, worst", "Within bounds");
        foreach ((string name, var make) in RegimeCases.Named.Where(row => count > 0 && Regex.IsMatch(row.Name, pattern)))
        {
            EnginePair[] pairs =
            [
                .. from i in Enumerable.Range(1000 * seed, count)
                   let made = make(i)
                   let planner = new Planner(made.Scenario)
                   select EnginePair.Of(planner, planner.Evaluate(made.Plan), i, trips),
            ];
            double[] cost = [.. pairs.Select(pair => pair.CostError)], wait = [.. pairs.Select(pair => pair.WaitError)];
            int within = pairs.Count(pair => Math.Abs(pair.CostError) <= CostBound && Math.Abs(pair.WaitError) <= WaitBound);
            Markdown.Row(name, Median(cost), Worst(cost), Median(wait), Worst(wait), $"{within} of {count}");
        }
    }

    private static string Median(double[] errors) => Markdown.Percent(errors.Select(Math.Abs).Median());

    private static string Worst(double[] errors) => $"{100 * errors.MaxBy(Math.Abs):+0.0;-0.0} %";
}
