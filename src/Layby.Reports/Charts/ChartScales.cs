using System.Globalization;
using Layby.Formatting;

namespace Layby.Reports.Charts;

/// <summary>Scales and labels that the charts share.</summary>
internal static class ChartScales
{
    private static readonly double[] WaitStepsMin = [0.5, 2, 5, 10, 15, 30];

    /// <summary>One scale for every map and day type, by the wait as printed, so that one figure has one colour.</summary>
    public static string WaitShade(double minutes) =>
        $"w{WaitStepsMin.Count(step => Math.Round(minutes, WaitDecimals(minutes)) >= step)}";

    public static int WaitDecimals(double minutes) => minutes < 9.95 ? 1 : 0;

    public static IEnumerable<(string Style, string Label)> WaitKeys() => WaitStepsMin.Prepend(0).Select((from, i) => (
        WaitShade(from),
        i == 0 ? $"under {NumberText.AsGiven(WaitStepsMin[0])} min"
        : i == WaitStepsMin.Length ? $"{NumberText.AsGiven(from)} min or more"
        : $"{NumberText.AsGiven(from)}–{NumberText.AsGiven(WaitStepsMin[i])}"));

    /// <summary>The least of 1, 2 or 5 times a power of ten that is no less than the value.</summary>
    public static double RoundUp(double value)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(value, 1e-6))));
        return power * ((value / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 });
    }

    /// <summary>Roughly, for 12-pixel type, in which Chinese and Korean letters are square.</summary>
    public static double TextWidth(string text) => text.EnumerateRunes().Sum(letter => letter.Value >= 0x1100 ? 12 : 6.6);

    /// <summary>At most two lines, broken at a space if there is one. What is left over becomes an ellipsis.</summary>
    public static string[] Wrap(string text, double width)
    {
        string first = Fitting(text, width);
        if (first.Length == text.Length)
        {
            return [text];
        }

        int gap = text.LastIndexOfAny([' ', '(', '-'], first.Length);
        int cut = gap > 0 ? gap : first.Length;
        return [text[..cut], Shorten(text[cut..].TrimStart(), width)];
    }

    public static string Shorten(string text, double width) => TextWidth(text) <= width ? text : $"{Fitting(text, width - 8)}…";

    /// <summary>Moves ascending positions apart to at least a gap, keeping their order and staying within the ends.</summary>
    public static double[] Spread(IEnumerable<double> wanted, double gap, double least, double most)
    {
        double[] at = [.. wanted];
        for (int i = 0; i < at.Length; i++)
        {
            at[i] = Math.Max(at[i], i == 0 ? least : at[i - 1] + gap);
        }

        for (int i = at.Length - 1; i >= 0; i--)
        {
            at[i] = Math.Min(at[i], i == at.Length - 1 ? most : at[i + 1] - gap);
        }

        return at;
    }

    private static string Fitting(string text, double width)
    {
        int end = 0;
        while (end < text.Length && end + StringInfo.GetNextTextElementLength(text, end) is int next
            && TextWidth(text[..next]) <= width)
        {
            end = next;
        }

        return text[..end];
    }
}
