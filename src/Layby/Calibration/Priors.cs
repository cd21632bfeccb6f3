using MathNet.Numerics.LinearAlgebra;

namespace Layby.Calibration;

/// <summary>
/// A spread that the data may revise. It starts at a value that counts for a few observations, and moves as in Fellner and
/// Schall's method: to the sum of squares over the degrees of freedom that the data determine.
/// </summary>
internal sealed class Spread(double priorSd, double priorWeight = 4)
{
    private readonly double _priorWeight = priorWeight, _priorSquares = priorWeight * priorSd * priorSd;

    public double Variance { get; private set; } = priorSd * priorSd;

    /// <summary>How many observations the variance rests on, the prior's included.</summary>
    public double Weight { get; private set; } = priorWeight;

    public void Revise(double squares, double degrees)
    {
        Weight = _priorWeight + Math.Max(0, degrees);
        Variance = (_priorSquares + squares) / Weight;
    }
}

/// <summary>What is believed of the parameters before the data, with every mean at 0. See docs/model.md, "Calibration".</summary>
internal sealed class Priors
{
    private const double LevelSd = 0.7, DayTypeSd = 0.5;

    private readonly ParameterLayout _layout;
    private readonly Spread?[] _spreads;

    public Priors(ParameterLayout layout)
    {
        _layout = layout;
        (Spread ofNumbers, Dictionary<string, Spread> ofTexts) = (new(0.2), []);
        Spread Of(ColumnEffect effect) => effect.PerLevel is not null
            ? ofNumbers
            : ofTexts[effect.Column] = ofTexts.GetValueOrDefault(effect.Column) ?? new Spread(0.3);
        _spreads =
        [
            .. new Spread?[layout.FirstEffect], .. layout.Effects.Select(Of),
            .. Enumerable.Repeat(OwnAttraction, layout.Count - layout.FirstSite),
        ];
    }

    /// <summary>Of what the columns leave unexplained of a site's attraction, in logit units.</summary>
    public Spread OwnAttraction { get; } = new(0.4);

    /// <summary>Of the logarithm of a date's level.</summary>
    public Spread Dates { get; } = new(0.25, priorWeight: 2);

    /// <summary>Of a site's sessions on one date, beyond chance, as a share of them.</summary>
    public Spread Noise { get; } = new(0.12, priorWeight: 2);

    public double Variance(int i) => _spreads[i]?.Variance
        ?? (i == ParameterLayout.Level ? LevelSd * LevelSd : i < _layout.FirstBehaviour ? DayTypeSd * DayTypeSd : 1);

    /// <summary>Revises the spreads of the attractions, from the parameters and their covariance.</summary>
    public void Revise(Vector<double> x, Matrix<double> covariance)
    {
        foreach (var members in Enumerable.Range(0, x.Count).GroupBy(i => _spreads[i]).Where(group => group.Key is not null))
        {
            Spread spread = members.Key!;
            spread.Revise(members.Sum(i => x[i] * x[i]), members.Sum(i => 1 - (covariance[i, i] / spread.Variance)));
        }
    }
}
