using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Simulation.Trips;

/// <summary>Multinomial logit on costs in minutes.</summary>
internal static class Logit
{
    // A weight this many logit units behind the best is lost in rounding.
    private const double Hopeless = 37;

    /// <summary>Turns costs into running sums of weights, and returns their logsum: infinite if no cost is finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Weigh(Span<double> costsMin, double theta)
    {
        double leastMin = double.PositiveInfinity, sum = 0;
        foreach (double costMin in costsMin)
        {
            leastMin = costMin < leastMin ? costMin : leastMin;
        }

        foreach (ref double entry in costsMin)
        {
            double behind = theta * (entry - leastMin);
            entry = sum += behind == 0 ? 1 : behind < Hopeless ? Math.Exp(-behind) : 0;
        }

        return sum > 1 ? leastMin - (Math.Log(sum) / theta) : leastMin;
    }

    /// <summary>Draws an index, from running sums of weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Draw(ReadOnlySpan<double> sums, RandomStream random)
    {
        double drawn = random.Uniform() * sums[^1];
        int low = 0;
        for (int high = sums.Length - 1; low < high;)
        {
            int middle = (low + high) >> 1;
            (low, high) = sums[middle] < drawn ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
