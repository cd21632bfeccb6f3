using System.Collections;
using System.Globalization;
using System.Text.Json;
using Layby.Files;
using Layby.Files.Binding;
using Layby.Files.Keys;
using Layby.Formatting;
using Layby.Reports.Elements;
using static Layby.Reports.Elements.HtmlParts;

namespace Layby.Reports.Pages;

/// <summary>Every input as the model took it. It walks the reader's own keys, so a new key appears here unasked.</summary>
internal static class InputsPanel
{
    private const int MostRows = 300;

    public static Markup Draw(LoadedScenario source, Scenario scenario)
    {
        Input[] inputs = [.. Walk(ScenarioKeys.Scenario, scenario, "")];
        HashSet<string> defaults = [.. source.DefaultsUsed.Select(used => used.Key)];
        bool IsDefault(Input input, string text) => (input.Key.IsFeatureSwitch || defaults.Contains(input.Path))
            && (text == input.Key.Default || text.Replace(",", "", StringComparison.Ordinal) == input.Key.Default);
        IEnumerable<string[]> rows = inputs.Where(input => input.Rows is null).Select(input => new[]
        {
            input.Path,
            Text(input.Value) is { Length: > 0 } text
                ? text + (IsDefault(input, text) ? " (default)" : "")
                : input.Key.Default is { } otherwise ? $"{otherwise} (default)" : "not set",
            input.Key.Description,
        });

        // Names without folders: a report is handed on, and the layout of its author's disk is not part of it.
        IEnumerable<string> warnings =
            source.Warnings.Select(warning => (warning with { File = Path.GetFileName(warning.File) }).ToString());
        return $"""
            <p>Read from {Wording.List(source.Files.Select(file => Path.GetFileName(file)))}.
            The values are those used, after any change made for this run.</p>
            {Paragraphs(warnings, "caution")}{Table(["Key", "Value", "Meaning"], rows, words: 3, style: "inputs")}
            {inputs.Where(input => input.Rows is { Length: > 0 }).SelectMany(Tables)}
            """;
    }

    private static IEnumerable<Input> Walk(KeySection section, object? record, string path) =>
        section.Keys.Where(key => key.Property is not null).SelectMany(key =>
        {
            Input input = new(KeySection.Join(path, key.Name), key, record is null ? null : key.Property!.GetValue(record));
            return key.Kind is KeySection inner && input.Value is not null ? Walk(inner, input.Value, input.Path) : [input];
        });

    /// <summary>A table, and then any tables within its rows, such as a day type's own trips.</summary>
    private static IEnumerable<Markup> Tables(Input table)
    {
        object[] all = table.Rows!;
        KeySection keys = (KeySection)((ListKind)table.Key.Kind).Item;
        Input[][] rows =
            [.. all.Take(table.Path == "sites" ? all.Length : MostRows).Select(row => Walk(keys, row, "").ToArray())];
        (string, Func<Input[], string>) Column(string path) => (path, row => Array.Find(row, cell => cell.Path == path) switch
        {
            null => "",
            { Rows: { } inner } => inner.Length > 0 ? Wording.Count(inner.Length, "row") : "",
            { Value: var value } => Text(value),
        });
        Markup shown = Table(
            rows, words: 1, [.. rows.SelectMany(row => row.Select(cell => cell.Path)).Distinct().Select(Column)]);
        string cut = rows.Length < all.Length
            ? $" These are the first {rows.Length} rows; the rest are in the scenario's files."
            : "";
        return rows.SelectMany((row, i) => row.Where(cell => cell.Rows is { Length: > 0 })
                .SelectMany(cell => Tables(cell with { Path = $"{table.Path}[{i}].{cell.Path}" })))
            .Prepend(Folded($"{table.Path}: {Wording.Count(all.Length, "row")}",
                $"<div class='rows'>{Caption(table.Key.Description + cut)}{shown}</div>"));
    }

    private static string Text(object? value) => value switch
    {
        null => "",
        string text => text,
        double number =>
            number.ToString(Math.Abs(number) is > 0 and < 1e-4 ? "G6" : "#,0.##########", CultureInfo.InvariantCulture),
        bool or Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()!),
        IEnumerable items => string.Join(", ", items.Cast<object>().Select(Text)),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private sealed record Input(string Path, KeyDefinition Key, object? Value)
    {
        public object[]? Rows { get; } =
            Key.Kind is ListKind { Item: KeySection } ? [.. (Value as IEnumerable)?.Cast<object>() ?? []] : null;
    }
}
