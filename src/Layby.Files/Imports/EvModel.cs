namespace Layby.Files.Imports;

/// <summary>A model of EV, or the mean of several.</summary>
/// <param name="Name">Its brand, model and variant.</param>
/// <param name="BatteryKwh">The usable battery.</param>
/// <param name="KwhPer100Km">Its consumption.</param>
/// <param name="MaxKw">The most DC power that it takes.</param>
/// <param name="Curve">The power at each charge, if known.</param>
internal sealed record EvModel(string Name, double BatteryKwh, double KwhPer100Km, double MaxKw, IReadOnlyList<ChargePoint> Curve)
{
    /// <summary>Some curves end at 0 kW, at which a session would never end.</summary>
    public const double MinKw = 1;

    private const int CurveSteps = 10;

    /// <summary>The means of several models. At each charge, the curve gives their mean time to add one per cent.</summary>
    public static EvModel MeanOf(string name, IReadOnlyList<EvModel> models)
    {
        double batteryKwh = models.Average(model => model.BatteryKwh);
        IEnumerable<double> socs = Enumerable.Range(0, CurveSteps + 1).Select(step => (double)step / CurveSteps);
        ChargePoint[] curve = models is [var only] ? [.. only.Curve]
            : models.All(model => model.Curve.Count == 0) ? []
            : [.. socs.Select(soc => new ChargePoint(soc, Kw(m => m.KwAt(soc))))];
        double maxKw = curve.Length > 0 && models.Count > 1 ? curve.Max(point => point.Kw) : Kw(model => model.MaxKw);
        return new EvModel(name, batteryKwh, models.Average(model => model.KwhPer100Km), maxKw, curve);

        double Kw(Func<EvModel, double> kw) => batteryKwh / models.Average(model => model.BatteryKwh / kw(model));
    }

    private double KwAt(double soc)
    {
        if (Curve.Count == 0)
        {
            return MaxKw;
        }

        ChargePoint below = Curve.LastOrDefault(p => p.Soc <= soc, Curve[0]);
        ChargePoint above = Curve.FirstOrDefault(p => p.Soc >= soc, Curve[^1]);
        double fraction = above.Soc > below.Soc ? (soc - below.Soc) / (above.Soc - below.Soc) : 0;
        return Math.Min(MaxKw, double.Lerp(below.Kw, above.Kw, fraction));
    }
}
