using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Layby.Calibration;

/// <summary>
/// The likeliest parameters given some observations, and their covariance. Sessions are negative binomial about the model's.
/// Each date has a level of its own, which is eliminated from the equations, so the time grows only linearly with the dates.
/// </summary>
internal sealed class Posterior
{
    private const int MaxSteps = 60;
    private const double Converged = 1e-3, MaxChange = 0.5;

    // The energy of a session also depends on the batteries, which are not fitted.
    private const double EnergySd = 0.1;

    private readonly ParameterLayout _layout;
    private readonly Observation[][] _dates;
    private readonly double[] _dateLevels;
    private readonly bool _hasDates;
    private readonly double? _kwhPerSession;

    public Posterior(ParameterLayout layout, IReadOnlyList<Observation> observations)
    {
        (_layout, Priors, X) = (layout, new Priors(layout), Vector<double>.Build.Dense(layout.Count));
        _dates = [.. observations.GroupBy(seen => (seen.Date, seen.DayType)).Select(date => date.ToArray())];
        (_dateLevels, _hasDates) = (new double[_dates.Length], observations[0].Date is not null);
        _kwhPerSession = KwhPerSession(observations);
        ObservedSites = [.. observations.Select(seen => seen.Site)];
    }

    public Vector<double> X { get; private set; }

    public Matrix<double> Covariance { get; private set; } = null!;

    public Priors Priors { get; }

    public HashSet<int> ObservedSites { get; }

    /// <summary>The logarithm of each date's level of demand, against the scenario's.</summary>
    public IEnumerable<(DateOnly? Date, int DayType, double Level)> Levels =>
        _dates.Select((date, i) => (date[0].Date, date[0].DayType, LevelOn(i)));

    public static double? KwhPerSession(IEnumerable<Observation> observations) =>
        observations.Where(seen => seen is { EnergyKwh: > 0, Sessions: > 0 }).ToArray() is [_, ..] metered
            ? metered.Sum(seen => seen.EnergyKwh) / metered.Sum(seen => seen.Sessions)
            : null;

    /// <summary>Takes Newton steps on a local model, and revises the priors' spreads between them.</summary>
    public void Fit(LocalModel model)
    {
        for (int step = 0; step < MaxSteps; step++)
        {
            Vector<double> shift = model.Shift(X);
            DateTerms[] dates = [.. _dates.Select((_, date) => TermsOn(date, model, shift))];
            (Matrix<double> information, Vector<double> score) = Equations(dates, model, shift);
            Covariance = information.Cholesky().Solve(Matrix<double>.Build.DenseIdentity(_layout.Count));
            Vector<double> change = Solve(information, score);
            double[] dateChanges = [.. dates.Select(date => (date.Score - (date.Cross * change)) / date.Information)];
            double largest = Math.Max(change.AbsoluteMaximum(), dateChanges.Max(Math.Abs));
            double taken = Math.Min(1, MaxChange / largest);
            X += taken * change;
            TensorPrimitives.MultiplyAdd(dateChanges, taken, _dateLevels, _dateLevels);

            // Far from the answer, residuals say more of the start than of the spreads.
            if (taken == 1)
            {
                Revise(dates);
            }

            if (largest < Converged && step > 1)
            {
                return;
            }
        }
    }

    private double LevelOn(int date) => _layout.LevelOf(_dates[date][0].DayType).Sum(X.At) + _dateLevels[date];

    private DateTerms TermsOn(int date, LocalModel model, Vector<double> shift)
    {
        Observation[] seen = _dates[date];
        (double level, double noise, int[] levels) = (LevelOn(date), Priors.Noise.Variance, _layout.LevelOf(seen[0].DayType));
        Matrix<double> rows = Matrix<double>.Build.DenseOfRowVectors(seen.Select(each => model.Slopes.Row(each.Site)));
        Vector<double> New() => Vector<double>.Build.Dense(seen.Length);
        (Vector<double> slopes, Vector<double> weights, Vector<double> scores, Vector<double> means) =
            (New(), New(), New(), New());
        foreach ((int i, Observation each) in seen.Index())
        {
            (double log, slopes[i]) = model.Curves[each.DayType].At(each.Site, level);
            double mean = means[i] = Math.Exp(log + shift[each.Site]), excess = 1 + (noise * mean);
            (scores[i], weights[i]) = ((each.Sessions - mean) / excess, mean * (1 + (noise * each.Sessions)) / (excess * excess));
            Array.ForEach(levels, column => rows[i, column] = slopes[i]);
        }

        // With no dates, a date's level is held at 0.
        double precision = _hasDates ? 1 / Priors.Dates.Variance : 1e12;
        Vector<double> weighted = weights.PointwiseMultiply(slopes);
        return new DateTerms(
            rows, weights, scores, means, slopes, rows.TransposeThisAndMultiply(weighted),
            (weighted * slopes) + precision, (scores * slopes) - (precision * _dateLevels[date]));
    }

    private (Matrix<double> Information, Vector<double> Score) Equations(
        DateTerms[] dates, LocalModel model, Vector<double> shift)
    {
        Matrix<double> information = Matrix<double>.Build.DenseDiagonal(X.Count, X.Count, i => 1 / Priors.Variance(i));
        Vector<double> score = -(information * X);
        foreach (DateTerms date in dates)
        {
            information += date.Rows.TransposeThisAndMultiply(date.Rows.MapIndexed((i, _, cell) => date.Weights[i] * cell));
            information -= date.Cross.OuterProduct(date.Cross) / date.Information;
            score += date.Rows.TransposeThisAndMultiply(date.Scores) - (date.Cross * date.Score / date.Information);
        }

        if (_kwhPerSession is double kwh)
        {
            Vector<double> row = model.Slopes.Row(model.EnergyRow);
            double modelled = Levels.Average(date => model.Curves[date.DayType].At(model.EnergyRow, date.Level).Log);
            information += row.OuterProduct(row) / (EnergySd * EnergySd);
            score += row * (Math.Log(kwh) - modelled - shift[model.EnergyRow]) / (EnergySd * EnergySd);
        }

        return (information, score);
    }

    /// <summary>A site that was not observed keeps what its columns predict, though its doubt stays in the covariance.</summary>
    private Vector<double> Solve(Matrix<double> information, Vector<double> score)
    {
        bool IsHeld(int i) => i >= _layout.FirstSite && !ObservedSites.Contains(i - _layout.FirstSite);
        Matrix<double> free =
            information.MapIndexed((i, j, cell) => IsHeld(i) || IsHeld(j) ? (i == j ? 1 : 0) : cell, Zeros.Include);
        return free.Cholesky().Solve(score.MapIndexed((i, value) => IsHeld(i) ? 0 : value));
    }

    private void Revise(DateTerms[] dates)
    {
        double dateDegrees = 0, squares = 0, degrees = 0, noise = Priors.Noise.Variance;
        foreach (DateTerms date in dates)
        {
            Vector<double> share = date.Cross / date.Information;
            dateDegrees += 1 - (((1 / date.Information) + (share * (Covariance * share))) / Priors.Dates.Variance);

            // The noise is a random effect of its own, whose estimate is its variance times the score.
            Matrix<double> rows = date.Rows - date.Slopes.OuterProduct(share);
            Vector<double> variances = (rows * Covariance).PointwiseMultiply(rows).RowSums();
            for (int i = 0; i < variances.Count; i++)
            {
                double weight = date.Means[i] / (1 + (noise * date.Means[i]));
                double leverage = date.Weights[i] * (variances[i] + (date.Slopes[i] * date.Slopes[i] / date.Information));
                squares += Math.Pow(noise * date.Scores[i], 2);
                degrees += noise * weight * Math.Max(0, 1 - leverage);
            }
        }

        Priors.Revise(X, Covariance);
        Priors.Noise.Revise(squares, degrees);
        if (_hasDates)
        {
            Priors.Dates.Revise(_dateLevels.Sum(level => level * level), dateDegrees);
        }
    }

    /// <summary>One date's part of the equations.</summary>
    /// <param name="Rows">The slope of each observation's logarithm with each parameter.</param>
    /// <param name="Weights">The curvature of its likelihood.</param>
    /// <param name="Scores">The slope of its likelihood.</param>
    /// <param name="Means">Its modelled sessions.</param>
    /// <param name="Slopes">The slope of its logarithm with the level.</param>
    /// <param name="Cross">The information between the date's own level and each parameter.</param>
    /// <param name="Information">That of the date's level.</param>
    /// <param name="Score">The slope of the posterior with it.</param>
    private sealed record DateTerms(
        Matrix<double> Rows, Vector<double> Weights, Vector<double> Scores, Vector<double> Means, Vector<double> Slopes,
        Vector<double> Cross, double Information, double Score);
}
