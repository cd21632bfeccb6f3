using System.Collections.Concurrent;
using Layby.Drivers;
using Layby.Roads;

namespace Layby.Equilibrium;

/// <summary>All of one day that no plan changes: routes, travel times, reach, and anxiety along each leg.</summary>
internal sealed class DayModel
{
    // The widest range of charge that is treated as one, in full evaluations and in rough ones.
    private const double BandSoc = 0.05, RoughBandSoc = 0.25;

    private readonly Lazy<ChoiceTree[]> _thinned;
    private readonly ConcurrentDictionary<int, Timetable[]> _timetables = new();

    public DayModel(Scenario scenario, Traffic traffic, UnservableTrips[] unconnected)
        : this(
            scenario, traffic, traffic.Times, unconnected,
            [.. traffic.Journeys.GroupBy(journey => journey.Destination).Select(group => new Destination(traffic.Graph, group))])
    {
    }

    private DayModel(
        Scenario scenario, Traffic traffic, TravelTimes times, UnservableTrips[] unconnected, Destination[] destinations)
    {
        (Scenario, Traffic, Times, Unconnected, Destinations) = (scenario, traffic, times, unconnected, destinations);
        Trees = Build(BandSoc);
        _thinned = new Lazy<ChoiceTree[]>(
            () => Thinning.Of(Thinning.Samples(Trees) ? Trees : Build(RoughBandSoc), SpareStopsAreRare(scenario)));
        Through = Trees.Aggregate(default(ThroughTrips), (sum, tree) => sum.Plus(tree.Through));
        NeedCharge = Trees.Sum(tree => tree.Groups.Sum(group => group.Trips));
    }

    public Scenario Scenario { get; }

    public Traffic Traffic { get; }

    public TravelTimes Times { get; }

    public Destination[] Destinations { get; }

    public ChoiceTree[] Trees { get; }

    /// <summary>The same trees, cut down for rough evaluations.</summary>
    public ChoiceTree[] Thinned => _thinned.Value;

    /// <summary>EV trips between places that no road joins.</summary>
    public UnservableTrips[] Unconnected { get; }

    public ThroughTrips Through { get; }

    /// <summary>Servable trips that must stop.</summary>
    public double NeedCharge { get; }

    public double EvTrips =>
        (Traffic.Journeys.Sum(journey => journey.Trips) * Scenario.Demand.EvShare) + Unconnected.Sum(row => row.Trips);

    /// <summary>The same day on a road that spill has slowed. Its trees are in the same order.</summary>
    public DayModel Slowed(TravelTimes times) => new(Scenario, Traffic, times, Unconnected, Destinations);

    /// <summary>By destination.</summary>
    public Timetable[] Timetables(int steps) => _timetables.GetOrAdd(
        steps, _ => [.. Destinations.Select(destination => new Timetable(destination, Times, steps))]);

    private ChoiceTree[] Build(double bandSoc) =>
    [
        .. from vehicle in Scenario.Vehicles
           where vehicle.Share * Scenario.Demand.EvShare > 0
           from index in Enumerable.Range(0, Destinations.Length)
           select ChoiceTreeBuilder.Build(Scenario, vehicle, Times, Destinations[index], index, bandSoc),
    ];

    /// <summary>
    /// Six logit units leave one driver in 400. Prices could make a second stop pay, so with them none is dropped.
    /// </summary>
    private static bool SpareStopsAreRare(Scenario scenario) =>
        scenario.Prices.Count == 0
            && scenario.Drivers.SensitivityPerMin * (scenario.Drivers.ExtraStopMin + (scenario.Charging.Minutes ?? 10)) >= 6;
}
