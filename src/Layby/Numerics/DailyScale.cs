using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Layby.Numerics;

/// <summary>What one day's traffic is multiplied by: a gamma distribution with a mean of 1.</summary>
internal static class DailyScale
{
    // Below this, no figure moves, and the gamma's shape is too large to invert.
    private const double MinCv = 0.005;

    public static bool Varies(double cv) => cv >= MinCv;

    public static double At(double cv, double quantile) =>
        Varies(cv) ? Gamma.InvCDF(1 / (cv * cv), 1 / (cv * cv), Math.Clamp(quantile, 1e-9, 1 - 1e-9)) : 1;

    /// <summary>A few days that stand for all: the points of Gauss's quadrature, by the method of Golub and Welsch.</summary>
    public static (double Chance, double Scale)[] Points(double cv)
    {
        if (!Varies(cv))
        {
            return [(1, 1)];
        }

        // A wider spread reaches further into overload, where waits bend most.
        (int count, double shape) = (Math.Min(9, 2 + (int)Math.Ceiling(18 * cv)), 1 / (cv * cv));
        var jacobi = Matrix<double>.Build.Dense(count, count, (i, j) =>
            i == j ? (2 * i) + shape : Math.Abs(i - j) == 1 ? Math.Sqrt(Math.Max(i, j) * (Math.Max(i, j) + shape - 1)) : 0);
        var roots = jacobi.Evd(Symmetricity.Symmetric);
        return [.. Enumerable.Range(0, count)
            .Select(i => (Math.Pow(roots.EigenVectors[0, i], 2), roots.EigenValues[i].Real / shape))];
    }
}
