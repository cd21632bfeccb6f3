namespace Layby.Files.Text;

/// <summary>Stops a spreadsheet from running a CSV cell such as =1+1 as a formula, by a leading apostrophe.</summary>
internal static class CsvFormulaEscape
{
    public static string Escape(string text) => IsNeeded(text) ? $"'{text}" : text;

    public static string Unescape(string text) => text.StartsWith('\'') && IsNeeded(text) ? text[1..] : text;

    // Leading apostrophes are skipped, so '=1 is escaped too and Unescape always reverses Escape.
    private static bool IsNeeded(string text) =>
        text.FirstOrDefault(c => c != '\'' && !char.IsWhiteSpace(c)) is '=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠';
}
