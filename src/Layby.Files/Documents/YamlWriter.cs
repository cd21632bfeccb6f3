using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using Layby.Files.Text;

namespace Layby.Files.Documents;

/// <summary>Writes a tree as YAML that reads back the same. A row of a table takes one line, unless it needs more.</summary>
internal sealed partial class YamlWriter
{
    private const int MaxRowEntries = 24;

    private static readonly JsonSerializerOptions Quoting = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly IReadOnlyDictionary<string, string> comments;
    private readonly StringBuilder text = new();

    private YamlWriter(IReadOnlyDictionary<string, string> comments) => this.comments = comments;

    /// <param name="root">It has no errors, and its tables have been read.</param>
    /// <param name="comments">For the ends of lines, by key. A row is named by its id, as in <c>sites.north.km</c>.</param>
    public static string Write(MappingNode root, IReadOnlyDictionary<string, string> comments)
    {
        YamlWriter writer = new(comments);
        writer.WriteEntries(root, "", "", "");
        return writer.text.ToString();
    }

    private static IEnumerable<MappingEntry> Given(MappingNode map) => map.Entries.Where(entry => entry.Value is not BlankNode);

    /// <summary>JSON's escapes are YAML's too, but for those of surrogate pairs.</summary>
    private static string Scalar(string value) =>
        Plain().IsMatch(value) && !value.Equals("null", StringComparison.OrdinalIgnoreCase)
            ? value
            : EscapedPair().Replace(JsonSerializer.Serialize(value, Quoting), pair => Regex.Unescape(pair.Value));

    private static string InLine(InputNode node) => node switch
    {
        ScalarNode scalar => Scalar(scalar.Text),
        SequenceNode list => $"[{string.Join(", ", list.Items.Select(InLine))}]",
        MappingNode map => $"{{{string.Join(", ", Given(map).Select(entry => $"{Scalar(entry.Name)}: {InLine(entry.Value)}"))}}}",
        _ => "null",
    };

    [GeneratedRegex(@"\A-?[\p{L}\d_][\p{L}\d_.+-]*( [\p{L}\d_.+-]+)*\z")]
    private static partial Regex Plain();

    [GeneratedRegex(@"\\uD[89AB]..\\uD[C-F]..")]
    private static partial Regex EscapedPair();

    private void WriteEntries(MappingNode map, string path, string firstIndent, string indent)
    {
        foreach ((int i, MappingEntry entry) in Given(map).Index())
        {
            (string key, string start) = ($"{path}{entry.Name}", $"{(i == 0 ? firstIndent : indent)}{Scalar(entry.Name)}:");
            if (entry.Value is MappingNode inner && Given(inner).Any())
            {
                Line(start, null);
                WriteEntries(inner, $"{key}.", $"{indent}  ", $"{indent}  ");
            }
            else if (entry.Value is SequenceNode { Items: [MappingNode, ..] } table)
            {
                Line(start, null);
                foreach (MappingNode row in table.Items.Cast<MappingNode>())
                {
                    WriteRow(row, $"{key}.{InputText.Clean((row["id"] as ScalarNode)?.Text ?? "")}.", $"{indent}  ");
                }
            }
            else
            {
                Line($"{start} {InLine(entry.Value)}", comments.GetValueOrDefault(key));
            }
        }
    }

    private void WriteRow(MappingNode row, string path, string indent)
    {
        MappingEntry[] marked = [.. Given(row).Where(entry => comments.ContainsKey($"{path}{entry.Name}"))];
        if (marked.Length > 1 || row.Entries.Count > MaxRowEntries || Given(row).Any(entry => entry.Value is not ScalarNode))
        {
            WriteEntries(row, path, $"{indent}- ", $"{indent}  ");
        }
        else
        {
            Line($"{indent}- {InLine(row)}", marked is [var one] ? $"{one.Name} {comments[$"{path}{one.Name}"]}" : null);
        }
    }

    private void Line(string content, string? comment) =>
        text.Append(content).Append(comment is null ? "" : $"  # {comment}").Append('\n');
}
