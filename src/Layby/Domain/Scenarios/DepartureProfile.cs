using Layby.Numerics;

namespace Layby.Domain.Scenarios;

/// <summary>The share of a day's trips that start in any span of time, constant within each period.</summary>
internal sealed class DepartureProfile
{
    private readonly double[] _before;
    private readonly double _periodMin;

    public DepartureProfile(IReadOnlyList<double> weights)
    {
        double total = weights.Sum();
        _periodMin = (double)Day.Minutes / weights.Count;
        _before = new double[weights.Count + 1];
        for (int i = 0; i < weights.Count; i++)
        {
            _before[i + 1] = _before[i] + (weights[i] / total);
        }

        _before[^1] = 1;
        PeakSharePerMin = weights.Max() / total / _periodMin;
        double[] edgesMin = [.. Enumerable.Range(0, weights.Count).Select(i => i * _periodMin)];
        PeakHourShare = edgesMin.Max(edge => Math.Max(Share(edge, edge + 60), Share(edge - 60, edge)));
    }

    public double[] ByHour => field ??= [.. Enumerable.Range(0, Day.Hours).Select(hour => Share(60 * hour, 60 * (hour + 1)))];

    public int Periods => _before.Length - 1;

    public double PeakSharePerMin { get; }

    /// <summary>The share in the busiest 60 minutes.</summary>
    public double PeakHourShare { get; }

    public double Share(double fromMin, double toMin) => Math.Max(0, Before(toMin) - Before(fromMin));

    private double Before(double minute)
    {
        double days = Math.Floor(minute / Day.Minutes);
        double periods = (minute - (days * Day.Minutes)) / _periodMin;
        int period = Math.Min((int)periods, _before.Length - 2);
        return days + _before[period] + ((periods - period) * (_before[period + 1] - _before[period]));
    }
}
