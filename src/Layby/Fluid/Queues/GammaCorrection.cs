using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Fluid.Queues;

/// <summary>
/// Makes a birth-death chain behave like a queue whose charging times are not exponential. More regular charges lower the
/// queue's variance without changing its drift, so the same reduction comes off both rates of a state, as in Kimura's
/// M/G/K/C approximation. Every term vanishes at cv = 1, where the chain is exact. See docs/model.md, "Other charging times".
/// </summary>
internal static class GammaCorrection
{
    /// <summary>Past this load the site is nearly always full, and a larger reduction would make a rate negative.</summary>
    public const double MostLoad = 1.5;

    public static double Strength(double cv) => (1 - (cv * cv)) / 2;

    /// <summary>The reduction at the head of the queue is the strength over (base + slope × load).</summary>
    public static (double Base, double Slope) HeadDivisor(int units)
    {
        FittedConstants fitted = FittedConstants.Current;
        double bySize = fitted.HeadSizeSlope * SizeFactor(units);
        return (1 + bySize, fitted.HeadLoadSlope - bySize);
    }

    /// <summary>
    /// How far the deep reduction moves from the strength to strength × 3 / (2 + load), which gives the tail the decay rate
    /// of M/D/K. Very irregular charges keep the queue long, where only the first gives Pollaczek and Khinchine's mean wait.
    /// </summary>
    public static double TailShare(double cv) => 1 / Math.Max(1, cv * cv);

    /// <summary>The share of the head's reduction in that with some cars waiting; the rest is the deep reduction.</summary>
    public static double HeadShare(int units, double waiting) =>
        Math.Exp(-waiting / ((FittedConstants.Current.HeadLength * (Math.Sqrt(units) - 1)) + 1));

    /// <summary>The share of the reduction lost near a full site, where many chargers finish as if at random.</summary>
    public static double LostNearFull(int units, int baysLeft)
    {
        FittedConstants fitted = FittedConstants.Current;
        return fitted.NearFullLoss * SizeFactor(units) * Math.Exp(-baysLeft / (fitted.NearFullLength * Math.Sqrt(units)));
    }

    /// <summary>With chargers to spare the count of cars relaxes sooner, since fewer charges run long.</summary>
    public static double SpeedUp(int units, double cv)
    {
        FittedConstants fitted = FittedConstants.Current;
        return Math.Pow(2 / (1 + (cv * cv)), fitted.SpeedUpExponent + (fitted.SpeedUpSmallSite / units));
    }

    /// <summary>
    /// How much later energy is drawn than the chain has it, in mean charges.
    /// The mean age of a charge under way is (1 + cv²) / 2.
    /// </summary>
    public static double DrawLag(int units, double cv) => ((1 + (cv * cv)) / 2) - (1 / SpeedUp(units, cv));

    /// <summary>How many bays of a queue with exponential charges each of these bays is worth, at a load of 1.</summary>
    public static double PiecesPerCar(int units, int bays, double cv)
    {
        (units, bays) = (Math.Max(1, units), Math.Max(1, bays));
        (double head, double deep) = Reductions(units, cv, load: 1);
        return Enumerable.Range(0, bays).Average(waiting =>
            1 / (1 - (double.Lerp(deep, head, HeadShare(units, waiting)) * (1 - LostNearFull(units, bays - 1 - waiting)))));
    }

    /// <summary>The reductions at the head of the queue and deep in it, as shares of the arrival rate.</summary>
    public static (double Head, double Deep) Reductions(int units, double cv, double load)
    {
        (double headBase, double headSlope) = HeadDivisor(units);
        (SimdScalar head, SimdScalar deep) = Reductions<SimdScalar>(
            new(Strength(cv)), new(headBase), new(headSlope), new(TailShare(cv)), new(load));
        return (head.Sum(), deep.Sum());
    }

    /// <summary>The same for several sites at once, from the terms that do not depend on the load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (T Head, T Deep) Reductions<T>(T strength, T headBase, T headSlope, T tailShare, T load)
        where T : struct, ISimdVector<T>
    {
        T one = T.Of(1), mostLoad = T.Of(MostLoad);
        T cappedLoad = T.Min(load, mostLoad);
        T cappedStrength = strength * mostLoad / T.Max(load, mostLoad);
        T head = cappedStrength / T.MulAdd(headSlope, cappedLoad, headBase);
        T deep = cappedStrength * T.MulAdd(tailShare, (T.Of(3) / (T.Of(2) + cappedLoad)) - one, one);
        return (head, deep);
    }

    /// <summary>The variance of the time to a number of departures, in mean gaps between departures.</summary>
    public static double WaitVariance(int units, double cv, double departures, double meanGaps)
    {
        // Constant charges end at evenly scattered times, and the j-th of those is a uniform order statistic.
        FittedConstants fitted = FittedConstants.Current;
        double j = Math.Min(departures, (units + 1) / 2.0);
        double orderVariance = j * (1 - (j / (units + 1))) * units * units / ((units + 1.0) * (units + 2.0));
        double scale = fitted.WaitVarianceScale - (fitted.WaitVarianceSizeSlope * SizeFactor(units));
        return Math.Max(1e-6, (cv * cv * meanGaps) + ((1 - (cv * cv)) * orderVariance * scale));
    }

    /// <summary>How many standard deviations below zero the wait's gamma distribution starts, which lessens its skew.</summary>
    public static double WaitShift(double cv, double load)
    {
        FittedConstants fitted = FittedConstants.Current;
        double byLoad = 1 - (fitted.WaitShiftLoadSlope * Math.Min(load, MostLoad));
        return Math.Max(0, fitted.WaitShiftScale * (1 - (cv * cv)) * byLoad);
    }

    /// <summary>0 at one charger, rising towards 1.</summary>
    private static double SizeFactor(int units) => 1 - (1 / Math.Sqrt(Math.Max(1, units)));
}
