using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Layby.Numerics;
using static Layby.Events.DayCurve;

namespace Layby.Events;

/// <summary>A site's day in fine detail, for peaks and percentiles. Blocks are added together, and not kept.</summary>
internal sealed class SiteProfile
{
    // The highest of many rough shares would be far too high, so a peak is measured over at least this many cars.
    private const double PeakCars = 2000;

    private readonly double[] _arrivals = new double[Slots];
    private readonly double[] _refused = new double[Slots];

    /// <summary>Fixed chargers in use, where their draw is not metered.</summary>
    public DayCurve Busy { get; } = new();

    /// <summary>The draw of chargers under a grid cap, and of mobile units that recharge.</summary>
    public DayCurve MeteredKw { get; } = new();

    public DayCurve MobileWorking { get; } = new();

    public WaitHistogram[] HourlyWaits { get; } = [.. Enumerable.Range(0, Day.Hours).Select(_ => new WaitHistogram())];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Arrived(int slot, bool refused)
    {
        _arrivals[slot]++;
        _refused[slot] += refused ? 1 : 0;
    }

    public void Add(SiteProfile other)
    {
        TensorPrimitives.Add(_arrivals, other._arrivals, _arrivals);
        TensorPrimitives.Add(_refused, other._refused, _refused);
        Busy.Add(other.Busy);
        MeteredKw.Add(other.MeteredKw);
        MobileWorking.Add(other.MobileWorking);
        for (int hour = 0; hour < Day.Hours; hour++)
        {
            HourlyWaits[hour].Add(other.HourlyWaits[hour]);
        }
    }

    /// <summary>The highest draw at any time of day, summed over days, given that of a busy charger.</summary>
    public double PeakKw(double chargerKw) => Busy.Levels().Zip(MeteredKw.Levels(), (busy, kw) => (busy * chargerKw) + kw).Max();

    public double[] HourlyKwh(double chargerKw) =>
        [.. Busy.Hourly().Zip(MeteredKw.Hourly(), (busy, kw) => (busy * chargerKw) + kw)];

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
}
