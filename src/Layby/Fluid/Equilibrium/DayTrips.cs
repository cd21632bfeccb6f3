using System.Collections.Concurrent;
using Layby.Fluid.Drivers;
using Layby.Network;
using Layby.Numerics;
using Layby.Validation;

namespace Layby.Fluid.Equilibrium;

/// <summary>All of one day that no plan changes: routes, travel times, reach, and anxiety along each leg.</summary>
internal sealed class DayTrips
{
    // The widest range of charge that is treated as one, in full evaluations and in rough ones.
    private const double BandSoc = 0.05, RoughBandSoc = 0.25;

    private readonly SliceSample? _sample;
    private readonly Lazy<ChoiceTree[]> _thinned;
    private readonly ConcurrentDictionary<int, PassingTimes[]> _timetables = new();

    public DayTrips(Scenario scenario, TrafficAssignment traffic, UnservableTrips[] unconnected, PreparationOptions preparation)
        : this(scenario, traffic, traffic.Times, unconnected, DestinationsOf(scenario, traffic, preparation.Threads), preparation)
    {
    }

    private DayTrips(
        Scenario scenario, TrafficAssignment traffic, TravelTimes times, UnservableTrips[] unconnected,
        DestinationRoutes[] destinations,
        PreparationOptions preparation)
    {
        (Scenario, Traffic, Times, Unconnected, Destinations) = (scenario, traffic, times, unconnected, destinations);
        _sample = SliceSample.For(scenario, destinations);
        Trees = Build(BandSoc, preparation);
        _thinned = new Lazy<ChoiceTree[]>(
            () => ChoiceTreePruning.Of(
                ChoiceTreePruning.Samples(Trees) ? Trees : Build(RoughBandSoc, new()), SpareStopsAreRare(scenario)));
        Through = Trees.Aggregate(default(ThroughTrips), (sum, tree) => sum.Plus(tree.Through));
        NeedCharge = Trees.Sum(tree => tree.StoppingTrips);
    }

    public Scenario Scenario { get; }

    public TrafficAssignment Traffic { get; }

    public TravelTimes Times { get; }

    public DestinationRoutes[] Destinations { get; }

    public ChoiceTree[] Trees { get; }

    /// <summary>Whether they hold only a <see cref="SliceSample"/> of the cars.</summary>
    public bool IsSampled => _sample is not null;

    /// <summary>The same trees, cut down for rough evaluations.</summary>
    public ChoiceTree[] Thinned => _thinned.Value;

    /// <summary>EV trips between places that no road joins.</summary>
    public UnservableTrips[] Unconnected { get; }

    public ThroughTrips Through { get; }

    /// <summary>Servable trips that must stop.</summary>
    public double NeedCharge { get; }

    public double EvTrips => Journey.EvTrips(Traffic.Journeys) + Unconnected.Sum(row => row.Trips);

    /// <summary>Roughly the memory that it holds, its routes aside.</summary>
    public double Bytes => Trees.Sum(tree => tree.Bytes) + Destinations.Sum(destination => destination.Waypoints.Bytes);

    /// <summary>The same day on a road that spill has slowed. Its trees are in the same order.</summary>
    public DayTrips Slowed(TravelTimes times) =>
        new(Scenario, Traffic, times, Unconnected, Destinations, new PreparationOptions());

    /// <summary>By destination.</summary>
    public PassingTimes[] Timetables(int steps, int? threads) => _timetables.GetOrAdd(steps, _ => MemoryLimit.Map(
        Destinations, threads, destination => new PassingTimes(destination, Times, steps, Day.Steps(Scenario.Method.StepMin)),
        destination => destination.Journeys.Length, timetable => timetable.Bytes,
        ("Timing the trips", "Raise method.step_min, or use fewer OD pairs or day types.")));

    /// <summary>On a corridor the two ways to a destination are kept apart, so that each carriageway can be a part.</summary>
    private static DestinationRoutes[] DestinationsOf(Scenario scenario, TrafficAssignment traffic, int? threads)
    {
        int Way(Journey journey) => scenario.Road.Interchanges.Count > 0 ? journey.Routes[0].Segments[^1] : 0;
        return MemoryLimit.Map(
            [.. traffic.WholeJourneys.GroupBy(journey => (journey.Group.Id, journey.Destination, Way(journey)))], threads,
            bound => new DestinationRoutes(traffic.Graph, bound), bound => bound.Count(), routes => routes.Waypoints.Bytes,
            ("Listing the sites on each route", MemoryLimit.FewerPairs));
    }

    private ChoiceTree[] Build(double bandSoc, PreparationOptions preparation)
    {
        (VehicleClass Vehicle, int Index)[] trees =
        [
            .. from traffic in Scenario.Groups
               from vehicle in traffic.Vehicles
               where traffic.ShareOf(vehicle) > 0
               from index in Enumerable.Range(0, Destinations.Length)
               where Destinations[index].Journeys[0].Journey.Group.Id == traffic.Id
               select (vehicle, index),
        ];
        int atOnce = Math.Min(trees.Length, preparation.Threads ?? Environment.ProcessorCount);
        return MemoryLimit.Map(
            trees, preparation.Threads,
            tree => ChoiceTreeBuilder.Build(
                Scenario, tree.Vehicle, Times, Destinations[tree.Index], tree.Index,
                new TreeDetail(bandSoc, _sample, preparation.CountsOnly), atOnce),
            tree => Destinations[tree.Index].Journeys.Length + Destinations[tree.Index].Waypoints.All.Count, tree => tree.Bytes,
            (CohortTable.Work, MemoryLimit.FewerChoices), preparation.Days);
    }

    /// <summary>
    /// Six logit units leave one driver in 400. Prices could make a second stop pay, so with them none is dropped.
    /// </summary>
    private static bool SpareStopsAreRare(Scenario scenario)
    {
        // Two stops at the most attractive sites could take the place of one at the least.
        double[] attractionMin = [.. scenario.Sites.Select(site => site.AttractionMin).DefaultIfEmpty()];
        double gainMin = (2 * attractionMin.Max()) - attractionMin.Min();
        double spareStopMin = scenario.Drivers.ExtraStopMin + (scenario.Charging.Minutes ?? 10) - gainMin;
        return scenario.Prices.Count == 0 && scenario.Drivers.SensitivityPerMin * spareStopMin >= 6;
    }
}
