using System.Text.RegularExpressions;

namespace Layby.Formatting;

/// <summary>Small pieces of English.</summary>
internal static partial class Wording
{
    public static string Count(long count, string noun) =>
        FormattableString.Invariant($"{count:N0} {(count == 1 ? noun : Plural(noun))}");

    public static string Plural(string noun) => noun switch
    {
        [.., not ('a' or 'e' or 'o' or 'u'), 'y'] => $"{noun[..^1]}ies",
        [.., 's' or 'x'] or [.., 'c' or 's', 'h'] => $"{noun}es",
        _ => $"{noun}s",
    };

    public static string List(IEnumerable<string> items, string conjunction = "and")
    {
        string[] all = [.. items];
        return all.Length < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }

    /// <summary>Clauses may hold commas of their own.</summary>
    public static string Clauses(IReadOnlyList<string> clauses) =>
        clauses.Count > 2 ? $"{string.Join("; ", clauses.SkipLast(1))}; and {clauses[^1]}" : string.Join(", and ", clauses);

    public static string Name(Solver solver) => solver.ToString().ToLowerInvariant();

    public static string Name(Engine engine) => engine.ToString().ToLowerInvariant();

    public static string Standard(WaitLimit wait) =>
        $"{NumberText.Share(wait.Share)} wait at most {NumberText.AsGiven(wait.Minutes)} min"
        + (wait.Hourly ? " in every hour" : "");

    /// <summary>To end a clause with; empty where there are no day types.</summary>
    public static string On(string? dayType) => dayType is null ? "" : $" on the day type '{dayType}'";

    public static string Progress(Convergence equilibrium) =>
        $"gap {NumberText.Gap(equilibrium.Gap)} after {Count(equilibrium.Iterations, "iteration")}";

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
