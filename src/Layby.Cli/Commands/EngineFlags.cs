using System.CommandLine;
using Layby.Cli.Display;
using Layby.Formatting;

namespace Layby.Cli.Commands;

/// <summary>The flags that choose an engine and steer the simulation.</summary>
internal sealed class EngineFlags
{
    private static readonly EvaluationOptions Defaults = new();

    private readonly Option<string> engine =
        Flags.Choice(
            "--engine", [.. Enum.GetValues<Engine>().Select(Wording.Name)], Wording.Name(Defaults.Engine),
            "fluid for the fluid model, or events for the simulation.");
    private readonly Option<int?> days = Flags.Days("The days to simulate, with --engine events.");
    private readonly Option<int?> seed =
        Flags.WholeNumber("--seed", least: 0, $"The same seed gives the same days. [default: {Defaults.Seed}]");
    private readonly Option<int?> threads = Flags.Threads();

    public EngineFlags(Command command) => Array.ForEach<Option>([engine, days, seed, threads], command.Add);

    public int? Threads(ParseResult line) => line.GetValue(threads);

    public EvaluationOptions Read(ParseResult line, Terminal terminal)
    {
        var options = new EvaluationOptions
        {
            Engine = Enum.Parse<Engine>(line.GetRequiredValue(engine), ignoreCase: true),
            Days = line.GetValue(days),
            Seed = line.GetValue(seed) ?? Defaults.Seed,
            Threads = Threads(line),
        };
        if (options is { Engine: Engine.Fluid, Days: not null })
        {
            terminal.Warn("--days is ignored, because the fluid model simulates no days. Add --engine events.");
        }

        return options;
    }
}
