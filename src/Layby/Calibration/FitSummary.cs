using Layby.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Layby.Calibration;

/// <summary>Turns a fit into values with intervals, by drawing from its posterior.</summary>
internal sealed class FitSummary
{
    private const int Draws = 2000, Futures = 8;

    // A value is settled if its standard deviation is at most this share of its prior's.
    private const double SettledShare = 0.75;

    private readonly CalibrationInput _input;
    private readonly ParameterLayout _layout;
    private readonly ModelFit _fit;
    private readonly Vector<double> _x;
    private readonly Vector<double>[] _draws;

    public FitSummary(CalibrationInput input, ParameterLayout layout, ModelFit fit)
    {
        (_input, _layout, _fit, _x) = (input, layout, fit, fit.MeanDay);
        (Matrix<double> root, RandomStream random) = (fit.Posterior.Covariance.Cholesky().Factor, new(1, 0, 0));

        // Each draw comes with its opposite, so that even a few are centred on the fit.
        _draws =
        [
            .. from _ in Enumerable.Range(0, Draws / 2)
               let step = root * Vector<double>.Build.Dense(_x.Count, _ => random.Normal())
               from sign in (int[])[1, -1]
               select _x + (sign * step),
        ];
    }

    /// <summary>Every fitted key: the level, the behaviours, and then each site's attraction.</summary>
    public FittedValue[] Values()
    {
        Dictionary<string, double> before = _layout.Keys(0 * _x).ToDictionary(key => key.Key, key => key.Value);
        before["demand.scale"] = _input.Scenario.Demand.Scale;
        ILookup<string, double> drawn = _draws.SelectMany(_layout.Keys).ToLookup(key => key.Key, key => key.Value);
        FittedValue Fitted(KeyValue key, int parameter, string? meaning)
        {
            double[] values = [.. drawn[key.Key], .. Enumerable.Repeat(before[key.Key], Draws - drawn[key.Key].Count())];
            return new FittedValue(key.Key, before[key.Key], key.Value, values.Quantile(0.05), values.Quantile(0.95))
            {
                Meaning = meaning,
                Settled = _fit.Posterior.Covariance[parameter, parameter]
                    <= SettledShare * SettledShare * _fit.Posterior.Priors.Variance(parameter),
            };
        }

        return
        [
            .. _layout.LevelKeys(_x).Select(key => Fitted(key, ParameterLayout.Level, "The level of demand")),
            .. _layout.Behaviours.Index().SelectMany(
                each => each.Item.At(_x[_layout.FirstBehaviour + each.Index]),
                (each, key) => Fitted(key, _layout.FirstBehaviour + each.Index, each.Item.Meaning)),
            .. _layout.Keys(_x).TakeLast(_input.Scenario.Sites.Count)
                .Select((key, site) => Fitted(key, _layout.FirstSite + site, null)),
        ];
    }

    /// <param name="units">The chargers at each site.</param>
    /// <param name="leftOut">The sessions predicted by fits that did not see the site.</param>
    public CalibrationResult Result(int[] units, Dictionary<Observation, double> leftOut)
    {
        FittedValue[] values = Values();
        ILookup<int, Observation> bySite = _input.Observations.ToLookup(seen => seen.Site);
        LocalModel local = _fit.Local;
        return new CalibrationResult
        {
            Additions = _input.Additions,
            Values = values[..^units.Length],
            Effects = [.. _layout.Effects.Select(Effect)],
            Sites = [.. values[^units.Length..]
                .Select((value, site) => Site(site, units[site], value, [.. bySite[site]], leftOut))],
            Dates = [.. _input.Observations.Where(seen => seen.Date is not null)
                .GroupBy(seen => seen.Date).Select(Date).OrderBy(d => d.Date)],
            NoiseCv = Math.Sqrt(_fit.Posterior.Priors.Noise.Variance),
            ObservedKwh = Posterior.KwhPerSession(_input.Observations),
            ModelledKwh = _fit.Posterior.Levels
                .Average(date => Math.Exp(local.Curves[date.DayType].At(local.EnergyRow, date.Level).Log)),
            Converged = _fit.HasConverged,
            Futures = [.. _draws.Take(Futures).Select(_layout.Keys)],
        };
    }

    private FittedEffect Effect(ColumnEffect effect, int index)
    {
        double Minutes(Vector<double> x) => _layout.Minutes(x[_layout.FirstEffect + index] * (effect.PerLevel ?? 1));
        double[] drawn = [.. _draws.Select(Minutes)];
        return new FittedEffect(effect.Column, effect.Level, Minutes(_x), drawn.Quantile(0.05), drawn.Quantile(0.95));
    }

    private CalibratedDate Date(IEnumerable<Observation> seen)
    {
        Observation first = seen.First();
        return new CalibratedDate(
            first.Date!.Value, _input.Scenario.Days.ElementAtOrDefault(first.DayType)?.Id,
            seen.Count(), seen.Sum(each => each.Sessions),
            Math.Exp(_fit.LevelOn(first) - _layout.LevelOf(first.DayType).Sum(_x.At)));
    }

    private CalibratedSite Site(
        int site, int units, FittedValue attraction, Observation[] seen, Dictionary<Observation, double> leftOut)
    {
        Observation[] timed = Array.FindAll(seen, each => each.HourlySessions is not null);
        double[] Modelled(Observation each)
        {
            double sessions = _fit.Sessions(each);
            return [.. _fit.Local.Curves[each.DayType].HourlyShares(site, _fit.LevelOn(each)).Select(share => share * sessions)];
        }

        static double[]? Mean(double[][] days) =>
            days.Length == 0 ? null : [.. Enumerable.Range(0, Day.Hours).Select(hour => days.Average(day => day[hour]))];
        return new CalibratedSite(_input.Scenario.Sites[site].Id, units, seen.Length, attraction)
        {
            Observed = seen.Average(each => (double?)each.Sessions),
            Modelled = seen.Average(each => (double?)_fit.Sessions(each)),
            LeftOut = seen.Average(each => leftOut.TryGetValue(each, out double sessions) ? sessions : (double?)null),
            HourlyObserved = Mean([.. timed.Select(each => each.HourlySessions!)]),
            HourlyModelled = Mean([.. (timed.Length > 0 ? timed : seen).Select(Modelled)]),
        };
    }
}
