namespace Layby.Files.Documents;

/// <summary>Where something was written: a file and line, or a <c>--set</c>.</summary>
internal readonly record struct Place(string File, int? Line = null)
{
    public Fault Fault(string cause, string remedy, string key = "") => new(key, cause, remedy) { File = File, Line = Line };

    public Fault Fault(Fault unplaced) => unplaced with { File = File, Line = Line };

    /// <summary>For a fault after which nothing more of the file can be read.</summary>
    public InputException Refuse(string cause, string remedy) => new(Fault(cause, remedy));
}

/// <summary>Input as a tree, whether it came from YAML, a table or a setting, so that one binder serves them all.</summary>
internal abstract record Node(Place Place);

/// <summary>A value as it was written. Its key decides what it means, so an id such as 007 stays text.</summary>
internal sealed record Scalar(Place Place, string Text) : Node(Place);

/// <summary>A value left empty, which counts as left out.</summary>
internal sealed record Blank(Place Place) : Node(Place);

/// <summary>A value that could not be read. Without a fault, that has been reported already.</summary>
internal sealed record Unreadable(Place Place, Fault? Fault = null) : Node(Place);

internal sealed record Sequence(Place Place, IReadOnlyList<Node> Items) : Node(Place)
{
    /// <summary>What a table's file calls the places that its rows refer to, such as o_zone_id.</summary>
    public string PlacesHeading { get; init; } = "";

    /// <summary>For links from a TNTP file, the lowest node through which traffic may pass.</summary>
    public int? FirstThroughNode { get; init; }
}

internal sealed record Entry(string Name, Place Place, Node Value);

internal sealed record Mapping(Place Place, IReadOnlyList<Entry> Entries) : Node(Place)
{
    public Node? this[string name]
    {
        get
        {
            // A loop, since this runs for every cell of every table.
            for (int i = 0; i < Entries.Count; i++)
            {
                if (Entries[i].Name == name)
                {
                    return Entries[i].Value;
                }
            }

            return null;
        }
    }

    /// <summary>The value at a path of names, such as drivers.max_routes.</summary>
    public Node? At(string path) => path.Split('.').Aggregate((Node?)this, (node, name) => (node as Mapping)?[name]);

    /// <summary>Replaces an entry where it stands, or adds it.</summary>
    public Mapping With(Entry entry) => this with
    {
        Entries = this[entry.Name] is null
            ? [.. Entries, entry]
            : [.. Entries.Select(old => old.Name == entry.Name ? entry : old)],
    };
}
