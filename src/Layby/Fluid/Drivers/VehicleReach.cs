using Layby.Network;

namespace Layby.Fluid.Drivers;

/// <summary>
/// How far one class of EV gets on the way to one destination. A car is described by its <i>final charge</i>: what it
/// would have left at the destination if it never stopped, below zero if it would run flat. That does not change as it drives.
/// </summary>
internal sealed class VehicleReach
{
    private const double Slack = RequiredSoc.Tolerance;

    private readonly VehicleClass _vehicle;
    private readonly TravelTimes _times;
    private readonly Waypoints _waypoints;
    private readonly RangeAnxiety _anxiety;
    private readonly double[] _use;
    private readonly double[] _socToGo;

    // By waypoint: a car's charge at the site less its final charge, and the charge used from the site to the destination.
    // They differ only for a site off the route.
    private readonly double[] _atSite, _fromSite;

    public VehicleReach(VehicleClass vehicle, TravelTimes times, Waypoints waypoints, RangeAnxiety anxiety)
    {
        (_vehicle, _times, _waypoints, _anxiety) = (vehicle, times, waypoints, anxiety);
        _use = [.. times.Graph.Segments.Select(s => s.SocUsed(vehicle))];
        int count = waypoints.All.Count;
        (_socToGo, _atSite, _fromSite) = (new double[count], new double[count], new double[count]);
        foreach ((int index, Waypoint waypoint) in waypoints.All.Index())
        {
            _socToGo[index] = SocToGo(waypoint.Next) + waypoint.Leg.Sum(Use);
            _atSite[index] = _socToGo[index] - waypoint.ToSite.Sum(Use);
            _fromSite[index] = SocToGo(waypoint.FromSite.Next) + waypoint.FromSite.Leg.Sum(Use);
        }
    }

    /// <summary>The charge used from a waypoint to the destination; −1 is the destination itself.</summary>
    public double SocToGo(int waypoint) => waypoint < 0 ? 0 : _socToGo[waypoint];

    public double SocToGo(WaypointRoute approach) => SocToGo(approach.First) + approach.Leg.Sum(Use);

    /// <summary>The charge used on a route before its first site; all of it if there is none.</summary>
    public double SocToFirstSite(WaypointRoute approach) => approach.Route.ToFirstSite?.Sum(Use) ?? SocToGo(approach);

    /// <summary>The charge at a waypoint's site, less the final charge.</summary>
    public double AtSite(int waypoint) => _atSite[waypoint];

    /// <summary>The charge used from a waypoint's site to the destination.</summary>
    public double FromSite(int waypoint) => _fromSite[waypoint];

    /// <summary>Whether a car reaches a site with its floor charge, or the destination with its exit charge.</summary>
    public bool Reaches(int waypoint, double finalSoc) =>
        waypoint < 0 ? finalSoc + Slack >= _vehicle.ExitSoc : finalSoc + _atSite[waypoint] + Slack >= _vehicle.FloorSoc;

    /// <summary>Whether a car has its floor charge at a waypoint. If not, no site further on is in reach.</summary>
    public bool Passes(int waypoint, double finalSoc) => finalSoc + _socToGo[waypoint] + Slack >= _vehicle.FloorSoc;

    public bool HasRoom(int waypoint, double finalSoc) => finalSoc + _atSite[waypoint] + Slack < Target(waypoint);

    /// <summary>The charge at which a stop ends.</summary>
    public double Target(int waypoint) => _vehicle.TargetFor(_fromSite[waypoint]);

    public double FinalAfterCharging(int waypoint) => Target(waypoint) - _fromSite[waypoint];

    /// <summary>The final charges at which what a route allows changes.</summary>
    public IEnumerable<double> Thresholds(WaypointRoute approach) => _waypoints.From(approach.First)
        .SelectMany(waypoint => new[] { _vehicle.FloorSoc - _atSite[waypoint], Target(waypoint) - _atSite[waypoint] })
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
