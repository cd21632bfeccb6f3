using System.CommandLine;
using Layby.Cli.Display;
using Layby.Cli.Lifetime;
using Layby.Cli.Output;

namespace Layby.Cli.Commands;

/// <summary>layby evaluate: evaluates a given plan, whether or not it meets the limits.</summary>
internal static class EvaluateCommand
{
    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        var planFile = Flags.Path("--plan", "FILE", "A table with the columns site, fixed and mobile, or a result.json.");
        planFile.Required = true;
        var folder = Flags.Path("--out", "DIR", "Where to write the results. [default: nowhere]");
        var json = Flags.Json();
        var command = new Command("evaluate", "Calculate the waits and costs of a given plan.") { planFile, folder, json };
        var engine = new EngineFlags(command);
        var input = new ScenarioInput(command);

        command.SetAction(line =>
        {
            var (loaded, planner) = input.Open(line, terminal, engine.Threads(line));
            string planPath = line.GetRequiredValue(planFile)!;
            var (plan, warnings) = ScenarioInput.OpenPlan(planPath, planner.Scenario, terminal);
            using OutputFolder? output =
                line.GetValue(folder) is { } path ? OutputFolder.Reserve(path, loaded, planPath) : null;
            EvaluationOptions options = engine.Read(line, terminal);
            ProgressLine progress = new(terminal.Error, planner.Scenario.Currency, TimeProvider.System);
            Result result = planner.Evaluate(plan, options with { DaysDone = progress.ReportDays });
            terminal.Error.Status("");

            // Listens until the files are written, so that a first Ctrl-C never loses the result.
            using Interruption? interruption = output is null
                ? null
                : new(() => terminal.Error.Line("Skipping the marginal analysis."), cancellation);
            result = interruption is null ? result : Explain(planner, result, options, terminal, interruption);
            ResultWriter.Deliver(loaded.WithWarnings(result, warnings), planner.Scenario, output, line.GetValue(json), terminal);
        });
        return command;
    }

    private static Result Explain(
        Planner planner, Result result, EvaluationOptions options, Terminal terminal, Interruption interruption)
    {
        CancellationToken cancellation = interruption.Token;
        try
        {
            terminal.Error.Line("Evaluating one charger more and one fewer at each site, for the report. Ctrl-C skips this.");
            return AbandonableWork.Run(() => planner.Explain(result, options, cancellation), () => interruption.IsOverdue)
                ?? result;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return result;
        }
    }
}
