using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Studies.Definition;

/// <summary>The values that a study gives to keys, as tables show them.</summary>
internal static class SettingValues
{
    /// <summary>On one line, much as it would be typed.</summary>
    public static string Text(InputNode value) => value switch
    {
        ScalarNode scalar => InputText.Clean(scalar.Text),
        SequenceNode list => $"[{string.Join(", ", list.Items.Select(Text))}]",
        MappingNode map => $"{{{string.Join(", ", map.Entries.Select(entry => $"{entry.Name}: {Text(entry.Value)}"))}}}",
        _ => "null",
    };

    /// <summary>A number where it is one, and otherwise text.</summary>
    public static object Cell(InputNode value) => Cell(Text(value));

    public static object Cell(string text) =>
        NumberKind.Parse(InputText.Normalise(text).Replace("_", "", StringComparison.Ordinal)) ?? (object)text;

    /// <summary>For reading.</summary>
    public static string Shown(object? cell) => cell is double number ? NumberText.AsGiven(number) : cell as string ?? "";

    public static string Label(IEnumerable<Setting> settings) =>
        string.Join(", ", settings.Select(setting => $"{setting.Key}={Text(setting.Value)}"));
}
