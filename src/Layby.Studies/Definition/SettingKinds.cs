using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Formatting;

namespace Layby.Studies.Definition;

/// <summary>Scenario keys, written with dots or nested, each with something that makes an item.</summary>
internal abstract class KeyedKind<T> : ValueKind
{
    public override object StandIn => Array.Empty<T>();

    /// <summary>Whether keys and values under this scenario key are more of its name, rather than its value.</summary>
    protected abstract bool Opens(string key, Mapping value);

    protected abstract T Item(Entry entry, string path, ReadContext reading);

    protected override object? Read(Node node, string key, ReadContext reading)
    {
        if (node is not Mapping map)
        {
            return null;
        }

        Entry[] entries = [.. Flat(map, "")];
        foreach (Entry again in entries.GroupBy(entry => entry.Name).SelectMany(same => same.Skip(1)))
        {
            reading.Fail(key, again.Place, $"The key {Spelling.Quote(again.Name)} is given twice.", "Keep one of them.");
        }

        return entries.Select(entry => Item(entry, $"{key}.{entry.Name}", reading)).ToArray();
    }

    private IEnumerable<Entry> Flat(Mapping map, string parent) => map.Entries.SelectMany(entry =>
        Section.Join(parent, entry.Name) is var key && entry.Value is Mapping { Entries.Count: > 0 } inner && Opens(key, inner)
            ? Flat(inner, key)
            : [entry with { Name = key }]);
}

/// <summary>Changes to the scenario. A section keeps the keys that are not named.</summary>
internal sealed class SettingsKind : KeyedKind<Setting>
{
    public override string Expected => "scenario keys and their values, as in {demand.ev_share: 0.2}";

    protected override bool Opens(string key, Mapping value) =>
        key.Split('.').Aggregate((ValueKind?)ScenarioKeys.Scenario, (kind, name) => (kind as Section)?[name]?.Kind) is Section;

    protected override Setting Item(Entry entry, string path, ReadContext reading)
    {
        if (YamlTree.IsDigitGroup(entry.Name))
        {
            reading.Fail(path, entry.Place, "A comma splits a number here.", StudyKeys.NoSeparators);
        }

        return new Setting(entry.Name, entry.Value, entry.Place);
    }
}

internal sealed class RangesKind : KeyedKind<KeyRange>
{
    public override string Expected => "scenario keys and their ranges, as in {demand.scale: {min: 0.8, max: 1.5}}";

    protected override bool Opens(string key, Mapping value) => value.Entries.All(entry => entry.Value is Mapping or Sequence);

    protected override KeyRange Item(Entry entry, string path, ReadContext reading)
    {
        Node value = entry.Value is Sequence { Items: [Node low, Node high] }
            ? new Mapping(entry.Place, [new("min", low.Place, low), new("max", high.Place, high)])
            : entry.Value;
        KeyRange range = (KeyRange)StudyKeys.Range.Bind(value, path, reading) with { Key = entry.Name, Place = entry.Place };
        if (range.Min >= range.Max || range.Likeliest < range.Min || range.Likeliest > range.Max)
        {
            reading.Fail(
                path, entry.Place, $"The range of {entry.Name} is out of order.",
                "Make min less than max, with likeliest between them.");
        }

        return range;
    }
}
