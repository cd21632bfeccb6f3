using MathNet.Numerics.Distributions;

namespace Layby.Simulation.Statistics;

/// <summary>A figure measured on independent blocks of days, with its 95 % interval if there are two or more.</summary>
internal readonly record struct Estimate(double Value, Interval? Interval)
{
    private static readonly Lazy<double>[] Student =
        [.. Enumerable.Range(0, 128).Select(freedom => new Lazy<double>(() => StudentT.InvCDF(0, 1, freedom, 0.975)))];

    /// <summary>
    /// One sum over another. Its error comes from the spread of the blocks about that ratio (the delta method).
    /// </summary>
    public static Estimate Ratio<T>(
        IReadOnlyList<T> blocks, Func<T, double> top, Func<T, double> bottom, double most = double.MaxValue, double least = 0)
    {
        double total = blocks.Sum(bottom), value = total > 0 ? blocks.Sum(top) / total : 0;
        int n = blocks.Count;
        if (n < 2)
        {
            return new Estimate(value, null);
        }

        double squares = blocks.Sum(block => Math.Pow(top(block) - (value * bottom(block)), 2));
        double margin = total > 0 ? Student[n - 1].Value * Math.Sqrt(squares * n / (n - 1)) / total : 0;
        return new Estimate(value, new Interval(value, margin, most, least));
    }

    public Estimate AtMost(double most) => new(Math.Min(Value, most), Interval is null ? null : Interval with
    {
        Value = Math.Min(Value, most),
        Low = Math.Min(Interval.Low, most),
        High = Math.Min(Interval.High, most),
    });

    /// <summary>The intervals of some figures, by their names in the JSON; null if there are none.</summary>
    public static IReadOnlyDictionary<string, Interval>? Intervals(params (string Name, Estimate? Figure)[] figures)
    {
        OrderedDictionary<string, Interval> known = [];
        foreach ((string name, Estimate? figure) in figures)
        {
            if (figure?.Interval is { } interval)
            {
                known[name] = interval;
            }
        }

        return known.Count > 0 ? known : null;
    }
}
