using Layby.Network;
using Layby.Numerics;

namespace Layby.Fluid.Drivers;

/// <summary>When the cars bound for one destination pass each waypoint, on a given time step.</summary>
internal sealed class PassingTimes
{
    private readonly TravelTimes _times;
    private readonly int _steps;
    private readonly double _stepMin;
    private readonly DueTimeClock[] _onRoute;

    public PassingTimes(DestinationRoutes destination, TravelTimes times, int steps)
    {
        (_times, _steps, _stepMin) = (times, steps, (double)Day.Minutes / steps);
        _onRoute = new DueTimeClock[destination.Waypoints.All.Count];
        Clocks = new DueTimeClock[_onRoute.Length];
        foreach ((int index, Waypoint waypoint) in destination.Waypoints.All.Index())
        {
            _onRoute[index] = Before(waypoint.Leg, waypoint.Next);
            Clocks[index] = _onRoute[index].Later(waypoint.ToSite.Sum(times.MeanMin) / _stepMin);
        }

        RouteSteps = [.. destination.Approaches.Select(approach => approach.Route.Segments.Sum(times.MeanMin) / _stepMin)];
        Departures = new double[destination.Approaches.Length][];
        foreach ((Journey journey, int first) in destination.Journeys)
        {
            DueTimeClock start = Before(destination.Approaches[first].Leg, destination.Approaches[first].First);
            double LeftMin(int edge) =>
                times.Departure(journey.Routes[0].Segments[0], (start.Edges?[edge] ?? (edge - start.ToGo)) * _stepMin);
            Departures[first] =
                [.. Enumerable.Range(0, steps).Select(step => journey.Profile.Share(LeftMin(step), LeftMin(step + 1)))];
        }
    }

    /// <summary>By waypoint, at its site.</summary>
    public DueTimeClock[] Clocks { get; }

    /// <summary>The share of a journey's trips due in each step; kept under the approach of its quickest route.</summary>
    public double[][] Departures { get; }

    /// <summary>The mean time that each approach's route takes.</summary>
    public double[] RouteSteps { get; }

    /// <summary>Roughly the memory that it holds.</summary>
    public double Bytes => (8.0 * _steps * (Departures.Count(row => row is not null) + Clocks.Count(at => at.Edges is not null)))
        + (32.0 * Clocks.Length);

    /// <summary>The clock at the start of a leg that ends at a waypoint.</summary>
    private DueTimeClock Before(int[] leg, int end)
    {
        DueTimeClock after = end < 0 ? new DueTimeClock(0, null) : _onRoute[end];
        double toGo = after.ToGo + (leg.Sum(segment => _times.Graph.Segments[segment].FreeMin) / _stepMin);
        if (after.Edges is null && leg.All(_times.IsFree))
        {
            return new DueTimeClock(toGo, null);
        }

        double[] edges = new double[_steps + 1];
        for (int edge = 0; edge < _steps; edge++)
        {
            double minute = (after.Edges?[edge] ?? (edge - after.ToGo)) * _stepMin;
            for (int i = leg.Length - 1; i >= 0; i--)
            {
                minute = _times.Entry(leg[i], minute);
            }

            edges[edge] = minute / _stepMin;
        }

        edges[_steps] = edges[0] + _steps;
        return new DueTimeClock(toGo, edges);
    }
}
