using Layby.Files;
using Layby.Files.Keys;

namespace Layby.Studies.Definition;

/// <summary>A study file. It has one of three kinds: a sweep, stages, or futures.</summary>
internal sealed record Study
{
    public const int MostJobs = 100_000, MostStages = 30, MostFutures = 500;

    /// <summary>The study's own path.</summary>
    public string File { get; init; } = "";

    public string? Name { get; init; }

    public string Scenario { get; init; } = "scenario.yaml";

    public IReadOnlyList<Setting> Set { get; init; } = [];

    public Solver Solver { get; init; }

    public int Seed { get; init; } = 1;

    public double Effort { get; init; } = 1;

    /// <summary>Set by the command line, and not by the file.</summary>
    public bool Simulates { get; init; } = true;

    public int? SimulationSeed => Simulates ? Seed : null;

    public IReadOnlyList<Axis> Vary { get; init; } = [];

    public Combination Combine { get; init; }

    public IReadOnlyList<Stage> Stages { get; init; } = [];

    public int? Until { get; init; }

    public bool CarryOver { get; init; }

    public IReadOnlyList<Future> Futures { get; init; } = [];

    public RandomFutures? Draws { get; init; }

    public Criterion Minimise { get; init; }

    /// <exception cref="InputException">The scenario has errors once these changes are made.</exception>
    public LoadedScenario Load(IEnumerable<Setting> changes) => ScenarioFile.Read(Scenario, _ => Set.Concat(changes));
}

/// <summary>A key of the scenario, and the values that a sweep gives it.</summary>
internal sealed record Axis(string Key, IReadOnlyList<Setting> Values)
{
    /// <summary>In place of a value's number: the key is as the scenario has it.</summary>
    public const int Unchanged = -1;
}

internal enum Combination
{
    Grid,
    OneAtATime,
}

/// <summary>A year in which things are built. Its settings hold until a later stage changes them.</summary>
internal sealed record Stage(int Year)
{
    public IReadOnlyList<Setting> Set { get; init; } = [];
}

internal sealed record Future(string Id)
{
    public double Weight { get; init; } = 1;

    public IReadOnlyList<Setting> Set { get; init; } = [];
}

internal enum Criterion
{
    ExpectedCost,
    WorstRegret,
}
