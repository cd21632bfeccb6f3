using Layby.Formatting;
using Layby.Reports.Charts;

namespace Layby.Studies.Output;

/// <summary>An axis with round ticks that takes in some values.</summary>
internal sealed class AxisScale
{
    private readonly double _low, _high, _step, _from, _to, _unit;

    public AxisScale(IReadOnlyCollection<double> values, double fromPixel, double toPixel)
    {
        (double least, double most) = (values.Min(), values.Max());
        double largest = Math.Max(Math.Abs(least), Math.Abs(most));
        _step = ChartScales.RoundUp((largest == 0 ? 1 : Math.Max(most - least, 0.005 * largest)) / 6);
        _low = _step * Math.Floor((least / _step) + 1e-9);
        _high = Math.Max(_low + _step, _step * Math.Ceiling((most / _step) - 1e-9));
        (_from, _to, _unit) = (fromPixel, toPixel, largest >= 1e9 ? 1e9 : largest >= 1e6 ? 1e6 : 1);
    }

    public IEnumerable<(double Pixel, string Label)> Ticks => Enumerable.Range(0, (int)Math.Round((_high - _low) / _step) + 1)
        .Select(i => _low + (i * _step)).Select(value => (this[value], NumberText.AsGiven(Math.Round(value / _unit, 9) + 0.0)));

    public double this[double value] => double.Lerp(_from, _to, (value - _low) / (_high - _low));

    public string Title(string label) => _unit == 1 ? label : $"{label} ({(_unit == 1e6 ? "millions" : "billions")})";
}
