using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Fluid.Queues;

/// <summary>
/// The rates of a site's chain and the waits in it. Each <typeparamref name="T"/> is one number for each of a few sites.
/// The reduction is 0 for Poisson arrivals and exponential charges. See docs/model.md, "Sites" and "Other charging times".
/// </summary>
internal static class QueueFormulas<T>
    where T : struct, ISimdVector<T>
{
    // Where hardly anyone is admitted the mean wait is 0 / 0, so this share of arrivals is counted in at the last bay.
    private const double LeastAdmitted = 1e-5;

    /// <summary>The rate from n cars to n + 1, given the chance that an arrival joins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T UpPerMin(T arrivalsPerMin, T joins, T reduction) => arrivalsPerMin * (joins - reduction);

    /// <summary>The rate from n cars to n − 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T DownPerMin(T finishesPerMin, T arrivalsPerMin, T reduction) => finishesPerMin - (arrivalsPerMin * reduction);

    /// <summary>The reduction for even arrivals. It shrinks above a load of 1, so that no rate is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T EvenReduction(T evenness, T load) => T.Of(0.5) * evenness / T.Max(load, T.Of(1));

    /// <summary>
    /// The mean wait of a driver who finds n cars. With K like units, that is for n − K + 1 departures, 1 / Kμ apart.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T WaitMin(T departures, T reduction, T gapMin) => (departures - reduction) * gapMin;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T AdmittedShare(T fullChance) => T.Max(T.Of(1) - fullChance, T.Of(0)) + T.Of(LeastAdmitted);

    /// <summary>The mean wait of admitted drivers, from Σ pₙ × <see cref="WaitMin"/> over the states with a bay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T MeanWaitMin(T waitSumMin, T fullChance, T longestWaitMin)
    {
        T sumMin = T.MulAdd(T.Of(LeastAdmitted) * fullChance, longestWaitMin, T.Max(T.Of(0), waitSumMin));
        return T.Min(sumMin / AdmittedShare(fullChance), longestWaitMin);
    }

    /// <summary>By Little's law, a session takes the busy units over the rate at which they finish.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T SlowMin(T busyUnits, T finishesPerMin, T chargeMin) =>
        (busyUnits - (finishesPerMin * chargeMin)) * MinPerFinish(finishesPerMin);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T MinPerFinish(T finishesPerMin) => T.Of(1) / (T.Max(T.Of(0), finishesPerMin) + T.Of(1e-9));
}
