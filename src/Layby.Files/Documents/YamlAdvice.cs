namespace Layby.Files.Documents;

/// <summary>Turns a YAML syntax error into the mistake that people usually made.</summary>
internal static class YamlAdvice
{
    public static InputException Explain(string text, long line, string message, Func<long, Place> placeOfLine)
    {
        string[] lines = text.Split('\n');
        int at = (int)Math.Clamp(line, 1, lines.Length);

        // The parser notices most mistakes a line away from where they are.
        foreach (int near in new[] { at, at + 1, at - 1 }.Where(n => n >= 1 && n <= lines.Length))
        {
            if (Mistake(lines[near - 1]) is var (cause, remedy))
            {
                return placeOfLine(near).Refuse(cause, remedy);
            }
        }

        string detail = message.Length == 0 ? "" : $" ({message.TrimEnd('.')})";
        return placeOfLine(at).Refuse(
            $"This is not valid YAML{detail}.",
            "Here and just above, check the indentation, that brackets and quotes are closed, and that a space follows "
            + "each key's colon. Put text that holds ': ' or starts with a symbol in quotes.");
    }

    private static (string Cause, string Remedy)? Mistake(string line)
    {
        string content = line.TrimStart();
        if (content.Length == 0 || content[0] == '#')
        {
            return null;
        }

        if (line.AsSpan(0, line.Length - content.Length).Contains('\t'))
        {
            return ("This line is indented with a tab, which YAML does not allow.", "Indent with spaces.");
        }

        if (content.Contains('：', StringComparison.Ordinal) && !content.Contains(':', StringComparison.Ordinal))
        {
            return ("This line has a full-width colon (：).", "Type a plain colon and a space after the key.");
        }

        return content.Contains('"', StringComparison.Ordinal) && content.Contains('\\', StringComparison.Ordinal)
            ? ("Between double quotes, a backslash starts an escape.", "Use single quotes, or write paths with /.")
            : null;
    }
}
