namespace Layby.Fluid.Queues;

/// <summary>
/// Makes a birth-death chain behave like a queue whose charging times are not exponential. More regular charges make
/// the queue wander less without changing its drift, so the same cut comes off both rates of a state, as in Kimura's
/// M/G/K/C approximation. Here the cut also varies along the queue. Every term vanishes at cv = 1, where the chain is exact.
/// The decimal constants were fitted to simulated days; docs/accuracy.md has the errors on other days.
/// </summary>
internal static class GammaCorrection
{
    /// <summary>Past this load the site is nearly always full, and a larger cut would make a rate negative.</summary>
    public const double MostLoad = 1.5;

    public static double Strength(double cv) => (1 - (cv * cv)) / 2;

    /// <summary>
    /// The cut at the head of the queue is strength × arrivals / (base + slope × load). Deep in the queue it is
    /// strength × arrivals × 3 / (2 + load), which gives the tail the decay rate of M/D/K.
    /// </summary>
    public static (double Base, double Slope) HeadDivisor(int units) => (1 + (0.54 * SizeFactor(units)), 0.18 - (0.54 * SizeFactor(units)));

    /// <summary>
    /// The share of that rise over strength × arrivals which applies. Very irregular charges keep the queue deep, where only
    /// an even cut gives the mean wait of Pollaczek and Khinchine.
    /// </summary>
    public static double TailShare(double cv) => 1 / Math.Max(1, cv * cv);

    /// <summary>Both cuts, as shares of the arrival rate.</summary>
    public static (double Head, double Deep) Reductions(int units, double cv, double load)
    {
        (double divisor, double slope) = HeadDivisor(units);
        double capped = Math.Min(load, MostLoad), strength = Strength(cv) * MostLoad / Math.Max(load, MostLoad);
        return (strength / (divisor + (slope * capped)), strength * double.Lerp(1, 3 / (2 + capped), TailShare(cv)));
    }

    /// <summary>How much of the head's cut applies with some cars already waiting; the rest is the deep cut.</summary>
    public static double HeadShare(int units, double waiting) => Math.Exp(-waiting / ((2.56 * (Math.Sqrt(units) - 1)) + 1));

    /// <summary>The share of the cut lost near a full site, where many chargers finish as if at random.</summary>
    public static double LostNearFull(int units, int baysLeft) =>
        0.87 * SizeFactor(units) * Math.Exp(-baysLeft / (0.37 * Math.Sqrt(units)));

    /// <summary>With chargers to spare the count forgets its past sooner, since fewer charges run long.</summary>
    public static double SpeedUp(int units, double cv) => Math.Pow(2 / (1 + (cv * cv)), 1.5 + (0.87 / units));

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

    /// <summary>The variance of the time to a number of departures, in mean gaps between departures.</summary>
    public static double WaitVariance(int units, double cv, double departures, double meanGaps)
    {
        // Constant charges end at evenly scattered times, and the j-th of those is a uniform order statistic.
        double j = Math.Min(departures, (units + 1) / 2.0);
        double scatter = j * (1 - (j / (units + 1))) * units * units / ((units + 1.0) * (units + 2.0));
        return Math.Max(1e-6, (cv * cv * meanGaps) + ((1 - (cv * cv)) * scatter * (1.25 - (1.17 * SizeFactor(units)))));
    }

    /// <summary>How many standard deviations below zero the wait's gamma distribution starts, which lessens its skew.</summary>
    public static double WaitShift(double cv, double load) =>
        Math.Max(0, 5.4 * (1 - (cv * cv)) * (1 - (0.58 * Math.Min(load, MostLoad))));

    private static double SizeFactor(int units) => 1 - (1 / Math.Sqrt(Math.Max(1, units)));
}
