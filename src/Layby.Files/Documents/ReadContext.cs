using System.Globalization;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Documents;

internal sealed record FileNote(string File, string Text);

/// <summary>What is learnt while one scenario or plan is read.</summary>
internal sealed class ReadContext(string folder)
{
    private readonly HashSet<string> spoiltKeys = [];

    /// <summary>What paths are relative to.</summary>
    public string Folder => folder;

    public List<Fault> Faults { get; } = [];

    public List<Fault> Warnings { get; } = [];

    /// <summary>How files were read, where that is no cause for doubt.</summary>
    public List<FileNote> Notes { get; } = [];

    public List<string> Files { get; } = [];

    public KnownIds Ids { get; } = new();

    /// <summary>Moves a table's trips from zones to nodes, where the network has zones.</summary>
    public Func<SequenceNode, ReadContext, SequenceNode>? ZonesToNodes { get; set; }

    public DefaultsCounter Defaults { get; } = new();

    /// <summary>The code page of the last file that was not Unicode; a user's files tend to share one.</summary>
    public int? CodePage { get; set; }

    /// <summary>Reports a value that could not be read.</summary>
    public void AddError(string key, SourceLocation place, string cause, string remedy)
    {
        Faults.Add(place.Fault(cause, remedy, key));
        MarkInvalid(key);
    }

    /// <summary>Marks a key as holding a stand-in, so that the checks' complaints about it are dropped.</summary>
    public void MarkInvalid(string key) => spoiltKeys.Add(key);

    /// <summary>Throws the faults of reading and of checking together, in the order of the files, if there are any.</summary>
    public void ThrowIfErrors(InputNode root, IEnumerable<Fault> checks)
    {
        List<Fault> all = [.. Faults, .. checks.Where(fault => !IsInvalid(fault.Key)).Select(fault => Locate(root, fault))];
        if (all.Count > 0)
        {
            throw new InputException(InFileOrder(all));
        }
    }

    /// <summary>Sorted by file and line, with each that repeats given once.</summary>
    public static IReadOnlyList<Fault> InFileOrder(IEnumerable<Fault> faults) =>
    [
        .. faults.DistinctBy(fault => (fault.File ?? fault.Key, fault.Line, fault.Cause, fault.Remedy))
            .GroupBy(fault => fault.File).SelectMany(file => RepeatedFaults.Merge(file.OrderBy(f => f.Line))),
    ];

    public void Note(SourceLocation place, string text) => Notes.Add(new FileNote(place.File, text));

    /// <summary>Counts rows that were rightly passed over, as in "as totals".</summary>
    public void NoteLeftOut(IReadOnlyList<SourceLocation> rows, string why)
    {
        if (rows is [var first, ..])
        {
            string lines = RepeatedFaults.Lines(rows.Select(row => row.Line));
            Note(first, $"{Wording.Count(rows.Count, "row")} left out {why}{lines}.");
        }
    }

    /// <summary>Places a fault at its key or, where that was left out, at the nearest thing that holds it.</summary>
    public static Fault Locate(InputNode root, Fault fault)
    {
        if (fault.File is not null)
        {
            return fault;
        }

        InputNode node = root;
        SourceLocation place = root.Location with { Line = null };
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

            (node, place) = (next, next.Location);
        }

        return fault with { File = place.File, Line = place.Line };
    }

    public bool IsInvalid(string key) =>
        spoiltKeys.Contains(key) || (key.Length > 0 && IsInvalid(key[..Math.Max(0, key.LastIndexOfAny(['.', '[']))]));
}
