using System.Globalization;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Documents;

internal sealed record FileNote(string File, string Text);

/// <summary>The errors, warnings, notes and ids collected while one scenario or plan is read.</summary>
internal sealed class ReadContext(string folder)
{
    private readonly HashSet<string> invalidKeys = [];

    /// <summary>The folder to which paths are relative.</summary>
    public string Folder => folder;

    public List<Fault> Faults { get; } = [];

    public List<Fault> Warnings { get; } = [];

    /// <summary>Facts about how files were read that need no warning.</summary>
    public List<FileNote> Notes { get; } = [];

    public List<string> Files { get; } = [];

    public KnownIds Ids { get; } = new();

    /// <summary>Moves a table's trips from zones to nodes, where the network has zones.</summary>
    public Func<SequenceNode, ReadContext, SequenceNode>? ZonesToNodes { get; set; }

    public DefaultsCounter Defaults { get; } = new();

    /// <summary>The code page of the last file that was not Unicode. A user's files usually share one.</summary>
    public int? CodePage { get; set; }

    /// <summary>Reports a value that could not be read.</summary>
    public void AddError(string key, SourceLocation location, string cause, string remedy)
    {
        Faults.Add(location.Fault(cause, remedy, key));
        MarkInvalid(key);
    }

    /// <summary>Marks a key as holding a placeholder, so that validation errors about it are dropped.</summary>
    public void MarkInvalid(string key) => invalidKeys.Add(key);

    /// <summary>Throws the errors from reading and validation together, in file order, if there are any.</summary>
    public void ThrowIfErrors(InputNode root, IEnumerable<Fault> validationErrors)
    {
        List<Fault> all =
            [.. Faults, .. validationErrors.Where(fault => !IsInvalid(fault.Key)).Select(fault => Locate(root, fault))];
        if (all.Count > 0)
        {
            throw new InputException(InFileOrder(all));
        }
    }

    /// <summary>Sorted by file and line, with repeats merged.</summary>
    public static IReadOnlyList<Fault> InFileOrder(IEnumerable<Fault> faults) =>
    [
        .. faults.DistinctBy(fault => (fault.File ?? fault.Key, fault.Line, fault.Cause, fault.Remedy))
            .GroupBy(fault => fault.File).SelectMany(file => RepeatedFaults.Merge(file.OrderBy(f => f.Line))),
    ];

    public void Note(SourceLocation location, string text) => Notes.Add(new FileNote(location.File, text));

    /// <summary>Notes the rows that were left out, with a reason such as "as totals".</summary>
    public void NoteLeftOut(IReadOnlyList<SourceLocation> rows, string reason)
    {
        if (rows is [var first, ..])
        {
            string lines = RepeatedFaults.Lines(rows.Select(row => row.Line));
            Note(first, $"{Wording.Count(rows.Count, "row")} left out {reason}{lines}.");
        }
    }

    /// <summary>Locates an error at its key or, if the key was left out, at its nearest parent.</summary>
    public static Fault Locate(InputNode root, Fault fault)
    {
        if (fault.File is not null)
        {
            return fault;
        }

        InputNode node = root;
        SourceLocation location = root.Location with { Line = null };
        foreach (string step in fault.Key.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries))
        {
            InputNode? next = node switch
            {
                MappingNode map => map[step],
                SequenceNode list when int.TryParse(step, CultureInfo.InvariantCulture, out int i) =>
                    i >= 0 && i < list.Items.Count ? list.Items[i] : null,
                _ => null,
            };
            if (next is null)
            {
                break;
            }

            (node, location) = (next, next.Location);
        }

        return fault with { File = location.File, Line = location.Line };
    }

    public bool IsInvalid(string key) =>
        invalidKeys.Contains(key) || (key.Length > 0 && IsInvalid(key[..Math.Max(0, key.LastIndexOfAny(['.', '[']))]));
}
