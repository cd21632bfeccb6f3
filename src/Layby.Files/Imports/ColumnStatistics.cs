using MathNet.Numerics.Statistics;

namespace Layby.Files.Imports;

/// <summary>Statistics of one column of a log, ignoring the rows that have no value.</summary>
internal sealed class ColumnStatistics(IEnumerable<double?> values)
{
    private readonly double[] sorted = [.. values.OfType<double>().Order()];

    public int Count => sorted.Length;

    public double Mean => sorted.Mean();

    public double Sd => Count > 1 ? sorted.StandardDeviation() : 0;

    public double Cv => Sd / Mean;

    public double Median => Quantile(0.5);

    /// <summary>Tukey's outer fence: three interquartile ranges above the upper quartile.</summary>
    public double OuterFence => Quantile(0.75) + (3 * (Quantile(0.75) - Quantile(0.25)));

    /// <summary>Null where the log has no such values.</summary>
    public static ColumnStatistics? Of(IEnumerable<double?> values) =>
        new ColumnStatistics(values) is { Count: > 0 } sample ? sample : null;

    public double Quantile(double share) => SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.Excel);
}
