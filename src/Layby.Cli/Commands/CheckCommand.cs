using System.CommandLine;
using Layby.Results;

namespace Layby.Cli;

/// <summary>layby check: says what was understood, or lists every fault.</summary>
internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var json = Flags.Json();
        var command = new Command("check", "Say what a scenario means to Layby, or list its faults.");
        var input = new ScenarioInput(command);
        command.Add(json);
        command.SetAction(line =>
        {
            var (loaded, planner) = input.Open(line, terminal);
            string[] ofRoads = [.. planner.Year.WarningsBeforeAnyPlan()];
            Array.ForEach(ofRoads, terminal.Warn);
            string[] warnings = [.. loaded.WarningLines, .. ofRoads];
            if (line.GetValue(json))
            {
                terminal.Out.Document(CheckJson.Of(loaded, planner.Facts, warnings));
            }
            else
            {
                CheckView.Show(terminal.Out, loaded, planner, warnings.Length);
            }
        });
        return command;
    }
}
