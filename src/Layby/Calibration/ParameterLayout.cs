using MathNet.Numerics.LinearAlgebra;

namespace Layby.Calibration;

/// <summary>
/// What each fitted number stands for. In order: the logarithm of the level of demand, the same for each day type, each
/// <see cref="Behaviour"/> in its prior's standard deviations, each <see cref="ColumnEffect"/>, and each site's own attraction.
/// Attractions are in logit units, so that one prior serves whatever the drivers' sensitivity.
/// All are 0 in the scenario as given.
/// </summary>
internal sealed class ParameterLayout
{
    public const int Level = 0;

    private readonly Scenario _scenario;

    public ParameterLayout(CalibrationInput input, int[] units)
    {
        _scenario = input.Scenario;
        (Behaviours, Effects) = ([.. Behaviour.Of(input)], ColumnEffect.Of(input.Columns, units));
        int[] types = [.. input.Observations.Select(seen => seen.DayType).Distinct().Order()];
        DayTypes = types.Length > 1 ? types : [];
        FirstBehaviour = 1 + DayTypes.Length;
        (FirstEffect, FirstSite) = (FirstBehaviour + Behaviours.Length, FirstBehaviour + Behaviours.Length + Effects.Length);
        Attraction = Matrix<double>.Build.Dense(units.Length, FirstSite + units.Length, (site, i) =>
            i >= FirstSite ? (i - FirstSite == site ? 1 : 0) : i >= FirstEffect ? Effects[i - FirstEffect].BySite[site] : 0);
    }

    /// <summary>Those with a level of their own: the ones observed, if there are several.</summary>
    public int[] DayTypes { get; }

    public Behaviour[] Behaviours { get; }

    public ColumnEffect[] Effects { get; }

    public int FirstBehaviour { get; }

    public int FirstEffect { get; }

    public int FirstSite { get; }

    public int Count => Attraction.ColumnCount;

    /// <summary>From the parameters to what they add to each site's attraction.</summary>
    public Matrix<double> Attraction { get; }

    /// <summary>The parameters that add up to a day type's level.</summary>
    public int[] LevelOf(int dayType) => Array.IndexOf(DayTypes, dayType) is >= 0 and int own ? [Level, 1 + own] : [Level];

    public KeyValue[] BehaviourKeys(Vector<double> x) => [.. Behaviours.SelectMany((each, i) => each.At(x[FirstBehaviour + i]))];

    public double Minutes(double logitUnits) => logitUnits / _scenario.Drivers.SensitivityPerMin;

    public double[] AttractionMin(Vector<double> x) =>
        [.. (Attraction * x).Select((added, site) => _scenario.Sites[site].AttractionMin + Minutes(added))];

    /// <summary>Every key that the parameters set: the level first, then the behaviours, and then the sites.</summary>
    public KeyValue[] Keys(Vector<double> x) =>
    [
        .. LevelKeys(x), .. BehaviourKeys(x),
        .. AttractionMin(x).Select((minutes, site) =>
            new KeyValue($"sites.{_scenario.Sites[site].Id}.attraction_min", Math.Clamp(minutes, -720, 720))),
    ];

    /// <summary>
    /// The level goes to the share of EVs, which leaves the road's traffic as it was counted, as far as that can rise.
    /// </summary>
    public IEnumerable<KeyValue> LevelKeys(Vector<double> x)
    {
        Demand demand = _scenario.Demand;
        KeyValue[] shares =
        [
            new("demand.ev_share", demand.EvShare * Math.Exp(x[Level])),
            .. _scenario.Days.Index().Where(day => day.Item.EvShare is not null || DayTypes.Contains(day.Index))
                .Select(day => new KeyValue(
                    $"days.{day.Item.Id}.ev_share",
                    (day.Item.EvShare ?? demand.EvShare) * Math.Exp(LevelOf(day.Index).Sum(x.At)))),
        ];
        double over = Math.Max(1, shares.Max(share => share.Value));
        return shares.Select(share => share with { Value = share.Value / over })
            .Concat(over > 1 ? [new KeyValue("demand.scale", demand.Scale * over)] : []);
    }
}
