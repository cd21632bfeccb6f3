using System.CommandLine;
using Layby.Cli.Display;
using Layby.Cli.Lifetime;
using Layby.Cli.Output;
using Layby.Cli.Views;
using Layby.Evaluation;
using Layby.Files;
using Layby.Formatting;
using Layby.Numerics;

namespace Layby.Cli.Commands;

/// <summary>layby check: says what was understood, or lists every error.</summary>
internal static class CheckCommand
{
    private const double UsualSeconds = 10;

    public static Command Create(Terminal terminal)
    {
        var json = Flags.Json();
        var timeLimit = Flags.Duration(
            "--time-limit", $"Leave out the figures that need routes, if they take longer. [default: {UsualSeconds}]");
        var command = new Command("check", "Show how Layby reads a scenario, or list its errors.");
        var input = new ScenarioInput(command);
        command.Add(timeLimit);
        command.Add(json);
        command.SetAction(line =>
        {
            var deadline = Deadline.In(line.GetValue(timeLimit)?.TotalSeconds ?? UsualSeconds);
            LoadedScenario loaded = input.Read(line, terminal);
            ScenarioSummary? facts = deadline.SecondsLeft > 0
                ? AbandonableWork.Run(() => ScenarioInput.Prepare(loaded, ScenarioSummary.Of), () => deadline.SecondsLeft <= 0)
                : null;
            string[] ofRoads = [.. facts?.Warnings ?? [Unfinished(deadline)]];
            Array.ForEach(ofRoads, terminal.Warn);
            string[] warnings = [.. loaded.WarningLines, .. ofRoads];
            if (line.GetValue(json))
            {
                terminal.Out.Document(CheckJson.Of(loaded, facts, warnings));
            }
            else
            {
                CheckView.Show(terminal.Out, loaded, facts, warnings.Length);
            }
        });
        return command;
    }

    private static string Unfinished(Deadline deadline) =>
        $"The routes were not calculated within {NumberText.AsGiven(deadline.Seconds)} s, so it is not known which trips need a "
        + "charge, or whether the road can carry them. Planning will be slow too. To wait longer, give --time-limit.";
}
