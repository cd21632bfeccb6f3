using System.Text.RegularExpressions;

namespace Layby.Reports;

/// <summary>Small pieces of English.</summary>
internal static partial class Wording
{
    public static string Count(long count, string noun) =>
        FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string List(IEnumerable<string> items, string conjunction = "and")
    {
        string[] all = [.. items];
        return all.Length < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }

    public static string Name(Solver solver) => solver.ToString().ToLowerInvariant();

    public static string Name(Engine engine) => engine.ToString().ToLowerInvariant();

    public static string Standard(WaitLimit wait) =>
        $"{Figures.Share(wait.Share)} wait at most {Figures.AsGiven(wait.Minutes)} min{(wait.Hourly ? " in every hour" : "")}";

    public static string Name(Site site) => string.IsNullOrWhiteSpace(site.Name) ? site.Id : site.Name;

    /// <summary>Text without the characters that would steer a terminal or reorder a line.</summary>
    public static string Printable(string text) => Controls().Replace(Breaks().Replace(text, " "), "");

    /// <summary>A path as it must be typed in a shell.</summary>
    public static string ShellWord(string path) =>
        !NeedsQuotes().IsMatch(OperatingSystem.IsWindows() ? path.Replace('\\', '/') : path) ? path
        : OperatingSystem.IsWindows() ? $"\"{path}\""
        : $"'{path.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    [GeneratedRegex(@"[\t\r\n\u2028\u2029]+")]
    private static partial Regex Breaks();

    [GeneratedRegex(@"[\p{Cc}\u202A-\u202E\u2066-\u2069]")]
    private static partial Regex Controls();

    [GeneratedRegex(@"[^\w./:+-]")]
    private static partial Regex NeedsQuotes();
}
