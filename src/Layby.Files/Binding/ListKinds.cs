using Layby.Files.Documents;

namespace Layby.Files.Binding;

internal class ListKind(ValueKind item, string expected) : ValueKind
{
    public ValueKind Item => item;

    public override string Expected => expected;

    public override object StandIn => Array.CreateInstance(item.StandIn.GetType(), 0);

    protected override object? Read(Node node, string key, ReadContext reading)
    {
        if (node is not Sequence list)
        {
            return null;
        }

        Array items = Array.CreateInstance(item.StandIn.GetType(), list.Items.Count);
        for (int i = 0; i < items.Length; i++)
        {
            items.SetValue(item.Bind(list.Items[i], $"{key}[{i}]", reading), i);
        }

        return items;
    }
}

/// <summary>Names of the user's own, each with a text or a list of texts.</summary>
internal sealed class PairsKind : ValueKind
{
    public override string Expected => "pairs, as in {name: value}";

    public override object StandIn => Array.Empty<Pair>();

    protected override object? Read(Node node, string key, ReadContext reading) => node is Mapping map
        ? map.Entries.Select(entry => new Pair(entry.Name, entry.Place, Texts(entry.Value, $"{key}.{entry.Name}", reading)))
            .ToArray()
        : null;

    private static string[] Texts(Node node, string key, ReadContext reading) =>
    [
        .. (node is Sequence list ? list.Items : [node])
            .Select(item => item is Blank ? "" : (string)new TextKind().Bind(item, key, reading)),
    ];
}

internal sealed record Pair(string Name, Place Place, IReadOnlyList<string> Values);
