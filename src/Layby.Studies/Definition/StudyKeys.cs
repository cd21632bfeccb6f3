using Layby.Files.Binding;

namespace Layby.Studies.Definition;

/// <summary>
/// Every key of a study. A new key needs a line here, a test in <see cref="StudyFile"/>, and a row in the manual.
/// </summary>
internal static class StudyKeys
{
    public const string NoSeparators = "Write numbers with a point for decimals and no thousands separators.";

    public static KeySection Steps { get; } = new KeySection<ValueSteps>(() => new(0, 0, 0))
        .Required("from", s => s.From, "The first value.")
        .Required("to", s => s.To, "The last value.")
        .Required("step", s => s.Step, "The gap between values.");

    public static KeySection Range { get; } = new KeySection<KeyRange>(() => new(0, 0))
        .Required("min", r => r.Min, "The least value.")
        .Required("max", r => r.Max, "The greatest value.")
        .Optional("likeliest", r => r.Likeliest, "The peak of a triangular distribution.")
        .Optional("whole", r => r.Whole, "Whether to draw whole numbers.");

    private static KeySection Stage { get; } = new KeySection<Stage>(() => new(0))
        .Required("year", s => s.Year, "The year at whose start it is built.")
        .Unbound("budget", new NumberKind(whole: false), "The most that it may invest.")
        .Optional("set", s => s.Set, "What changes in this year.", new SettingsKind());

    private static KeySection Future { get; } = new KeySection<Future>(() => new(""))
        .Required("id", f => f.Id, "What results call the future.")
        .Optional("weight", f => f.Weight, "How likely it is, against the others.")
        .Optional("set", f => f.Set, "How it differs from the scenario.", new SettingsKind());

    private static KeySection Draws { get; } = new KeySection<RandomFutures>(() => new(0))
        .Required("count", d => d.Count, "How many futures to draw.")
        .Optional("seed", d => d.Seed, "The same seed gives the same futures.")
        .Required("ranges", d => d.Ranges, "The keys that are uncertain.", new RangesKind());

    public static KeySection Study { get; } = new KeySection<Study>(() => new())
        .Unbound("format", new NumberKind(whole: true), "The version of this file format: 1.")
        .Optional("name", s => s.Name, "A title for the report.")
        .Optional("scenario", s => s.Scenario, "The scenario's file or folder.")
        .Optional("set", s => s.Set, "Changes to the scenario for the whole study.", new SettingsKind())
        .Optional("solver", s => s.Solver, "The solver for each job.")
        .Optional("seed", s => s.Seed, "The seed of every search.")
        .Optional("effort", s => s.Effort, "Multiplies how long each search runs.")
        .Optional("vary", s => s.Vary, "The keys to sweep, and their values.", new AxesKind())
        .Optional("combine", s => s.Combine, "Every combination of values, or each value alone.")
        .Optional("stages", s => s.Stages, "The years in which to build.", new ListKind(Stage, "a list, as in [{year: 2030}]"))
        .Optional("until", s => s.Until, "The last year whose costs count.")
        .Optional("carry_over", s => s.CarryOver, "Whether a stage may spend what earlier ones left.")
        .Optional("futures", s => s.Futures, "The possible cases.", new ListKind(Future, "a list, as in [{id: low}]"))
        .Optional("draws", s => s.Draws, "Futures drawn from ranges.", Draws, otherwise: "none")
        .Optional("minimise", s => s.Minimise, "What the plan for all futures minimises.");
}
