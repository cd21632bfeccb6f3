using Layby.Network;
using Layby.Numerics;

namespace Layby.Fluid.Drivers;

/// <summary>When the cars bound for one destination pass each waypoint, on a given time step.</summary>
internal sealed class PassingTimes
{
    // The variance, in steps², that reading a peak between steps and taking it as level within each adds to it.
    private const double SpreadPerStep = 1.0 / 3;

    private readonly TravelTimes _times;
    private readonly int _steps;
    private readonly double _stepMin;
    private readonly DueTimeClock[] _onRoute;

    /// <param name="destination">The journeys.</param>
    /// <param name="times">The road.</param>
    /// <param name="steps">Time steps in the day.</param>
    /// <param name="askedSteps">The scenario's own number, for which these may stand in.</param>
    public PassingTimes(DestinationRoutes destination, TravelTimes times, int steps, int askedSteps)
    {
        (_times, _steps, _stepMin) = (times, steps, (double)Day.Minutes / steps);
        _onRoute = new DueTimeClock[destination.Waypoints.All.Count];
        Clocks = new DueTimeClock[_onRoute.Length];
        foreach ((int index, Waypoint waypoint) in destination.Waypoints.All.Index())
        {
            _onRoute[index] = Before(waypoint.Leg, waypoint.Next);
            Clocks[index] = _onRoute[index].Later(times.MeanMin(waypoint.ToSite) / _stepMin);
        }

        RouteSteps = [.. destination.Approaches.Select(approach => times.MeanMin(approach.Route.Segments) / _stepMin)];
        Departures = new double[destination.Approaches.Length][];
        foreach ((Journey journey, int first) in destination.Journeys)
        {
            DueTimeClock start = Before(destination.Approaches[first].Leg, destination.Approaches[first].First);
            double LeftMin(int edge) =>
                times.Departure(journey.Routes[0].Segments[0], (start.Edges?[edge] ?? (edge - start.ToGo)) * _stepMin);
            double[] shares = Departures[first] = new double[steps];
            double fromMin = LeftMin(0);
            for (int step = 0; step < steps; step++)
            {
                shares[step] = journey.Profile.Share(fromMin, fromMin = LeftMin(step + 1));
            }

            if (steps < askedSteps)
            {
                Sharpen(shares, SpreadPerStep * (1 - Math.Pow((double)steps / askedSteps, 2)));
            }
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

    /// <summary>Narrows the peaks by the variance that long steps will add. No step gives up more than it has.</summary>
    private static void Sharpen(double[] shares, double variance)
    {
        double[] before = [.. shares];
        for (int step = 0; step < shares.Length; step++)
        {
            int next = step + 1 == shares.Length ? 0 : step + 1;
            double moved = Math.Clamp(variance / 2 * (before[next] - before[step]), -before[next] / 2, before[step] / 2);
            (shares[step], shares[next]) = (shares[step] - moved, shares[next] + moved);
        }
    }

    /// <summary>The clock at the start of a leg that ends at a waypoint.</summary>
    private DueTimeClock Before(int[] leg, int end)
    {
        DueTimeClock after = end < 0 ? new DueTimeClock(0, null) : _onRoute[end];
        double toGo = after.ToGo + (_times.Graph.FreeMin(leg) / _stepMin);
        if (after.Edges is null && _times.IsFree(leg))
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
