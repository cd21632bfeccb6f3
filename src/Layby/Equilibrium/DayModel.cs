using System.Collections.Concurrent;
using Layby.Drivers;
using Layby.Roads;

namespace Layby.Equilibrium;

/// <summary>All of one day that no plan changes: routes, travel times, reach, and anxiety along each leg.</summary>
internal sealed class DayModel
{
    private readonly ConcurrentDictionary<int, Timetable[]> _timetables = new();

    public DayModel(Scenario scenario, Traffic traffic, UnservableTrips[] unconnected)
        : this(
            scenario, traffic, traffic.Times, unconnected,
            [.. traffic.Journeys.GroupBy(journey => journey.Destination).Select(group => new Destination(traffic.Graph, group))])
    {
    }

    private DayModel(Scenario scenario, Traffic traffic, TravelTimes times, UnservableTrips[] unconnected, Destination[] destinations)
    {
        (Scenario, Traffic, Times, Unconnected, Destinations) = (scenario, traffic, times, unconnected, destinations);
        Trees =
        [
            .. from vehicle in scenario.Vehicles
               where vehicle.Share * scenario.Demand.EvShare > 0
               from index in Enumerable.Range(0, destinations.Length)
               select ChoiceTreeBuilder.Build(scenario, vehicle, times, destinations[index], index),
        ];
        Through = Trees.Aggregate(default(ThroughTrips), (sum, tree) => sum.Plus(tree.Through));
        NeedCharge = Trees.Sum(tree => tree.Groups.Sum(group => group.Trips));
    }

    public Scenario Scenario { get; }

    public Traffic Traffic { get; }

    public TravelTimes Times { get; }

    public Destination[] Destinations { get; }

    public ChoiceTree[] Trees { get; }

    /// <summary>EV trips between places that no road joins.</summary>
    public UnservableTrips[] Unconnected { get; }

    public ThroughTrips Through { get; }

    /// <summary>Servable trips that must stop.</summary>
    public double NeedCharge { get; }

    public double EvTrips => (Traffic.Journeys.Sum(journey => journey.Trips) * Scenario.Demand.EvShare) + Unconnected.Sum(row => row.Trips);

    /// <summary>The same day on a road that spill has slowed. Its trees are in the same order.</summary>
    public DayModel Slowed(TravelTimes times) => new(Scenario, Traffic, times, Unconnected, Destinations);

    /// <summary>By destination.</summary>
    public Timetable[] Timetables(int steps) => _timetables.GetOrAdd(
        steps, _ => [.. Destinations.Select(destination => new Timetable(destination, Times, steps))]);
}
