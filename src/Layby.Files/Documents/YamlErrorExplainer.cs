namespace Layby.Files.Documents;

/// <summary>Turns a YAML syntax error into the mistake that people usually made.</summary>
internal static class YamlErrorExplainer
{
    public static InputException Explain(string text, long line, string message, Func<long, SourceLocation> placeOfLine)
    {
        string[] lines = text.Split('\n');
        int at = (int)Math.Clamp(line, 1, lines.Length);

        // The parser seldom stops on the line that has the tab.
        int tab = Array.FindIndex(lines, IsIndentedWithTab) + 1;
        if (tab > 0 && (Math.Abs(tab - at) <= 1 || message.Contains(" tab ", StringComparison.Ordinal)))
        {
            return placeOfLine(tab).Refuse("This line is indented with a tab, which YAML does not allow.", "Indent with spaces.");
        }

        if (lines[at - 1].Split('#')[0] is var code && code.Contains('：') && !code.Contains(':'))
        {
            return placeOfLine(at)
                .Refuse("This line has a full-width colon (：).", "Type a plain colon and a space after the key.");
        }

        string remedy = lines[at - 1].Contains('"') && lines[at - 1].Contains('\\')
            ? "Between double quotes a backslash starts an escape: use single quotes, or write paths with /."
            : "Here and just above, check the indentation, that brackets and quotes are closed, and that a space follows "
                + "each key's colon. Put text that holds ': ' or starts with a symbol in quotes.";
        string detail = message.Length == 0 ? "" : $" ({message.TrimEnd('.')})";
        return placeOfLine(at).Refuse($"This is not valid YAML{detail}.", remedy);
    }

    private static bool IsIndentedWithTab(string line) =>
        line.TrimStart() is [not '#', ..] content && line.AsSpan(0, line.Length - content.Length).Contains('\t');
}
