using System.Globalization;
using Layby.Numerics;
using Layby.Scenarios;

namespace Layby.Roads;

/// <summary>Cars that stand on the carriageway outside one site, by time step.</summary>
/// <param name="Site">The site.</param>
/// <param name="Cars">Their mean number.</param>
/// <param name="Chance">The chance that there are any.</param>
internal sealed record Spill(int Site, double[] Cars, double[] Chance);

/// <summary>A day's traffic of all vehicles on the road, and the travel times that it causes.</summary>
internal sealed class Traffic
{
    // Spill may slow a road badly, but must leave it able to clear, or the day would not repeat.
    private const double LeastSpareCapacity = 0.05;

    private readonly double[] _tripsPerDay;

    public Traffic(RoadGraph graph, Road road, Journey[] journeys, DepartureProfile profile, double evShare)
    {
        (Graph, Journeys, Profile, JamPerLaneKm) = (graph, journeys, profile, road.JamPerLaneKm);
        LaneCapacityPerMin = 60 / ((evShare * road.EvHeadwayS) + ((1 - evShare) * road.FuelHeadwayS));
        _tripsPerDay = new double[graph.Segments.Length];
        foreach (Journey journey in journeys)
        {
            Array.ForEach(journey.Routes[0].Segments, segment => _tripsPerDay[segment] += journey.Trips);
        }

        Fault[] faults = [.. Used().Where(segment => Load(segment) > 1).DistinctBy(s => graph.Segments[s].Link).Select(CannotClear)];
        if (faults.Length > 0)
        {
            throw new InputException(faults);
        }

        Times = TimesWith(new Obstruction?[graph.Segments.Length], out int? growing);
        if (growing is int stuck)
        {
            IEnumerable<int[]> held = journeys.Select(journey => journey.Routes[0].Segments).Where(route => route.Contains(stuck));
            throw new InputException(CannotClear(held.SelectMany(route => route).MaxBy(Load)));
        }
    }

    public RoadGraph Graph { get; }

    public Journey[] Journeys { get; }

    public DepartureProfile Profile { get; }

    public double LaneCapacityPerMin { get; }

    public double JamPerLaneKm { get; }

    /// <summary>Travel times with nothing spilled.</summary>
    public TravelTimes Times { get; }

    public double CapacityPerMin(int segment) => Graph.Segments[segment].Link.Lanes * LaneCapacityPerMin;

    /// <summary>Travel times when spilled cars block a lane at their site, and fill the road before it.</summary>
    public TravelTimes TimesWith(IReadOnlyList<Spill> spills)
    {
        var obstructions = new Obstruction?[Graph.Segments.Length];
        foreach (Spill spill in spills)
        {
            int[] passing = [.. Used().Where(segment => Graph.Segments[segment].Sites.Contains(spill.Site))];
            foreach (int segment in passing)
            {
                // A site that serves several carriageways spills onto each in proportion to its traffic.
                double share = _tripsPerDay[segment] / passing.Sum(other => _tripsPerDay[other]);
                Segment at = Graph.Segments[segment];
                (obstructions[segment] ??= new Obstruction()).BlockLane(
                    spill.Chance, share, at.Link.Lanes, mostDailyLoss: 1 - LeastSpareCapacity - Load(segment));
                int[] before = [.. Graph.Into[at.From].Where(s => Graph.Segments[s].Link.From != at.Link.To)];
                Array.ForEach(before, s => (obstructions[s] ??= new Obstruction()).TakeRoom(spill.Cars, share / before.Length));
            }
        }

        return TimesWith(obstructions, out _);
    }

    private TravelTimes TimesWith(Obstruction?[] obstructions, out int? growing)
    {
        growing = null;
        return Used().All(segment => NeverQueues(segment, obstructions[segment]))
            ? new TravelTimes(Graph)
            : new RoadSimulation(this, obstructions).Run(out growing);
    }

    private bool NeverQueues(int segment, Obstruction? obstruction)
    {
        double peakPerMin = _tripsPerDay[segment] * Profile.PeakSharePerMin;
        return obstruction is null
            ? peakPerMin <= CapacityPerMin(segment)
            : peakPerMin <= CapacityPerMin(segment) * (1 - obstruction.CapacityLost.Max())
                && obstruction.Cars.Max() <= SegmentQueue.Storage(this, segment) * (1 - (peakPerMin / CapacityPerMin(segment)));
    }

    private IEnumerable<int> Used() => Enumerable.Range(0, _tripsPerDay.Length).Where(segment => _tripsPerDay[segment] > 0);

    private double Load(int segment) => _tripsPerDay[segment] / (CapacityPerMin(segment) * Day.Minutes);

    private Fault CannotClear(int index)
    {
        Segment segment = Graph.Segments[index];
        string cause = string.Create(
            CultureInfo.InvariantCulture,
            $"The road {Graph.Describe(segment)} cannot clear its demand within the day: {_tripsPerDay[index]:N0} vehicles, " +
            $"where {segment.Link.Lanes} lane(s) carry at most {CapacityPerMin(index) * Day.Minutes:N0}.");
        if (Load(index) <= 1)
        {
            cause += " They would fit, but queues block the interchanges on the way, and so grow from day to day.";
        }

        return new Fault(segment.Link.Key, cause, "Check its lanes, and demand.per and demand.scale.");
    }
}
