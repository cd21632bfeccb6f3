using MathNet.Numerics.LinearAlgebra;

namespace Layby.Calibration;

/// <summary>
/// Fits the fluid model to some observations: on a local model, which is then worked out again where that fit ended.
/// </summary>
internal sealed class ModelFit
{
    // The fit has converged once the local model was right, at the sites observed, to this share.
    private const double Converged = 0.015;

    private readonly ParameterLayout _layout;

    /// <param name="model">The fluid model.</param>
    /// <param name="layout">Its parameters.</param>
    /// <param name="start">The local model at the scenario's own values.</param>
    /// <param name="observations">The only ones that the fit sees.</param>
    /// <param name="maxRounds">How often to work the local model out again.</param>
    /// <param name="threads">For the slopes.</param>
    public ModelFit(
        SessionModel model, ParameterLayout layout, LocalModel start, Observation[] observations, int maxRounds, int? threads)
    {
        (_layout, Local, Posterior) = (layout, start, new Posterior(layout, observations));
        Posterior.Fit(Local);
        Vector<double> slopesAt = start.Centre;
        for (int round = 0; round < maxRounds && !HasConverged; round++)
        {
            double[] expected = [.. observations.Select(seen => Sessions(seen))];
            Matrix<double> slopes = Local.Slopes;
            if ((Posterior.X - slopesAt).SubVector(layout.FirstBehaviour, layout.Behaviours.Length).AbsoluteMaximum() > 0.7)
            {
                (int dayType, double level) = Typical(Posterior.Levels);
                slopes = model.WithBehaviourSlopes(slopes, slopesAt = Posterior.X, dayType, level, threads);
            }

            Local = new LocalModel(Posterior.X, Curves(model, Posterior, start.Curves.Keys), slopes);
            HasConverged = observations.Select((seen, i) => Math.Abs(Sessions(seen) - expected[i])).Sum()
                < Converged * expected.Sum();
            Posterior.Fit(Local);
        }
    }

    public LocalModel Local { get; private set; }

    public Posterior Posterior { get; }

    public bool HasConverged { get; }

    /// <summary>The parameters, with the levels moved so that the scenario's day is the mean of the dates observed.</summary>
    public Vector<double> MeanDay
    {
        get
        {
            Vector<double> x = Posterior.X.Clone();
            static double Mean(IEnumerable<double> levels) => Math.Log(levels.Average(Math.Exp));
            x[ParameterLayout.Level] = Mean(Posterior.Levels.Select(date => date.Level));
            foreach (var dates in Posterior.Levels.Where(_ => _layout.DayTypes.Length > 0).GroupBy(date => date.DayType))
            {
                x[_layout.LevelOf(dates.Key)[1]] = Mean(dates.Select(date => date.Level)) - x[ParameterLayout.Level];
            }

            return x;
        }
    }

    /// <summary>
    /// The local model that every fit starts from. Of the observations, it takes only the range of the levels of demand.
    /// </summary>
    public static LocalModel Start(SessionModel model, ParameterLayout layout, Observation[] observations, int? threads)
    {
        Vector<double> zero = Vector<double>.Build.Dense(layout.Count);
        int[] types = [.. observations.Select(seen => seen.DayType).Distinct()];
        LocalModel local = new(
            zero, types.ToDictionary(type => type, type => model.Curve(zero, type, 0, 0)),
            Matrix<double>.Build.Dense(layout.Attraction.RowCount + 1, layout.Count));

        // At a level far from the right one, the sites fill in quite another way.
        Posterior levels = new(layout, observations);
        for (int round = 0; round < 2; round++)
        {
            levels.Fit(local);
            local = local with { Curves = Curves(model, levels, types) };
        }

        (int dayType, double level) = Typical(levels.Levels);
        return local with { Slopes = model.Slopes(zero, dayType, level, threads) };
    }

    /// <summary>The modelled sessions of a site on a date. One that the fit did not see is taken at the mean level.</summary>
    public double Sessions(Observation seen) => Sessions(seen, LevelOn(seen));

    public double Sessions(Observation seen, double level) =>
        Math.Exp(Local.Curves[seen.DayType].At(seen.Site, level).Log
            + (Local.Slopes.Row(seen.Site) * (Posterior.X - Local.Centre)));

    public double LevelOn(Observation seen) =>
        Posterior.Levels.Where(date => (date.Date, date.DayType) == (seen.Date, seen.DayType)).Select(date => (double?)date.Level)
            .FirstOrDefault() ?? _layout.LevelOf(seen.DayType).Sum(Posterior.X.At);

    private static (int DayType, double Level) Typical(IEnumerable<(DateOnly? Date, int DayType, double Level)> levels)
    {
        var commonest = levels.GroupBy(date => date.DayType).MaxBy(dates => dates.Count())!;
        return (commonest.Key, commonest.Average(date => date.Level));
    }

    private static Dictionary<int, LevelCurve> Curves(SessionModel model, Posterior posterior, IEnumerable<int> dayTypes) =>
        dayTypes.ToDictionary(type => type, type =>
        {
            double[] levels = [.. posterior.Levels.Where(date => date.DayType == type).Select(date => date.Level)];
            levels = levels.Length > 0 ? levels : [posterior.X[ParameterLayout.Level]];
            return model.Curve(posterior.X, type, levels.Min(), levels.Max());
        });
}
