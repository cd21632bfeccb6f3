using System.CommandLine;
using MathNet.Numerics.Statistics;

namespace Layby.Benchmarks;

/// <summary>soundness: whether the plans that Layby confirms hold up in a long replay that the search never saw.</summary>
internal static class SoundnessCommand
{
    public static Command Create()
    {
        Option<int> seed = new("--seed") { Description = "Picks the random scenarios.", DefaultValueFactory = _ => 1 };
        Option<int> count = new("--scenarios") { Description = "How many.", DefaultValueFactory = _ => 200 };
        Command command = new("soundness", "Plan random scenarios, and test the verdicts by longer replays.") { seed, count };
        command.SetAction(line => Report(
            [.. Enumerable.Range(1000 * line.GetValue(seed), line.GetValue(count)).Select(Logged)]));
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
        AuditedPlan[] sound = [.. all.Where(plan => plan.Confirmed)];
        static string Among(IEnumerable<AuditedPlan> plans, Func<AuditedPlan, bool> holds) =>
            $"{plans.Count(holds)} of {plans.Count()} ({Markdown.Percent(plans.Average(plan => holds(plan) ? 1.0 : 0))})";

        Markdown.Table("Verdicts", "Measure", "Result");
        Markdown.Row("Scenarios in which a limit binds, or cannot be met", Among(all, plan => plan.Binds));
        Markdown.Row("Scenarios that have a sound plan, and get a confirmed one", Among(all.Where(plan => plan.SoundPlanExists), plan => plan.Confirmed));
        Markdown.Row("Confirmed plans that took more than one replay", Among(sound, plan => plan.Replays > 1));
        Markdown.Row("Confirmed plans that clearly break a limit in the long replay", Among(sound, plan => plan.Audit.ClearlyBreaks));
        Markdown.Row("Confirmed plans whose cost differs from it by over 5 %", Among(sound, plan => plan.Audit.CostDiffers));
        Markdown.Row("Cost above the cheapest sound neighbour's, median", Markdown.Percent(sound.Select(plan => plan.OverNeighbour).Median()));
        Markdown.Row("The same, 95th percentile", Markdown.Percent(sound.Select(plan => plan.OverNeighbour).Percentile(95)));
    }
}
