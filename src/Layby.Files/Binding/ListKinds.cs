using Layby.Files.Documents;

namespace Layby.Files.Binding;

internal class ListKind(ValueKind item, string expected) : ValueKind
{
    public ValueKind Item => item;

    public override string Expected => expected;

    public override object Placeholder => Array.CreateInstance(item.Placeholder.GetType(), 0);

    protected override object? Read(InputNode node, string key, ReadContext context)
    {
        if (node is not SequenceNode list)
        {
            return null;
        }

        Array items = Array.CreateInstance(item.Placeholder.GetType(), list.Items.Count);
        for (int i = 0; i < items.Length; i++)
        {
            items.SetValue(item.Bind(list.Items[i], $"{key}[{i}]", context), i);
        }

        return items;
    }
}

/// <summary>A list that may also be written as one value.</summary>
internal class OneOrListKind(ValueKind item, string expected) : ListKind(item, expected)
{
    protected override object? Read(InputNode node, string key, ReadContext context) =>
        base.Read(node is ScalarNode ? new SequenceNode(node.Location, [node]) : node, key, context);
}

internal sealed class TextListKind() : OneOrListKind(new TextKind(), "a value or a list of values, as in [-1, n/a]");

/// <summary>A mapping from names that the user chooses, each to a text or a list of texts.</summary>
internal sealed class NamedValuesKind : ValueKind
{
    public override string Expected => "pairs, as in {name: value}";

    public override object Placeholder => Array.Empty<NamedValues>();

    protected override object? Read(InputNode node, string key, ReadContext context) => node is MappingNode map
        ? map.Entries
            .Select(entry => new NamedValues(entry.Name, entry.Location, Texts(entry.Value, $"{key}.{entry.Name}", context)))
            .ToArray()
        : null;

    private static string[] Texts(InputNode node, string key, ReadContext context) =>
    [
        .. (node is SequenceNode list ? list.Items : [node])
            .Select(item => item is BlankNode ? "" : (string)new TextKind().Bind(item, key, context)),
    ];
}

internal sealed record NamedValues(string Name, SourceLocation Location, IReadOnlyList<string> Values);
