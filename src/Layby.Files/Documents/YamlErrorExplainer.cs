namespace Layby.Files.Documents;

/// <summary>Explains a YAML syntax error by its most likely cause.</summary>
internal static class YamlErrorExplainer
{
    public static InputException Explain(string text, long line, string message, Func<long, SourceLocation> locationOfLine)
    {
        string[] lines = text.Split('\n');
        int lineNumber = (int)Math.Clamp(line, 1, lines.Length);

        // The parser seldom stops on the line that has the tab.
        int tab = Array.FindIndex(lines, IsIndentedWithTab) + 1;
        if (tab > 0 && (Math.Abs(tab - lineNumber) <= 1 || message.Contains(" tab ", StringComparison.Ordinal)))
        {
            return locationOfLine(tab)
                .Refuse("This line is indented with a tab, which YAML does not allow.", "Indent with spaces.");
        }

        if (lines[lineNumber - 1].Split('#')[0] is var code && code.Contains('：') && !code.Contains(':'))
        {
            return locationOfLine(lineNumber)
                .Refuse("This line has a full-width colon (：).", "Type a plain colon and a space after the key.");
        }

        string remedy = lines[lineNumber - 1].Contains('"') && lines[lineNumber - 1].Contains('\\')
            ? "Between double quotes a backslash starts an escape: use single quotes, or write paths with /."
            : "Here and just above, check the indentation, that brackets and quotes are closed, and that a space follows "
                + "each key's colon. Put text that holds ': ' or starts with a symbol in quotes.";
        string detail = message.Length == 0 ? "" : $" ({message.TrimEnd('.')})";
        return locationOfLine(lineNumber).Refuse($"This is not valid YAML{detail}.", remedy);
    }

    private static bool IsIndentedWithTab(string line) =>
        line.TrimStart() is [not '#', ..] content && line.AsSpan(0, line.Length - content.Length).Contains('\t');
}
