using System.Runtime.CompilerServices;

namespace Layby.Numerics;

/// <summary>The day repeats, so every time and every index into a day's series wraps round.</summary>
internal static class Day
{
    public const int Hours = 24;
    public const int QuarterHours = 96;
    public const int Minutes = 1440;
    public const double PerYear = 365;

    public static int Steps(double stepMin) => (int)Math.Round(Minutes / stepMin);

    /// <summary>04:00, when queues are most often gone, and so the best time to start a day that repeats.</summary>
    public static int Dawn(int steps) => steps / 6;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Wrap(int index, int steps) => (uint)index < (uint)steps ? index : ((index % steps) + steps) % steps;

    /// <summary>A repeating series read between its entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Interpolate(ReadOnlySpan<double> series, double position)
    {
        double whole = Math.Floor(position);
        int at = Wrap(double.ConvertToIntegerNative<int>(whole), series.Length);
        return series[at] + ((position - whole) * (series[at + 1 == series.Length ? 0 : at + 1] - series[at]));
    }

    /// <summary>Adds an amount to a repeating series, shared between the entries on either side of a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Deposit(Span<double> series, double position, double amount)
    {
        double whole = Math.Floor(position);
        int at = Wrap(double.ConvertToIntegerNative<int>(whole), series.Length);
        double later = (position - whole) * amount;
        series[at] += amount - later;
        series[at + 1 == series.Length ? 0 : at + 1] += later;
    }

    /// <summary>Levels in equal steps, such as prices or power, averaged over another number of equal steps.</summary>
    public static double[] Means(double[] levels, int steps) =>
        Array.ConvertAll(Resample(levels, steps), sum => sum * steps / Math.Max(1, levels.Length));

    /// <summary>Counts in equal steps, shared out over another number of equal steps.</summary>
    public static double[] Resample(ReadOnlySpan<double> counts, int steps)
    {
        double[] result = new double[steps];
        for (int from = 0, to = 0; from < counts.Length && to < steps;)
        {
            // Edges are compared in whole numbers, so that none is missed by rounding.
            long fromEnd = (from + 1L) * steps, toEnd = (to + 1L) * counts.Length;
            long overlap = Math.Min(fromEnd, toEnd) - Math.Max((long)from * steps, (long)to * counts.Length);
            result[to] += counts[from] * overlap / steps;
            from += fromEnd <= toEnd ? 1 : 0;
            to += toEnd <= fromEnd ? 1 : 0;
        }

        return result;
    }
}
