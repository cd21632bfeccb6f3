using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Events;

/// <summary>A site's day in fine detail, for peaks and percentiles. Blocks are added together, and not kept.</summary>
internal sealed class SiteProfile
{
    public const int Slots = 288, SlotsPerHour = Slots / Day.Hours;

    // The highest of many rough shares would be far too high, so a peak is measured over at least this many cars.
    private const double PeakCars = 2000;

    private readonly double[] _arrivals = new double[Slots];
    private readonly double[] _refused = new double[Slots];

    // The change in fixed chargers in use from each slot to the next, so that a charge of any length takes four entries.
    private readonly double[] _busyChange = new double[Slots + 1];

    public WaitHistogram[] HourlyWaits { get; } = [.. Enumerable.Range(0, Day.Hours).Select(_ => new WaitHistogram())];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Slot(double minute) => (int)((ulong)double.ConvertToIntegerNative<long>(Position(minute)) % Slots);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Arrived(int slot, bool refused)
    {
        _arrivals[slot]++;
        _refused[slot] += refused ? 1 : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void HeldCharger(double fromMin, double toMin)
    {
        long midnights = Change(toMin, -1) - Change(fromMin, 1);
        _busyChange[0] += midnights;
    }

    public void Add(SiteProfile other)
    {
        TensorPrimitives.Add(_arrivals, other._arrivals, _arrivals);
        TensorPrimitives.Add(_refused, other._refused, _refused);
        TensorPrimitives.Add(_busyChange, other._busyChange, _busyChange);
        for (int hour = 0; hour < Day.Hours; hour++)
        {
            HourlyWaits[hour].Add(other.HourlyWaits[hour]);
        }
    }

    /// <summary>The most fixed chargers in use at any time of day, summed over days.</summary>
    public double PeakBusy()
    {
        double busy = 0, peak = 0;
        for (int slot = 0; slot < Slots; slot++)
        {
            peak = Math.Max(peak, busy += _busyChange[slot]);
        }

        return peak;
    }

    public double PeakRefusedShare()
    {
        double peak = 0;
        for (int first = 0; first < Slots; first++)
        {
            double cars = 0, refused = 0;
            for (int slot = first; slot < first + Slots && cars < PeakCars; slot++)
            {
                (cars, refused) = (cars + _arrivals[slot % Slots], refused + _refused[slot % Slots]);
            }

            peak = cars > 0 ? Math.Max(peak, refused / cars) : peak;
        }

        return peak;
    }

    private static double Position(double minute) => minute * ((double)Slots / Day.Minutes);

    /// <summary>Notes a change at some time, and returns the day on which it falls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Change(double minute, double chargers)
    {
        double position = Position(minute);
        long whole = double.ConvertToIntegerNative<long>(position);
        (ulong day, ulong slot) = Math.DivRem((ulong)whole, Slots);
        double later = chargers * (position - whole);
        _busyChange[slot] += chargers - later;
        _busyChange[slot + 1] += later;
        return (long)day;
    }
}
