using Layby.Files.Counts;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Validation;

namespace Layby.Files;

/// <summary>A valid scenario, with the warnings and notes from reading it.</summary>
internal sealed class LoadedScenario(Scenario written, MappingNode source, InputNode root, ReadContext context)
{
    /// <summary>With <c>road.route</c>, only that part of what was written.</summary>
    public required Scenario Scenario { get; init; }

    /// <summary>How well its trips reproduce the counts, if they were estimated from some.</summary>
    public CountFit? CountFit { get; init; }

    public IReadOnlyList<Fault> Warnings =>
        field ??= ReadContext.InFileOrder([.. context.Warnings, .. ScenarioCheck.Warnings(written).Where(IsNew).Select(Locate)]);

    public IReadOnlyList<string> WarningLines => [.. Warnings.Select(warning => warning.ToString())];

    /// <summary>The keys left out, and their defaults. A table's column appears once, as in <c>sites.max_fixed</c>.</summary>
    public IReadOnlyList<(string Key, string Value)> DefaultsUsed => context.Defaults.Used;

    /// <summary>The full path of each file read, the scenario's first.</summary>
    public IReadOnlyList<string> Files => [.. context.Files.Distinct()];

    public IReadOnlyList<FileNote> Notes =>
        [.. context.Notes.Select(note => note with { File = Path.GetFullPath(note.File) }).Distinct()];

    /// <summary>What was written, with every table in place, so that it needs no other file.</summary>
    public MappingNode Source => field ??= (MappingNode)InPlace(source);

    /// <summary>The same scenario with some changes, read again without its files.</summary>
    public LoadedScenario With(IEnumerable<Setting> settings) => ScenarioFile.FromTree(Source, settings, new ReadContext(""));

    /// <summary>The single value that a key has, as written or by default; null if it has none, or a list.</summary>
    public string? ValueOf(string key) =>
        ((root as MappingNode)?.At(key) as ScalarNode)?.Text
        ?? DefaultsUsed.FirstOrDefault(used => used.Key == key).Value;

    /// <summary>A result with these warnings, which know their files and lines, in place of the scenario's own.</summary>
    public Result WithWarnings(Result result, params IEnumerable<Fault> ofPlan) =>
        result with { InputWarnings = [.. WarningLines, .. ofPlan.Select(warning => warning.ToString())] };

    /// <summary>Adds the file and line to an error that names only a key.</summary>
    public Fault Locate(Fault f) => ReadContext.Locate(root, f);

    /// <summary>A GMNS folder has been read into nodes and links, and a TNTP file's zones have had their nodes added.</summary>
    private static InputNode InPlace(InputNode node) => node switch
    {
        MappingNode map => map with
        {
            Entries = [.. map.Entries.Where(entry => entry.Name != "gmns")
                .Select(entry => entry with { Value = InPlace(entry.Value) })],
        },
        SequenceNode list => new SequenceNode(list.Location, [.. list.Items.Select(InPlace)]),
        _ => node,
    };

    /// <summary>A reader's warning about a key is more specific than validation's, and replaces it.</summary>
    private bool IsNew(Fault found) => !context.Warnings.Exists(warning => warning.Key == found.Key);
}
