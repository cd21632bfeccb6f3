using System.CommandLine;
using Layby.Cli.Display;
using Layby.Cli.Lifetime;
using Layby.Cli.Output;
using Layby.Cli.Views;
using Layby.Formatting;
using Layby.Numerics;

namespace Layby.Cli.Commands;

/// <summary>layby plan: finds a plan and compares it with the baseline.</summary>
internal static class PlanCommand
{
    private const string DefaultFolder = "layby-out";

    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        var defaults = new SearchOptions();
        var solver = Flags.Choice("--solver", [.. Enum.GetValues<Solver>().Select(Wording.Name)], Wording.Name(defaults.Solver));
        var seed = Flags.WholeNumber("--seed", least: 0, $"The same seed gives the same plan. [default: {defaults.Seed}]");
        var timeLimit = Flags.Duration("--time-limit", "End within a few seconds of this, with the best plan so far.");
        var effort = Flags.Number("--effort", 0.001, 1000, defaults.Effort, "Multiplies how long the auto solver searches.");
        var days = Flags.Days("The days for which the plan is simulated.");
        var noVerify = Flags.NoVerify();
        var threads = Flags.Threads();
        var folder = Flags.Path("--out", "DIR", $"Where to write the results. [default: {DefaultFolder}]");
        var json = Flags.Json();
        var command = new Command("plan", "Find a plan, simulate it, and compare it with the baseline.")
        {
            solver, seed, timeLimit, effort, days, noVerify, threads, folder, json,
        };
        var input = new ScenarioInput(command);

        command.SetAction(line =>
        {
            Deadline deadline = line.GetValue(timeLimit) is { } limit ? Deadline.In(limit.TotalSeconds) : Deadline.Never;
            var (loaded, planner) = TimedSearch.Open(() => input.Open(line, terminal, line.GetValue(threads)), deadline);
            if (loaded.CountFit is { } fit)
            {
                terminal.Error.Line(CountFitView.Summary(fit));
            }

            var options = new SearchOptions
            {
                Solver = Enum.Parse<Solver>(line.GetRequiredValue(solver), ignoreCase: true),
                Seed = line.GetValue(seed) ?? defaults.Seed,
                Threads = line.GetValue(threads),
                Deadline = deadline,
                Effort = line.GetValue(effort),
            };
            if (!line.GetValue(noVerify))
            {
                options = options with { Replay = new EvaluationOptions { Days = line.GetValue(days), Seed = options.Seed } };
            }
            else if (line.GetValue(days) is not null)
            {
                terminal.Warn("--days is ignored, because --no-verify skips the simulation.");
            }

            using var output = OutputFolder.Reserve(line.GetValue(folder) ?? DefaultFolder, loaded);

            // Listens until the files are written, so that a first Ctrl-C never loses the plan.
            using var interruption = new Interruption(
                () => terminal.Error.Line("Stopping with the best plan so far. Ctrl-C again ends at once."), cancellation);
            if (new TimedSearch(loaded, planner, terminal.Error).Run(options, interruption) is not { } result)
            {
                terminal.Error.Line("Stopped before there was a first plan. Nothing was written.");
                return (int)ExitCode.Interrupted;
            }

            if (result.Verification is null)
            {
                terminal.Error.Line("The plan has not been simulated. To simulate it, use layby evaluate with --engine events.");
            }

            ResultWriter.Deliver(loaded.WithWarnings(result), planner.Scenario, output, line.GetValue(json), terminal);
            return (int)(result.Feasible ? ExitCode.Done : ExitCode.NoPlanWithinLimits);
        });
        return command;
    }
}
