using System.Runtime.CompilerServices;

namespace Layby.Numerics;

/// <summary>Sums of a day's series, each a row of some array. Days are too short for a general library's checks to pay.</summary>
internal static class Series<T>
    where T : struct, ISimdVector<T>
{
    /// <summary>Writes a row for two days, so that any rotation of it can be read in one run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void RepeatForTwoDays(double[] source, int row, double[] target, int steps)
    {
        for (int step = 0; step < steps; step += T.Count)
        {
            T value = T.Load(source, row + step);
            value.Store(target, step);
            value.Store(target, steps + step);
        }
    }

    /// <summary>
    /// Reads a two-day series at a number of steps ahead that need not be whole, and writes or adds it to a row.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ReadShifted(double[] twoDays, double ahead, double[] target, int row, int steps, bool add)
    {
        double whole = Math.Floor(ahead);
        int from = Day.Wrap((int)whole, steps);
        T later = T.Of(ahead - whole), earlier = T.Of(1 - (ahead - whole));
        for (int step = 0; step < steps; step += T.Count)
        {
            T value = T.MulAdd(earlier, T.Load(twoDays, from + step), later * T.Load(twoDays, from + step + 1));
            (add ? value + T.Load(target, row + step) : value).Store(target, row + step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Clear(double[] target, int row, int steps)
    {
        for (int step = 0; step < steps; step += T.Count)
        {
            T.Of(0).Store(target, row + step);
        }
    }

    /// <summary>The share of a whole number of steps in a lag that need not be whole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T InterpolationWeight(T lag, int whole) => T.Max(T.Of(0), T.Min(lag - T.Of(whole - 1), T.Of(whole + 1) - lag));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(double[] source, int row, int steps)
    {
        T sum = T.Of(0);
        for (int step = 0; step < steps; step += T.Count)
        {
            sum += T.Load(source, row + step);
        }

        return sum.Sum();
    }

    /// <summary>Adds a multiple of one row to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(double[] source, int from, double times, double[] target, int row, int steps)
    {
        T weight = T.Of(times);
        for (int step = 0; step < steps; step += T.Count)
        {
            T.MulAdd(weight, T.Load(source, from + step), T.Load(target, row + step)).Store(target, row + step);
        }
    }
}
