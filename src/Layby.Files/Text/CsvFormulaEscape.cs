namespace Layby.Files.Text;

/// <summary>Keeps a CSV cell such as =1+1 from running as a formula, with the apostrophe that spreadsheets use.</summary>
internal static class CsvFormulaEscape
{
    public static string Escape(string text) => IsNeeded(text) ? $"'{text}" : text;

    public static string Unescape(string text) => text.StartsWith('\'') && IsNeeded(text) ? text[1..] : text;

    // Looking past apostrophes guards '=1 as well, so that Remove always undoes Add.
    private static bool IsNeeded(string text) =>
        text.FirstOrDefault(c => c != '\'' && !char.IsWhiteSpace(c)) is '=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠';
}
