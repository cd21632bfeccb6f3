using Layby.Fluid.Queues;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Layby.Benchmarks.Constants;

/// <summary>The constants with the least squared error, and a standard error for each of those that were varied.</summary>
internal sealed record ConstantFit(FittedConstants Constants, double[] StandardErrors, bool Converged);

/// <summary>Least squares by Levenberg and Marquardt's method. A point gives each constant as a share of its range.</summary>
/// <param name="ranges">The constants to vary.</param>
/// <param name="errors">The errors under some constants, a row for each case.</param>
internal sealed class ConstantFitter(ConstantRange[] ranges, Func<FittedConstants, double[][]> errors)
{
    private const int MostIterations = 40;

    // Of the range. The optimiser's own differences are so small that they would measure the equilibrium's tolerance.
    private const double DifferenceStep = 0.01;

    private readonly Dictionary<FittedConstants, double[][]> _evaluated = [];

    /// <summary>Starts from the middle of each range, so that the values in use play no part.</summary>
    public ConstantFit Fit()
    {
        Vector<double> Filled(double share) => Vector<double>.Build.Dense(ranges.Length, share);
        Vector<double> best = Filled(0.5), zeros = Vector<double>.Build.Dense(Residuals(best).Count);
        Vector<double> Visit(Vector<double> point, Vector<double> _)
        {
            best = Residuals(point).L2Norm() < Residuals(best).L2Norm() ? point.Clone() : best;
            return Residuals(point);
        }

        LevenbergMarquardtMinimizer minimizer = new(initialMu: 0.1, stepTolerance: 2e-3, maximumIterations: MostIterations);
        ExitCondition exit = minimizer.FindMinimum(
            ObjectiveFunction.NonlinearModel(Visit, (point, _) => Jacobian(point), zeros, zeros),
            Filled(0.5), lowerBound: Filled(0), upperBound: Filled(1)).ReasonForExit;
        bool converged = exit is not (ExitCondition.ExceedIterations or ExitCondition.InvalidValues);
        return new ConstantFit(At(best), StandardErrors(best), converged);
    }

    private FittedConstants At(Vector<double> point) => ranges.Index().Aggregate(
        FittedConstants.InUse,
        (constants, range) => range.Item.Set(constants, double.Lerp(range.Item.Low, range.Item.High, point[range.Index])));

    private double[][] ByCase(Vector<double> point)
    {
        FittedConstants constants = At(point);
        return _evaluated.GetValueOrDefault(constants) ?? (_evaluated[constants] = errors(constants));
    }

    private Vector<double> Residuals(Vector<double> point) =>
        Vector<double>.Build.DenseOfEnumerable(ByCase(point).SelectMany(row => row));

    private Matrix<double> Jacobian(Vector<double> point) =>
        Matrix<double>.Build.DenseOfColumnVectors(Enumerable.Range(0, ranges.Length).Select(i =>
        {
            double step = point[i] > 0.5 ? -DifferenceStep : DifferenceStep;
            Vector<double> moved = point.Clone();
            moved[i] += step;
            return (Residuals(moved) - Residuals(point)) / step;
        }));

    /// <summary>A jackknife on the linearised fit. It leaves out whole cases, since the errors of one case go together.</summary>
    private double[] StandardErrors(Vector<double> point)
    {
        Matrix<double> jacobian = Jacobian(point), normal = jacobian.TransposeThisAndMultiply(jacobian);
        Matrix<double> ridge = 1e-12 * Matrix<double>.Build.DenseIdentity(ranges.Length);
        List<Vector<double>> shifts = [];
        int first = 0;
        foreach (double[] row in ByCase(point))
        {
            Matrix<double> own = jacobian.SubMatrix(first, row.Length, 0, ranges.Length);
            Vector<double> gradient = own.TransposeThisAndMultiply(Vector<double>.Build.DenseOfArray(row));
            shifts.Add((normal - own.TransposeThisAndMultiply(own) + ridge).Solve(gradient));
            first += row.Length;
        }

        double Spread(int i)
        {
            double mean = shifts.Average(shift => shift[i]);
            double variance = (shifts.Count - 1) * shifts.Average(shift => Math.Pow(shift[i] - mean, 2));
            return normal[i, i] > 0 ? Math.Sqrt(variance) : double.PositiveInfinity;
        }

        return [.. ranges.Select((range, i) => Spread(i) * (range.High - range.Low))];
    }
}
