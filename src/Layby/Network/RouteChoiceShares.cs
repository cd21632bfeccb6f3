using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Network;

/// <summary>Some of a journey's trips on one of its routes.</summary>
/// <param name="Journey">The journey.</param>
/// <param name="Segments">The route.</param>
/// <param name="HourlyShare">The share that takes it, by hour of departure.</param>
internal sealed record RouteFlow(Journey Journey, int[] Segments, double[] HourlyShare)
{
    public double Trips =>
        Journey.Routes.Length == 1 ? Journey.Trips : Journey.Trips * TensorPrimitives.Dot(HourlyShare, Journey.Profile.ByHour);
}

/// <summary>The shares of traffic on each route, by path-size logit on the travel times in each hour.</summary>
internal sealed class RouteChoiceShares
{
    private static readonly double[] AllTrips = [.. Enumerable.Repeat(1.0, Day.Hours)];

    private readonly RouteFlow[][] _withChoice;
    private readonly double _sensitivityPerMin;

    public RouteChoiceShares(Journey[] journeys, double sensitivityPerMin, TravelTimes free)
    {
        _sensitivityPerMin = sensitivityPerMin;
        RouteFlow[][] flows =
        [
            .. journeys.Select(journey => journey.Routes.Select(route =>
                new RouteFlow(journey, route.Segments, journey.Routes.Length == 1 ? AllTrips : new double[Day.Hours])).ToArray()),
        ];
        (Flows, _withChoice) = ([.. flows.SelectMany(routes => routes)], [.. flows.Where(routes => routes.Length > 1)]);
        MoveToward(free, 1);
    }

    public RouteFlow[] Flows { get; }

    public bool AnyChoice => _withChoice.Length > 0;

    /// <summary>
    /// Moves the shares one step toward those that the times give. Returns the share of trips that would change route.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double MoveToward(TravelTimes times, double step)
    {
        double moving = 0, trips = 1e-100;
        foreach (RouteFlow[] routes in _withChoice)
        {
            Journey journey = routes[0].Journey;
            double[] targetShares = new double[routes.Length];
            for (int hour = 0; hour < Day.Hours; hour++)
            {
                if (hour == 0 || times.DelayHours > 0)
                {
                    LogitShares(journey, times, (hour + 0.5) * 60, targetShares);
                }

                double leaving = journey.Trips * journey.Profile.ByHour[hour];
                for (int i = 0; i < routes.Length; i++)
                {
                    moving += leaving * Math.Abs(targetShares[i] - routes[i].HourlyShare[hour]) / 2;
                    routes[i].HourlyShare[hour] += step * (targetShares[i] - routes[i].HourlyShare[hour]);
                }
            }

            trips += journey.Trips;
        }

        return moving / trips;
    }

    private void LogitShares(Journey journey, TravelTimes times, double leavesMin, double[] shares)
    {
        foreach ((int i, Route route) in journey.Routes.Index())
        {
            double minute = times.Joined(route.Segments[0], leavesMin);
            foreach (int segment in route.Segments)
            {
                minute = times.Exit(segment, minute);
            }

            shares[i] = Math.Log(route.PathSize) - (_sensitivityPerMin * (minute - leavesMin));
        }

        TensorPrimitives.Subtract(shares, shares.Max(), shares);
        TensorPrimitives.SoftMax(shares, shares);
    }
}
