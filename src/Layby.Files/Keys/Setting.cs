using System.Globalization;
using Layby.Calibration;
using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Networks;
using Layby.Files.Tables;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Keys;

/// <summary>One <c>--set key=value</c>. It edits the tree before binding, so its value is checked like any other.</summary>
internal sealed class Setting(string path, InputNode value, SourceLocation location)
{
    public string Key => path;

    public InputNode Value => value;

    public SourceLocation Location => location;

    public static Setting Of(KeyValue key)
    {
        SourceLocation location = new(key.Key);
        return new Setting(key.Key, new ScalarNode(location, key.Value.ToString("R", CultureInfo.InvariantCulture)), location);
    }

    /// <summary>The settings that can be parsed. The errors of the others are added to the context.</summary>
    public static List<Setting> ParseAll(IEnumerable<string> texts, ReadContext context)
    {
        List<Setting> settings = [];
        foreach (string text in texts)
        {
            try
            {
                settings.Add(Parse(text, context));
            }
            catch (InputException e)
            {
                context.Faults.AddRange(e.Faults);
            }
        }

        return settings;
    }

    /// <summary>Applies the settings in order, and reads the tables. Those for rows of a file wait until it is read.</summary>
    public static InputNode ApplyAll(IEnumerable<Setting> settings, InputNode root, KeySection keys, ReadContext context)
    {
        List<Setting> deferred = [];
        foreach (Setting setting in settings)
        {
            Try(() =>
            {
                InputNode? edited = setting.Apply(root, keys);
                deferred.AddRange(edited is null ? [setting] : []);
                return edited;
            });
        }

        root = keys.Expand(root, "", context);
        deferred.ForEach(setting => Try(() => setting.Apply(root, keys)));
        return root;

        void Try(Func<InputNode?> edit)
        {
            try
            {
                root = edit() ?? root;
            }
            catch (InputException e)
            {
                context.Faults.AddRange(e.Faults);
            }
        }
    }

    private static Setting Parse(string text, ReadContext context)
    {
        SourceLocation location = new($"--set {InputText.Clean(text)}");
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } path, { Length: > 0 } value])
        {
            throw location.Refuse(
                "A setting needs a key and a value.", "Write it as in limits.budget=8000000; the value null removes a key.");
        }

        return new Setting(path, YamlTreeParser.Parse(value, _ => location, context.Faults), location);
    }

    private InputNode? Apply(InputNode root, KeySection keys) => Edit(root, keys, $".{path}");

    /// <summary>
    /// The node with the value put at <paramref name="rest"/> below it; null if that is in a file not yet read.
    /// </summary>
    private InputNode? Edit(InputNode? node, ValueKind? kind, string rest)
    {
        if (rest.Length == 0)
        {
            return value;
        }

        string name = FirstName(rest);
        return (kind, node) switch
        {
            (_, ErrorNode) => node,
            (GmnsKind, _) => EditKey(GmnsKind.ToLongForm(node ?? new BlankNode(location)), GmnsSource.Keys, rest),
            (TableKind, ScalarNode or MappingNode) when TableSource.Keys[name] is not null =>
                EditKey(TableSource.ToLongForm(node), TableSource.Keys, rest),
            (TableKind, ScalarNode or MappingNode or SequenceNode { Items: [SequenceNode, ..] }) => null,
            (ListKind list, _) => EditItem(node as SequenceNode ?? new SequenceNode(location, []), list.Item, rest),
            (KeySection or NamedValuesKind, _) when rest[0] == '.' && name.Length > 0 =>
                EditKey(node as MappingNode ?? new MappingNode(location, []), kind as KeySection, rest),
            _ => throw location.Refuse(
                $"{Spelling.Quote(PathBefore(rest))} has no part {Spelling.Quote(rest)}.",
                "Write keys as in limits.budget or sites[0].km."),
        };
    }

    private MappingNode? EditKey(MappingNode map, KeySection? keys, string rest)
    {
        string name = keys is null ? rest[1..] : FirstName(rest);
        ValueKind? kind = keys?[name]?.Kind;

        // The binder reports an unknown key, with the nearest known one.
        InputNode? edited = kind is null ? value : Edit(map[name], kind, rest[(name.Length + 1)..]);
        return edited is null ? null : map.With(new MappingEntry(name, location, edited));
    }

    private SequenceNode? EditItem(SequenceNode list, ValueKind item, string rest)
    {
        (int index, int length) = rest[0] == '[' ? ByNumber(list, rest) : ById(list, rest);
        InputNode? edited = Edit(list.Items[index], item, rest[length..]);
        InputNode[] replacement = edited is null || (edited is BlankNode && item is KeySection) ? [] : [edited];
        return edited is null
            ? null
            : list with { Items = [.. list.Items.Take(index), .. replacement, .. list.Items.Skip(index + 1)] };
    }

    private (int Index, int Length) ByNumber(SequenceNode list, string rest)
    {
        int end = rest.IndexOf(']', StringComparison.Ordinal);
        return end > 0 && int.TryParse(rest[1..end], NumberStyles.None, CultureInfo.InvariantCulture, out int index)
            && index < list.Items.Count
            ? (index, end + 1)
            : throw location.Refuse(
                $"{PathBefore(rest)} has no such item: it has {list.Items.Count}.",
                $"Count from 0, as in {PathBefore(rest)}[0].");
    }

    /// <summary>An id may hold dots, so the longest that fits is taken.</summary>
    private (int Index, int Length) ById(SequenceNode list, string rest)
    {
        string[] ids =
            [.. list.Items.Select(row => (row as MappingNode)?["id"] is ScalarNode id ? InputText.Clean(id.Text) : "")];
        foreach (StringComparison comparison in new[] { StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase })
        {
            IEnumerable<string> fitting = ids.Where(id => id.Length > 0 && $"{rest}.".StartsWith($".{id}.", comparison));
            if (fitting.MaxBy(id => id.Length) is { } found)
            {
                return (Array.IndexOf(ids, found), found.Length + 1);
            }
        }

        throw location.Refuse(
            $"{PathBefore(rest)} has no row with the id {Spelling.Quote(FirstName(rest))}.",
            ids.Any(id => id.Length > 0)
                ? Spelling.Suggest(FirstName(rest), ids)
                : $"Give its number, as in {PathBefore(rest)}[0].");
    }

    private string PathBefore(string rest) => path[..Math.Max(0, path.Length - rest.Length)];

    private static string FirstName(string rest) => rest[1..].Split('.', '[')[0];
}
