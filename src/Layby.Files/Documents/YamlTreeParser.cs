using Layby.Formatting;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlScalar = YamlDotNet.Core.Events.Scalar;

namespace Layby.Files.Documents;

/// <summary>
/// Builds a tree from YamlDotNet's events. YamlDotNet's own tree stops at the first duplicate key, and limits neither nesting nor
/// the expansion of aliases.
/// </summary>
internal sealed class YamlTreeParser
{
    private const int MaxDepth = 32;
    private const long MaxAliasedValues = 1_000_000;

    private readonly Parser parser;
    private readonly Func<long, SourceLocation> locationOfLine;
    private readonly ICollection<Fault> faults;
    private readonly Dictionary<AnchorName, (InputNode Node, long Values)> anchors = [];
    private long values;
    private long aliasedValues;

    private YamlTreeParser(string text, Func<long, SourceLocation> locationOfLine, ICollection<Fault> faults) =>
        (parser, this.locationOfLine, this.faults) = (new Parser(new StringReader(text)), locationOfLine, faults);

    private SourceLocation CurrentLocation => locationOfLine(parser.Current?.Start.Line ?? 1);

    /// <summary>Adds duplicate keys to <paramref name="faults"/>, and throws where the text is not YAML.</summary>
    public static InputNode Parse(string text, Func<long, SourceLocation> locationOfLine, ICollection<Fault> faults)
    {
        YamlTreeParser tree = new(text, locationOfLine, faults);
        try
        {
            return tree.Document();
        }
        catch (YamlException e)
        {
            throw YamlErrorExplainer.Explain(text, e.Start.Line, e.Message, locationOfLine);
        }
        catch (Exception e) when (e is InvalidOperationException or ArgumentException or FormatException or OverflowException)
        {
            // The scanner throws these for some unclosed brackets and bad escapes.
            throw YamlErrorExplainer.Explain(text, tree.parser.Current?.Start.Line ?? 1, "", locationOfLine);
        }
    }

    private InputNode Document()
    {
        parser.Consume<StreamStart>();
        InputNode root = new BlankNode(locationOfLine(1));
        while (parser.TryConsume<DocumentStart>(out _))
        {
            InputNode next = Value(0);
            parser.Consume<DocumentEnd>();
            if (root is not BlankNode && next is not BlankNode)
            {
                throw next.Location.Refuse("A second YAML document starts here.", "Remove the --- line above it.");
            }

            root = next is BlankNode ? root : next;
        }

        return root;
    }

    private InputNode Value(int depth)
    {
        SourceLocation location = CurrentLocation;
        if (depth > MaxDepth)
        {
            throw location.Refuse($"Values are nested more than {MaxDepth} deep.", "Check the brackets and the indentation.");
        }

        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            return Alias(alias.Value, location);
        }

        long before = values++;
        NodeEvent start = parser.Consume<NodeEvent>();
        InputNode node = start switch
        {
            YamlScalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" } => new BlankNode(location),
            YamlScalar scalar => new ScalarNode(location, scalar.Value),
            SequenceStart => Items(location, depth),
            _ => Entries(location, depth),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = (node, values - before);
        }

        return node;
    }

    private InputNode Alias(AnchorName name, SourceLocation location)
    {
        if (!anchors.TryGetValue(name, out var anchor))
        {
            throw location.Refuse(
                $"*{name} refers to no earlier &{name}.", "Define it first or, if it is text, put it in quotes.");
        }

        values += anchor.Values;
        aliasedValues += anchor.Values;
        return aliasedValues <= MaxAliasedValues
            ? anchor.Node
            : throw location.Refuse($"Aliases expand to more than {MaxAliasedValues} values.", "Put long tables in CSV files.");
    }

    private SequenceNode Items(SourceLocation location, int depth)
    {
        List<InputNode> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Value(depth + 1));
        }

        return new SequenceNode(location, items);
    }

    private MappingNode Entries(SourceLocation location, int depth)
    {
        OrderedDictionary<string, MappingEntry> entries = [];
        List<MappingEntry> merged = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            SourceLocation keyLocation = CurrentLocation;
            string name = Value(depth + 1) is ScalarNode key
                ? key.Text.Trim()
                : throw keyLocation.Refuse("A key here is not a name.", "Write each entry as key: value.");
            InputNode value = Value(depth + 1);
            IReadOnlyList<InputNode> sources = value is SequenceNode list ? list.Items : [value];
            if (name == "<<" && sources.All(source => source is MappingNode))
            {
                merged.AddRange(sources.Cast<MappingNode>().SelectMany(source => source.Entries));
            }
            else if (!entries.TryAdd(name, new MappingEntry(name, keyLocation, value)) && !IsDigitGroup(name))
            {
                string first = entries[name].Location.Line is { } line ? $", first on line {line}" : "";
                faults.Add(keyLocation.Fault($"The key {Spelling.Quote(name)} is given twice{first}.", "Keep one of them."));
            }
        }

        merged.ForEach(entry => entries.TryAdd(entry.Name, entry));
        return new MappingNode(location, [.. entries.Values]);
    }

    /// <summary>Between braces, the commas in 1,000,000 turn its groups of digits into keys. The binder reports that.</summary>
    public static bool IsDigitGroup(string name) => name.Length > 0 && name.All(c => char.IsAsciiDigit(c) || c == '.');
}
