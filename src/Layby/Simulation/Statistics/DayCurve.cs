using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Simulation.Statistics;

/// <summary>Something that lasts, such as chargers in use, by time of day and summed over days.</summary>
internal sealed class DayCurve
{
    public const int Slots = 288, SlotsPerHour = Slots / Day.Hours;

    // The change from each slot to the next, so that a spell of any length takes four entries.
    private readonly double[] _change = new double[Slots + 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Slot(double minute) => (int)((ulong)double.ConvertToIntegerNative<long>(Position(minute)) % Slots);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double fromMin, double toMin, double level)
    {
        long midnights = Change(toMin, -level) - Change(fromMin, level);
        _change[0] += midnights * level;
    }

    public void Add(DayCurve other) => TensorPrimitives.Add(_change, other._change, _change);

    /// <summary>The mean level in each slot.</summary>
    public double[] Levels()
    {
        double level = 0;
        return Array.ConvertAll(_change[..Slots], change => Math.Max(0, level += change));
    }

    /// <summary>The mean level in each hour.</summary>
    public double[] Hourly() => Array.ConvertAll(Day.Resample(Levels(), Day.Hours), sum => sum / SlotsPerHour);

    private static double Position(double minute) => minute * ((double)Slots / Day.Minutes);

    /// <summary>Notes a change at some time, and returns the day on which it falls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Change(double minute, double by)
    {
        double position = Position(minute);
        long whole = double.ConvertToIntegerNative<long>(position);
        (ulong day, ulong slot) = Math.DivRem((ulong)whole, Slots);
        double later = by * (position - whole);
        _change[slot] += by - later;
        _change[slot + 1] += later;
        return (long)day;
    }
}
