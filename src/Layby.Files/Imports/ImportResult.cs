using System.Globalization;
using System.Text;
using Layby.Files.Text;

namespace Layby.Files.Imports;

/// <summary>What an import made of a file.</summary>
/// <param name="Title">What it is, and from which file.</param>
/// <param name="Report">What was read and found, a sentence or two for each label.</param>
/// <param name="Keys">Lines of scenario YAML.</param>
/// <param name="Figures">The same unrounded, for JSON.</param>
/// <param name="Warnings">What was left out or assumed, and may matter.</param>
internal sealed record ImportResult(
    string Title,
    IReadOnlyList<(string Label, string Text)> Report,
    IReadOnlyList<string> Keys,
    object Figures,
    IReadOnlyList<Fault> Warnings)
{
    private const int CommentWidth = 110;

    /// <summary>The keys, under the report as comments.</summary>
    public string Yaml => string.Concat(
        Report.Select(line => $"{line.Label}: {line.Text}")
            .Concat(Warnings.Select(warning => $"Warning: {warning.Cause}"))
            .Prepend(Title)
            .SelectMany(Comment)
            .Concat(Keys)
            .Select(line => line + "\n"));

    /// <summary>A user's text as a YAML value, which no character in it can end.</summary>
    public static string Quoted(string text) =>
        $"\"{OneLine(text).Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    /// <summary>A number as YAML has it.</summary>
    public static string Value(double value, int decimals) =>
        Math.Round(value, decimals).ToString("0.######", CultureInfo.InvariantCulture);

    public static string List(IEnumerable<double> values, int decimals) =>
        $"[{string.Join(", ", values.Select(value => Value(value, decimals)))}]";

    /// <summary>A number as a sentence has it.</summary>
    public static string Figure(double value, int decimals = 0) => value.ToString($"N{decimals}", CultureInfo.InvariantCulture);

    public static string Several(int count, string noun) => $"{Figure(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Date(DateTime time) => time.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    public static string Time(DateTime time) => time.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    private static string OneLine(string text) => InputText.Clean(text).Replace('\uFFFF', ' ');

    private static IEnumerable<string> Comment(string text)
    {
        StringBuilder line = new("#");
        foreach (string word in OneLine(text).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > 3 && line.Length + word.Length >= CommentWidth)
            {
                yield return line.ToString();
                line.Clear().Append("#  ");
            }

            line.Append(' ').Append(word);
        }

        yield return line.ToString();
    }
}
