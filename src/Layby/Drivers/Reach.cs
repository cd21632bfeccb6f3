using Layby.Roads;

namespace Layby.Drivers;

/// <summary>
/// How far one class of EV gets on the way to one destination. A car is described by its <i>final charge</i>: what it
/// would have left at the destination if it never stopped, below zero if it would run flat. That does not change as it drives.
/// </summary>
internal sealed class Reach
{
    // A car with exactly enough charge on paper has enough, whatever the rounding.
    private const double Slack = 1e-9;

    private readonly VehicleClass _vehicle;
    private readonly TravelTimes _times;
    private readonly Waypoints _waypoints;
    private readonly Anxiety _anxiety;
    private readonly double[] _use;
    private readonly double[] _socToGo;

    public Reach(VehicleClass vehicle, TravelTimes times, Waypoints waypoints, Anxiety anxiety)
    {
        (_vehicle, _times, _waypoints, _anxiety) = (vehicle, times, waypoints, anxiety);
        _use = [.. times.Graph.Segments.Select(s => s.Km * ChargeTime.KwhPerKm(vehicle, s.Link.SpeedKmh) / vehicle.BatteryKwh)];
        _socToGo = new double[waypoints.All.Count];
        foreach ((int index, Waypoint waypoint) in waypoints.All.Index())
        {
            _socToGo[index] = SocToGo(waypoint.Next) + waypoint.Leg.Sum(Use);
        }
    }

    /// <summary>The charge used from a waypoint to the destination; −1 is the destination itself.</summary>
    public double SocToGo(int waypoint) => waypoint < 0 ? 0 : _socToGo[waypoint];

    public double SocToGo(Approach approach) => SocToGo(approach.First) + approach.Leg.Sum(Use);

    /// <summary>Whether a car gets to a waypoint with its floor charge, or to the destination with its exit charge.</summary>
    public bool Gets(int waypoint, double finalSoc) =>
        finalSoc + SocToGo(waypoint) + Slack >= (waypoint < 0 ? _vehicle.ExitSoc : _vehicle.FloorSoc);

    public bool HasRoom(int waypoint, double finalSoc) => finalSoc + SocToGo(waypoint) + Slack < _vehicle.TargetSoc;

    public double FinalAfterCharging(int waypoint) => _vehicle.TargetSoc - SocToGo(waypoint);

    /// <summary>The final charges at which what a route allows changes.</summary>
    public IEnumerable<double> Thresholds(Approach approach) => _waypoints.From(approach.First)
        .SelectMany(waypoint => new[] { _vehicle.FloorSoc - SocToGo(waypoint), FinalAfterCharging(waypoint) })
        .Append(_vehicle.ExitSoc);

    /// <summary>Anxiety × minutes along some segments, for a slice of cars by their charge at the start.</summary>
    public double AnxietyMin(int[] segments, SocSlice start)
    {
        double sum = 0, soc = start.Mean;
        foreach (int segment in segments)
        {
            double end = soc - Use(segment);
            double mean = _anxiety.Between(soc - start.Sd, end - start.Sd) + _anxiety.Between(soc + start.Sd, end + start.Sd);
            (sum, soc) = (sum + (mean / 2 * _times.MeanMin(segment)), end);
        }

        return sum;
    }

    public double AnxietyAt(SocSlice soc) => (_anxiety.At(soc.Mean - soc.Sd) + _anxiety.At(soc.Mean + soc.Sd)) / 2;

    private double Use(int segment) => _use[segment];
}
