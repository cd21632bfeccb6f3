using System.CommandLine;
using Layby.Files;

namespace Layby.Cli;

/// <summary>layby evaluate: judges a given plan, whether or not it meets the limits.</summary>
internal static class EvaluateCommand
{
    public static Command Create(Terminal terminal)
    {
        var planFile = Flags.Path("--plan", "FILE", "A table with the columns site, fixed and mobile, or a result.json.");
        planFile.Required = true;
        var folder = Flags.Path("--out", "DIR", "Where to write the results. [default: nowhere]");
        var json = Flags.Json();
        var command = new Command("evaluate", "Judge a given plan, within the limits or not.") { planFile, folder, json };
        var engine = new EngineFlags(command);
        var input = new ScenarioInput(command);

        command.SetAction(line =>
        {
            var (loaded, planner) = input.Open(line, terminal);
            string planPath = line.GetRequiredValue(planFile)!;
            IReadOnlyList<SitePlan> plan = PlanFile.Load(planPath, planner.Scenario);
            using OutputFolder? output =
                line.GetValue(folder) is { } path ? OutputFolder.Reserve(path, loaded.Files, planPath) : null;
            Result result = planner.Evaluate(plan, engine.Read(line, terminal));
            Delivery.Deliver(result, planner.Scenario, output, line.GetValue(json), terminal);
        });
        return command;
    }
}
