using System.Collections.Concurrent;
using System.CommandLine;
using MathNet.Numerics.Statistics;

namespace Layby.Benchmarks;

/// <summary>soundness: whether the plans that Layby confirms hold up in a long simulation that the search never saw.</summary>
internal static class SoundnessCommand
{
    public static Command Create()
    {
        Option<int> seed = new("--seed") { Description = "Picks the random scenarios.", DefaultValueFactory = _ => 1 };
        Option<int> count = new("--scenarios") { Description = "How many.", DefaultValueFactory = _ => 200 };
        Command command = new("soundness", "Plan random scenarios, and test the verdicts by longer simulations.") { seed, count };
        command.SetAction(line =>
        {
            // A few scenarios take far longer than the rest, so they are handed out one at a time.
            IEnumerable<int> seeds = Enumerable.Range(1000 * line.GetValue(seed), line.GetValue(count));
            Report([.. Partitioner.Create(seeds, EnumerablePartitionerOptions.NoBuffering).AsParallel().Select(Logged)]);
        });
        return command;
    }

    private static AuditedPlan Logged(int seed)
    {
        AuditedPlan plan = new(seed);
        Console.Error.WriteLine(plan);
        return plan;
    }

    private static void Report(AuditedPlan[] all)
    {
        static void Share(string measure, AuditedPlan[] plans, Func<AuditedPlan, bool> holds) => Markdown.Row(
            measure, $"{plans.Count(holds)} of {plans.Length} ({Markdown.Percent((double)plans.Count(holds) / plans.Length)})");

        AuditedPlan[] solvable = Array.FindAll(all, plan => plan.SoundPlanExists);
        AuditedPlan[] confirmed = Array.FindAll(all, plan => plan.Confirmed);
        double[] overNeighbour = Array.ConvertAll(confirmed, plan => plan.OverNeighbour);
        Markdown.Table("Verdicts", "Measure", "Result");
        Share("Scenarios in which a limit binds, or cannot be met", all, plan => plan.Binds);
        Share("Scenarios that have a sound plan, and get a confirmed one", solvable, plan => plan.Confirmed);
        Share("Confirmed plans that took more than one simulation", confirmed, plan => plan.Replays > 1);
        Share("Confirmed plans that clearly break a limit in the long simulation", confirmed, plan => plan.Audit.ClearlyBreaks);
        Share("Confirmed plans whose cost differs from it by over 5 %", confirmed, plan => plan.Audit.CostDiffers);
        Markdown.Row("Cost above the cheapest sound neighbour's, median", Markdown.Percent(overNeighbour.Median()));
        Markdown.Row("The same, 95th percentile", Markdown.Percent(overNeighbour.Percentile(95)));
    }
}
