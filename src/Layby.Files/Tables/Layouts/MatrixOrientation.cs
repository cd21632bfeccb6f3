using System.Text.RegularExpressions;
using Layby.Files.Text;

namespace Layby.Files.Tables.Layouts;

/// <summary>Detects from the labels at a matrix's corner whether its rows are destinations instead of origins.</summary>
internal static partial class MatrixOrientation
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    /// <summary>The label that says so, if one does.</summary>
    /// <param name="corner">The cell above the first column of ids.</param>
    /// <param name="above">The text above the header row.</param>
    public static string? NamesDestinationsDown(string corner, string above)
    {
        (corner, above) = (InputText.Clean(corner), InputText.Clean(above));
        Match[] ends = [.. End().Matches(corner).Cast<Match>()];
        if (ends.Length == 0)
        {
            return End().Matches(above) is [var only] && !IsDestination(only) && above.Length < only.Length + 8 ? above : null;
        }

        // Each name may say where it runs, as in "To → From ↓"; otherwise the first is that of the rows.
        string After(Match end) =>
            corner[(end.Index + end.Length)..(end.NextMatch() is { Success: true } next ? next.Index : ^0)];
        bool isDown = Array.Find(ends, end => Down().IsMatch(After(end))) is { } down ? IsDestination(down)
            : Across().IsMatch(After(ends[^1])) ? !IsDestination(ends[^1])
            : IsDestination(ends[0]);
        return isDown ? corner : null;
    }

    private static bool IsDestination(Match end) => end.Groups["to"].Success;

    [GeneratedRegex(
        @"(?<!\p{L})((?<to>to|d|dest\p{L}*|exit|nach|ziel\p{L}*|vers|arrivée|naar|hasta)"
        + @"|from|o|orig\p{L}*|entry|von|quelle\p{L}*|start|départ|van|desde)(?!\p{L})"
        + "|(?<to>终点|目的地|出口|도착)|起点|出发地|入口|출발",
        Options)]
    private static partial Regex End();

    [GeneratedRegex(@"[↓▼]|\b(down|rows?)\b", Options)]
    private static partial Regex Down();

    [GeneratedRegex(@"[→►>]|\b(across|columns?)\b", Options)]
    private static partial Regex Across();
}
