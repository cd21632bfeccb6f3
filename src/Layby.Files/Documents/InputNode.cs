namespace Layby.Files.Documents;

/// <summary>Input as a tree, whether it came from YAML, a table or a setting, so that one binder serves them all.</summary>
internal abstract record InputNode(SourceLocation Location);

/// <summary>A value as it was written. Its key decides what it means, so an id such as 007 stays text.</summary>
internal sealed record ScalarNode(SourceLocation Location, string Text) : InputNode(Location);

/// <summary>A value left empty, which counts as left out.</summary>
internal sealed record BlankNode(SourceLocation Location) : InputNode(Location);

/// <summary>A value that could not be read. If it has no error, the error has been reported already.</summary>
internal sealed record ErrorNode(SourceLocation Location, Fault? Fault = null) : InputNode(Location);

internal sealed record SequenceNode(SourceLocation Location, IReadOnlyList<InputNode> Items) : InputNode(Location)
{
    /// <summary>The file's heading for the places that the rows refer to, such as o_zone_id.</summary>
    public string PlacesHeading { get; init; } = "";

    /// <summary>For links from a TNTP file, the lowest node through which traffic may pass.</summary>
    public int? FirstThroughNode { get; init; }
}

/// <summary>A cell of a table under a heading that is no key, with its value if it is a number.</summary>
internal sealed record OtherCell(string Heading, string Text, double? Number);

internal sealed record MappingEntry(string Name, SourceLocation Location, InputNode Value)
{
    public static MappingEntry Scalar(string name, SourceLocation location, string text) =>
        new(name, location, new ScalarNode(location, text));
}

internal sealed record MappingNode(SourceLocation Location, IReadOnlyList<MappingEntry> Entries) : InputNode(Location)
{
    /// <summary>For a row of a table that keeps them.</summary>
    public IReadOnlyList<OtherCell> OtherCells { get; init; } = [];

    public InputNode? this[string name]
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

    /// <summary>The node if it is a mapping; otherwise a mapping that holds it under one name.</summary>
    public static MappingNode FromShortForm(InputNode node, string name) =>
        node as MappingNode ?? new MappingNode(node.Location, [new MappingEntry(name, node.Location, node)]);

    /// <summary>A row of scalars, all at one location.</summary>
    public static MappingNode Row(SourceLocation location, params IEnumerable<(string Name, string Text)> cells) =>
        new(location, [.. cells.Select(cell => MappingEntry.Scalar(cell.Name, location, cell.Text))]);

    /// <summary>The value at a path of names, such as drivers.max_routes.</summary>
    public InputNode? At(string path) =>
        path.Split('.').Aggregate((InputNode?)this, (node, name) => (node as MappingNode)?[name]);

    /// <summary>Replaces an entry in place, or adds it.</summary>
    public MappingNode With(MappingEntry entry) => this with
    {
        Entries = this[entry.Name] is null
            ? [.. Entries, entry]
            : [.. Entries.Select(old => old.Name == entry.Name ? entry : old)],
    };
}
