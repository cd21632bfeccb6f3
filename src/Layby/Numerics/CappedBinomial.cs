using MathNet.Numerics.Distributions;

namespace Layby.Numerics;

/// <summary>The lesser of a binomial count and a cap that need not be whole.</summary>
internal static class CappedBinomial
{
    // With more trials the count is taken as normal, since the chance of no success would underflow.
    private const int MostExactTrials = 40;

    public static double Mean(int trials, double chance, double cap)
    {
        double uncapped = trials * chance;
        if (cap >= trials || chance > 1 - 1e-9)
        {
            return Math.Min(cap, uncapped);
        }

        if (trials > MostExactTrials)
        {
            double sd = Math.Sqrt(uncapped * (1 - chance)), z = Math.Abs(cap - uncapped) / sd;
            double lost = z < 6 ? sd * (Normal.PDF(0, 1, z) - (z * Normal.CDF(0, 1, -z))) : 0;
            return Math.Max(0, Math.Min(cap, uncapped) - lost);
        }

        double mean = 0, above = 1, exactly = Math.Pow(1 - chance, trials);
        for (int count = 0; count < cap; count++)
        {
            above -= exactly;
            mean += above * Math.Min(1, cap - count);
            exactly *= chance / (1 - chance) * (trials - count) / (count + 1);
        }

        return Math.Clamp(mean, 0, uncapped);
    }
}
