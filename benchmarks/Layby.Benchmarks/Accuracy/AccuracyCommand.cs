using System.CommandLine;

namespace Layby.Benchmarks;

/// <summary>accuracy: the fluid model against reference answers, and against the simulation.</summary>
internal static class AccuracyCommand
{
    public static Command Create()
    {
        Argument<string[]> scenarios = new("SCENARIO") { Description = "More scenarios on which to compare the engines." };
        Option<int> seed = new("--seed") { Description = "Picks the random sites and corridors.", DefaultValueFactory = _ => 1 };
        Option<int> sites = new("--sites") { Description = "How many random sites.", DefaultValueFactory = _ => 200 };
        Option<int> corridors = new("--corridors") { Description = "How many random corridors.", DefaultValueFactory = _ => 10 };
        Option<string> feature =
            new("--feature") { Description = "Print only the equipment rows whose names match this pattern." };
        Command command = new("accuracy", "Measure the fluid model's errors.") { scenarios, seed, sites, corridors, feature };
        command.SetAction(line =>
        {
            if (line.GetValue(feature) is null)
            {
                SiteAccuracy.Run(line.GetValue(seed), line.GetValue(sites));
                CorridorAccuracy.Run(line.GetValue(seed), line.GetValue(corridors), line.GetValue(scenarios) ?? []);
            }

            CorridorAccuracy.RunFeatures(line.GetValue(seed), line.GetValue(corridors), line.GetValue(feature) ?? "");
        });
        return command;
    }
}
