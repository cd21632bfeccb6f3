using System.CommandLine;
using Layby.Files;

namespace Layby.Cli;

/// <summary>The SCENARIO argument with its --set flags, and the way from them to a planner.</summary>
internal sealed class ScenarioInput
{
    private readonly Argument<string?> path =
        Flags.PathArgument("SCENARIO", ArgumentArity.ExactlyOne, "A YAML file, or a folder that holds scenario.yaml.");

    private readonly Option<string[]> settings = Flags.Settings();

    public ScenarioInput(Command command)
    {
        command.Add(path);
        command.Add(settings);
    }

    /// <summary>Reads a plan for the scenario, and shows its warnings.</summary>
    public static (IReadOnlyList<SitePlan> Plan, IReadOnlyList<Fault> Warnings) OpenPlan(
        string path, Scenario scenario, Terminal terminal)
    {
        var (plan, warnings) = PlanFile.Read(path, scenario);
        foreach (Fault warning in warnings)
        {
            terminal.Warn(warning.ToString());
        }

        return (plan, warnings);
    }

    public LoadedScenario Read(ParseResult line) => ScenarioFile.Read(line.GetRequiredValue(path)!, line.GetValue(settings));

    /// <exception cref="InputException">The scenario has faults; each is placed in its file.</exception>
    public (LoadedScenario Loaded, Planner Planner) Open(ParseResult line, Terminal terminal)
    {
        LoadedScenario loaded = Read(line);
        foreach (Fault warning in loaded.Warnings)
        {
            terminal.Warn(warning.ToString());
        }

        try
        {
            return (loaded, new Planner(loaded.Scenario));
        }
        catch (InputException input)
        {
            throw new InputException([.. input.Faults.Select(loaded.Locate)]);
        }
    }
}
