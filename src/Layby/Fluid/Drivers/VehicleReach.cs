using System.Runtime.CompilerServices;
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
    private readonly RangeAnxiety _anxiety;
    private readonly double[] _use, _minutes;
    private readonly double[] _socToGo, _target;

    // By waypoint: a car's charge at the site less its final charge, and the charge used from the site to the destination.
    // They differ only for a site off the route.
    private readonly double[] _atSite, _fromSite;

    public VehicleReach(VehicleClass vehicle, TravelTimes times, Waypoints waypoints, RangeAnxiety anxiety)
    {
        (_vehicle, _minutes, _anxiety) = (vehicle, times.SegmentMin, anxiety);
        _use = [.. times.Graph.Segments.Select(s => s.SocUsed(vehicle))];
        int count = waypoints.All.Count;
        (_socToGo, _atSite, _fromSite) = (new double[count], new double[count], new double[count]);
        foreach ((int index, Waypoint waypoint) in waypoints.All.Index())
        {
            _socToGo[index] = SocToGo(waypoint.Next) + Use(waypoint.Leg);
            _atSite[index] = _socToGo[index] - Use(waypoint.ToSite);
            _fromSite[index] = SocToGo(waypoint.FromSite.Next) + Use(waypoint.FromSite.Leg);
        }

        (_target, Next) = (Array.ConvertAll(_fromSite, vehicle.TargetFor), [.. waypoints.All.Select(waypoint => waypoint.Next)]);
    }

    /// <summary>Each waypoint's <see cref="Waypoint.Next"/>.</summary>
    public int[] Next { get; }

    /// <summary>The charge used from a waypoint to the destination; −1 is the destination itself.</summary>
    public double SocToGo(int waypoint) => waypoint < 0 ? 0 : _socToGo[waypoint];

    public double SocToGo(WaypointRoute approach) => SocToGo(approach.First) + Use(approach.Leg);

    /// <summary>The charge used on a route before its first site; all of it if there is none.</summary>
    public double SocToFirstSite(WaypointRoute approach) =>
        approach.Route.ToFirstSite is { } path ? Use(path) : SocToGo(approach);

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
    public double Target(int waypoint) => _target[waypoint];

    public double FinalAfterCharging(int waypoint) => Target(waypoint) - _fromSite[waypoint];

    /// <summary>Adds the charges at which what a route allows changes, where they are so much above the final one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddThresholds(WaypointRoute approach, double socToGo, List<double> thresholds)
    {
        for (int waypoint = approach.First; waypoint >= 0; waypoint = Next[waypoint])
        {
            thresholds.Add(_vehicle.FloorSoc - _atSite[waypoint] + socToGo);
            thresholds.Add(Target(waypoint) - _atSite[waypoint] + socToGo);
        }

        thresholds.Add(_vehicle.ExitSoc + socToGo);
    }

    /// <summary>Anxiety × minutes along some segments, for a slice of cars by their charge at the start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double AnxietyMin(int[] segments, SocSlice start)
    {
        double sum = 0, soc = start.Mean;
        foreach (int segment in segments)
        {
            double end = soc - _use[segment];
            double mean = _anxiety.Between(soc - start.Sd, end - start.Sd) + _anxiety.Between(soc + start.Sd, end + start.Sd);
            (sum, soc) = (sum + (mean / 2 * _minutes[segment]), end);
        }

        return sum;
    }

    public double AnxietyAt(SocSlice soc) => (_anxiety.At(soc.Mean - soc.Sd) + _anxiety.At(soc.Mean + soc.Sd)) / 2;

    private double Use(ReadOnlySpan<int> path) => RoadGraph.Sum(_use, path);
}
