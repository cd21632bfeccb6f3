using System.Text;

namespace Layby.Files.Imports;

/// <summary>The scenario keys and the report that an import produces.</summary>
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

    private static IEnumerable<string> Comment(string text)
    {
        StringBuilder line = new("#");
        foreach (string word in ImportText.OneLine(text).Split(' ', StringSplitOptions.RemoveEmptyEntries))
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
