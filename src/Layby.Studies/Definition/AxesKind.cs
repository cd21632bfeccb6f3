using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Formatting;

namespace Layby.Studies.Definition;

/// <summary>Evenly spaced values, both ends included.</summary>
internal sealed record ValueSteps(double From, double To, double Step);

/// <summary>The keys that a sweep varies.</summary>
internal sealed class AxesKind : KeyedKind<Axis>
{
    public override string Expected => "scenario keys and their values, as in {demand.ev_share: [0.1, 0.2]}";

    protected override bool Opens(string key, MappingNode value) =>
        value.Entries.Any(entry => entry.Value is MappingNode or SequenceNode);

    protected override Axis Item(MappingEntry entry, string path, ReadContext reading)
    {
        void Fail(string cause, string remedy) => reading.AddError(path, entry.Location, cause, remedy);
        IReadOnlyList<InputNode> values = entry.Value switch
        {
            SequenceNode list => list.Items,
            MappingNode => Spaced((ValueSteps)StudyKeys.Steps.Bind(entry.Value, path, reading), entry, Fail),
            _ => [],
        };
        string[] texts = [.. values.Select(SettingValues.Text)];
        if (values.Count == 0 && entry.Value is not MappingNode)
        {
            Fail($"{entry.Name} has no list of values.",
                "Give them in brackets, as in [1, 2, 3], or as {from: 1, to: 3, step: 1}.");
        }
        else if (texts.Any(text => text is ['0', _, _] && text.All(char.IsAsciiDigit)))
        {
            Fail($"Commas split the numbers given for {entry.Name}.", StudyKeys.NoSeparators);
        }
        else if (values.GroupBy(SettingValues.Cell).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            Fail($"{entry.Name} has the value {Spelling.Quote(SettingValues.Text(twice.First()))} twice.",
                $"Keep one. {StudyKeys.NoSeparators}");
        }

        return new Axis(entry.Name, [.. values.Select(value => new Setting(entry.Name, value, value.Location))]);
    }

    private static InputNode[] Spaced(ValueSteps steps, MappingEntry entry, Action<string, string> fail)
    {
        double gaps = Math.Floor(((steps.To - steps.From) / steps.Step) + 1e-9);
        if (steps.Step <= 0 || gaps < 0 || gaps >= Study.MostJobs)
        {
            fail(
                $"The steps of {entry.Name} give {(steps.Step > 0 && gaps > 0 ? "too many" : "no")} values.",
                $"Make from at most to, with a step above 0 that gives at most {Study.MostJobs} values.");
            return [];
        }

        // Adding decimal steps in binary leaves a little dust, near zero too.
        double Value(int i) => steps.From + (i * steps.Step) is var value && Math.Abs(value) > 1e-9 * steps.Step ? value : 0;
        return double.IsNaN(gaps)
            ? []
            : [.. Enumerable.Range(0, (int)gaps + 1).Select(i => new ScalarNode(entry.Location, Spelling.Number(Value(i))))];
    }
}
