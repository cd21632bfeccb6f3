using System.CommandLine;
using Layby.Cli.Display;
using Layby.Files;
using Layby.Numerics;

namespace Layby.Cli.Commands;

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

    /// <summary>Reads the scenario, and shows its warnings.</summary>
    public LoadedScenario Read(ParseResult line, Terminal terminal)
    {
        LoadedScenario loaded = Read(line);
        foreach (Fault warning in loaded.Warnings)
        {
            terminal.Warn(warning.ToString());
        }

        return loaded;
    }

    /// <exception cref="InputException">The scenario has errors; each is placed in its file.</exception>
    public Opened Open(ParseResult line, Terminal terminal, int? threads)
    {
        LoadedScenario loaded = Read(line, terminal);
        return new Opened(loaded, Prepare(loaded, scenario => new Planner(scenario, Hardware.Widest, threads)));
    }

    /// <summary>Does work on a scenario, and places any error that it finds in its file.</summary>
    public static T Prepare<T>(LoadedScenario loaded, Func<Scenario, T> work)
    {
        try
        {
            return work(loaded.Scenario);
        }
        catch (InputException input)
        {
            throw new InputException([.. input.Faults.Select(error => error.Key.Length > 0 ? loaded.Locate(error) : error)]);
        }
    }

    public sealed record Opened(LoadedScenario Loaded, Planner Planner);
}
