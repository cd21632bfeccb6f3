using Layby.Evaluation.Results;

namespace Layby.Calibration;

/// <summary>
/// Each site's sessions against the level of demand, both as logarithms. It bends where a site fills, which is how a full site's
/// sessions come to count for more demand than they show.
/// </summary>
internal sealed class LevelCurve(double[] levels, ModelledDay[] days)
{
    private const double Margin = 0.1, MaxApart = 0.45, MinSlope = 0.02;
    private const int MaxLevels = 6;

    /// <summary>The levels at which to solve the model, to cover a range.</summary>
    public static double[] LevelsBetween(double min, double max)
    {
        double width = max - min + (2 * Margin);
        int gaps = Math.Min(MaxLevels - 1, (int)Math.Ceiling(width / MaxApart));
        return [.. Enumerable.Range(0, gaps + 1).Select(i => min - Margin + (width * i / gaps))];
    }

    /// <summary>
    /// One of <see cref="ModelledDay.Logs"/>, and its slope. The curve is straight between its levels and beyond them.
    /// </summary>
    public (double Log, double Slope) At(int row, double level)
    {
        int below = Math.Clamp(Array.FindLastIndex(levels, known => known <= level), 0, levels.Length - 2);
        double slope = (days[below + 1].Logs[row] - days[below].Logs[row]) / (levels[below + 1] - levels[below]);
        return (days[below].Logs[row] + (slope * (level - levels[below])), Math.Max(MinSlope, slope));
    }

    /// <summary>The share of a site's sessions in each hour, at the nearest level.</summary>
    public double[] HourlyShares(int site, double level)
    {
        double[] hourly = days[levels.Index().MinBy(known => Math.Abs(known.Item - level)).Index].HourlySessions[site];
        return [.. hourly.Select(sessions => FigureAverage.Per(sessions, hourly.Sum()))];
    }
}
