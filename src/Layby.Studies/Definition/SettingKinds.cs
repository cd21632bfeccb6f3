using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Formatting;

namespace Layby.Studies.Definition;

/// <summary>Scenario keys, written with dots or nested, each with something that makes an item.</summary>
internal abstract class KeyedKind<T> : ValueKind
{
    public override object Placeholder => Array.Empty<T>();

    /// <summary>Whether keys and values under this scenario key are more of its name, rather than its value.</summary>
    protected abstract bool Opens(string key, MappingNode value);

    protected abstract T Item(MappingEntry entry, string path, ReadContext reading);

    protected override object? Read(InputNode node, string key, ReadContext reading)
    {
        if (node is not MappingNode map)
        {
            return null;
        }

        MappingEntry[] entries = [.. Flat(map, "")];
        foreach (MappingEntry again in entries.GroupBy(entry => entry.Name).SelectMany(same => same.Skip(1)))
        {
            reading.AddError(key, again.Location, $"The key {Spelling.Quote(again.Name)} is given twice.", "Keep one of them.");
        }

        return entries.Select(entry => Item(entry, $"{key}.{entry.Name}", reading)).ToArray();
    }

    private IEnumerable<MappingEntry> Flat(MappingNode map, string parent) => map.Entries.SelectMany(entry =>
        KeySection.Join(parent, entry.Name) is var key
            && entry.Value is MappingNode { Entries.Count: > 0 } inner && Opens(key, inner)
            ? Flat(inner, key)
            : [entry with { Name = key }]);
}

/// <summary>Changes to the scenario. A section keeps the keys that are not named.</summary>
internal sealed class SettingsKind : KeyedKind<Setting>
{
    public override string Expected => "scenario keys and their values, as in {demand.ev_share: 0.2}";

    protected override bool Opens(string key, MappingNode value) =>
        key.Split('.').Aggregate((ValueKind?)ScenarioKeys.Scenario, (kind, name) => (kind as KeySection)?[name]?.Kind)
            is KeySection;

    protected override Setting Item(MappingEntry entry, string path, ReadContext reading)
    {
        if (YamlTreeParser.IsDigitGroup(entry.Name))
        {
            reading.AddError(path, entry.Location, "A comma splits a number here.", StudyKeys.NoSeparators);
        }

        return new Setting(entry.Name, entry.Value, entry.Location);
    }
}

internal sealed class RangesKind : KeyedKind<KeyRange>
{
    public override string Expected => "scenario keys and their ranges, as in {demand.scale: {min: 0.8, max: 1.5}}";

    protected override bool Opens(string key, MappingNode value) =>
        value.Entries.All(entry => entry.Value is MappingNode or SequenceNode);

    protected override KeyRange Item(MappingEntry entry, string path, ReadContext reading)
    {
        InputNode value = entry.Value is SequenceNode { Items: [InputNode low, InputNode high] }
            ? new MappingNode(entry.Location, [new("min", low.Location, low), new("max", high.Location, high)])
            : entry.Value;
        KeyRange range = (KeyRange)StudyKeys.Range.Bind(value, path, reading) with { Key = entry.Name, Place = entry.Location };
        if (range.Min >= range.Max || range.Likeliest < range.Min || range.Likeliest > range.Max)
        {
            reading.AddError(
                path, entry.Location, $"The range of {entry.Name} is out of order.",
                "Make min less than max, with likeliest between them.");
        }

        return range;
    }
}
