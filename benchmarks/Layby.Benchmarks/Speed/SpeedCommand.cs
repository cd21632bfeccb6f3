using System.CommandLine;
using Layby.Files;
using Layby.Tests;

namespace Layby.Benchmarks;

/// <summary>speed: how good a plan the search finds, and how fast. Times are compared within one run.</summary>
internal static class SpeedCommand
{
    public static Command Create()
    {
        Argument<string[]> scenarios = new("SCENARIO")
        {
            Description = "Scenarios for the parts bounds and shortcuts. The first is the one on which methods are compared.",
        };
        Option<string[]> only = new("--only") { Description = "Run only these parts.", AllowMultipleArgumentsPerToken = true };
        Option<int> corridors = new("--corridors") { Description = "How many large corridors.", DefaultValueFactory = _ => 3 };
        Command command = new("speed", "Measure the search and the engines.") { scenarios, only, corridors };
        string[] Paths(ParseResult line) => line.GetValue(scenarios) ?? [];
        Scenario Main(ParseResult line) => Paths(line) is [string first, ..]
            ? ScenarioFile.Load(first)
            : RandomScenario.Corridor(3, sites: 32, km: 400, evTrips: 5000, interchanges: 12);
        (string Name, Action<ParseResult> Run)[] parts =
        [
            ("exhaustive", _ => SearchQuality.AgainstExhaustive()),
            ("seeds", line => SearchQuality.AcrossSeeds(line.GetValue(corridors))),
            ("spsa", line => SearchQuality.AgainstSpsa(Main(line))),
            ("engines", line => EngineSpeed.FluidAgainstEvents(Main(line))),
            ("simpy", _ => EngineSpeed.EventsAgainstSimPy()),
            ("hardware", line => EngineSpeed.VectorsAndThreads(Main(line))),
            ("shortcuts", line => ShortcutErrors.Run(Paths(line))),
            ("scaling", _ => Scaling.Run()),
            ("workbench", _ => WorkbenchSpeed.Run(Tool.Example("nei-yi")).GetAwaiter().GetResult()),
            ("bounds", line => Bounds.Run(Paths(line))),
            ("workers", _ => StudySpeed.Workers()),
            ("memory", _ => StudySpeed.Memory()),
        ];
        only.AcceptOnlyFromAmong([.. parts.Select(part => part.Name)]);
        command.SetAction(line =>
        {
            string[] chosen = line.GetValue(only) ?? [];
            parts.Where(part => chosen.Length == 0 || chosen.Contains(part.Name)).ToList().ForEach(part => part.Run(line));
        });
        return command;
    }
}
