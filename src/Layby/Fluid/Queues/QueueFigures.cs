using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Fluid.Queues;

/// <summary>
/// What arrivals meet in one time step, and what one more car would change; as in <see cref="SiteQueue"/>, for a few sites.
/// When a site fills within one step, some chances come out slightly below zero, so every figure is kept within its bounds.
/// </summary>
internal struct QueueFigures<T>
    where T : struct, ISimdVector<T>
{
    public T Full, DrivesOn, WaitMin, SpillAdmits, SpillWaitMin, Busy, Finishes, SlowMin;
    public T FullPerCar, LostPerCar, DelayMinPerCar, RelaxationPerMin;

    /// <summary>See docs/model.md, "Sites".</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(in ChainMoments<T> mean, in QueueCoefficients<T> site, T arrivalsPerMin, T captiveShare)
    {
        T zero = T.Of(0), slowMin = QueueFormulas<T>.SlowMin(mean.Busy, mean.Finishes, site.ChargeMin);
        Full = T.Min(T.Of(1), T.Max(zero, mean.Full));
        DrivesOn = site.DriveOnShare * T.Max(zero, T.Min(mean.Queues, T.Of(1) - Full));
        WaitMin = T.Max(zero, QueueFormulas<T>.MeanWaitMin(mean.WaitMin, mean.Full, site.LongestWaitMin));
        SpillAdmits = T.Max(zero, T.Min(mean.SpillAdmits, mean.Full));
        SpillWaitMin = T.Max(zero, mean.SpillWaitMin);
        Busy = T.Max(zero, mean.Busy);
        Finishes = T.Max(zero, mean.Finishes);
        SlowMin = T.IfLess(zero, site.SpeedVaries, slowMin, zero);
        SetResponses(in mean, in site, arrivalsPerMin, captiveShare, slowMin);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Covariance(T meanProduct, T meanFigure, T meanCars) => meanProduct - (meanFigure * meanCars);

    /// <summary>Each response is a regression on the cars present. See docs/model.md, "Response to one more car".</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetResponses(in ChainMoments<T> mean, in QueueCoefficients<T> site, T arrivalsPerMin, T captiveShare, T slowMin)
    {
        T zero = T.Of(0), one = T.Of(1), cars = mean.Cars;
        T leastVariance = T.Of(0.02) * T.Min(one, T.Max(cars, T.Of(1e-9)));
        T perVariance = one / T.Max(Covariance(mean.CarsSquared, cars, cars), leastVariance);

        T fullSlope = Covariance(mean.FullTimesCars, mean.Full, cars) * perVariance;
        T waitSlope = Covariance(mean.WaitMinTimesCars, mean.WaitMin, cars) * perVariance;
        T busySlope = Covariance(mean.BusyTimesCars, mean.Busy, cars) * perVariance;
        T finishesSlope = Covariance(mean.FinishesTimesCars, mean.Finishes, cars) * perVariance;
        T spillSlope = Covariance(mean.SpillAdmitsTimesCars, mean.SpillAdmits, cars) * perVariance;
        FullPerCar = T.Min(T.Of(2), T.Max(zero, fullSlope));

        // The mean wait and the session's length are both ratios, so their slopes follow from the quotient rule.
        T waitMinPerCar = T.MulAdd(WaitMin, FullPerCar, waitSlope) / QueueFormulas<T>.AdmittedShare(mean.Full);
        T sessionMin = site.ChargeMin + slowMin;
        T slowMinPerCar = (busySlope - (sessionMin * finishesSlope)) * QueueFormulas<T>.MinPerFinish(mean.Finishes);
        DelayMinPerCar = T.Min(site.LongestWaitMin + site.ChargeMin, T.Max(zero, waitMinPerCar + slowMinPerCar));

        // An extra car's effect ends when one more session finishes, or one more arrival is lost.
        T queuesSlope = T.Max(zero, Covariance(mean.QueuesTimesCars, mean.Queues, cars) * perVariance);
        LostPerCar = T.MulAdd(site.DriveOnShare * (one - captiveShare), queuesSlope, FullPerCar);
        T lostForGood = T.Max(zero, LostPerCar - (captiveShare * spillSlope));
        RelaxationPerMin = T.Max(zero, T.MulAdd(arrivalsPerMin, lostForGood, finishesSlope));
    }
}
