using System.Globalization;
using Layby.Numerics;

namespace Layby.Network;

/// <summary>Cars that stand on the carriageway outside one site, by time step.</summary>
/// <param name="Site">The site.</param>
/// <param name="Cars">Their mean number.</param>
/// <param name="Chance">The chance that there are any.</param>
internal sealed record Spill(int Site, double[] Cars, double[] Chance);

/// <summary>A day's traffic of all vehicles on the road, and the travel times that it causes.</summary>
internal sealed class TrafficAssignment
{
    // Spill may slow a road badly, but must leave it able to clear, or the day would not repeat.
    private const double LeastSpareCapacity = 0.05;

    // Route choice is averaged until this share of trips would still change route, or for this many rounds.
    private const double Settled = 0.01;
    private const int MostRounds = 30;

    // Times in gridlock tell drivers nothing, so it is given up after this many rounds on end in which the road did not clear.
    private const int MostStuckRounds = 8;

    private readonly double[] _tripsPerDay;
    private readonly double[] _peakPerMin;

    public TrafficAssignment(RoadGraph graph, Scenario scenario, Journey[] journeys)
    {
        (Road road, double evShare) = (scenario.Road, scenario.Demand.EvShare);
        (Graph, Journeys, JamPerLaneKm) = (graph, journeys, road.JamPerLaneKm);
        LaneCapacityPerMin = 60 / ((evShare * road.EvHeadwayS) + ((1 - evShare) * road.FuelHeadwayS));
        (_tripsPerDay, _peakPerMin) = (new double[graph.Segments.Length], new double[graph.Segments.Length]);
        RouteChoiceShares shares = new(journeys, scenario.Drivers.SensitivityPerMin, new TravelTimes(graph));
        Flows = shares.Flows;

        // Traffic with no way round is refused before any is simulated.
        Count(journeys.Select(j => new RouteFlow(
            j with { Routes = [j.Routes[0]] },
            [.. j.Routes[0].Segments.Where(s => j.Routes.Skip(1).All(route => route.Segments.Contains(s)))], [1])));
        RefuseOverload();
        var clear = new SpillObstruction?[graph.Segments.Length];
        Count(Flows);
        for (int round = 1, stuckRounds = 0; shares.AnyChoice && round <= MostRounds && stuckRounds < MostStuckRounds; round++)
        {
            double moving = shares.MoveToward(TimesWith(clear, mostDays: 2, out int? uncleared), 1.0 / (round + 1));
            Count(Flows);
            (round, stuckRounds) = (moving < Settled ? MostRounds : round, uncleared is null ? 0 : stuckRounds + 1);
        }

        RefuseOverload();
        Times = TimesWith(clear, LinkTransmissionModel.MaxDays, out int? growing);
        if (growing is int stuck)
        {
            IEnumerable<int[]> held = Flows.Select(flow => flow.Segments).Where(route => route.Contains(stuck));
            throw new InputException(CannotClear(held.SelectMany(route => route).MaxBy(Load)));
        }
    }

    public RoadGraph Graph { get; }

    public Journey[] Journeys { get; }

    /// <summary>All vehicles, as they would drive if none stopped to charge.</summary>
    public RouteFlow[] Flows { get; }

    public double LaneCapacityPerMin { get; }

    public double JamPerLaneKm { get; }

    /// <summary>Travel times with nothing spilled.</summary>
    public TravelTimes Times { get; }

    public double CapacityPerMin(int segment) => Graph.Segments[segment].Link.Lanes * LaneCapacityPerMin;

    /// <summary>Travel times when spilled cars block a lane at their site, and fill the road before it.</summary>
    public TravelTimes TimesWith(IReadOnlyList<Spill> spills)
    {
        var obstructions = new SpillObstruction?[Graph.Segments.Length];
        foreach (Spill spill in spills)
        {
            int[] passing = [.. Used().Where(segment => Graph.Segments[segment].Sites.Contains(spill.Site))];
            foreach (int segment in passing)
            {
                // A site that serves several carriageways spills onto each in proportion to its traffic.
                double share = _tripsPerDay[segment] / passing.Sum(other => _tripsPerDay[other]);
                Segment at = Graph.Segments[segment];
                (obstructions[segment] ??= new SpillObstruction()).BlockLane(
                    spill.Chance, share, at.Link.Lanes, mostDailyLoss: 1 - LeastSpareCapacity - Load(segment));
                int[] before = [.. Graph.Into[at.From].Where(s => Graph.Segments[s].Link.From != at.Link.To)];
                Array.ForEach(before, s => (obstructions[s] ??= new SpillObstruction()).TakeRoom(spill.Cars, share / before.Length));
            }
        }

        return TimesWith(obstructions, LinkTransmissionModel.MaxDays, out _);
    }

    private TravelTimes TimesWith(SpillObstruction?[] obstructions, int mostDays, out int? growing)
    {
        growing = null;
        return Used().All(segment => NeverQueues(segment, obstructions[segment]))
            ? new TravelTimes(Graph)
            : new LinkTransmissionModel(this, obstructions).Run(mostDays, out growing);
    }

    private void Count(IEnumerable<RouteFlow> flows)
    {
        Array.Clear(_tripsPerDay);
        Array.Clear(_peakPerMin);
        foreach (RouteFlow flow in flows)
        {
            (double trips, double peak) =
                (flow.Trips, flow.Journey.Trips * flow.Journey.Profile.PeakSharePerMin * flow.HourlyShare.Max());
            foreach (int segment in flow.Segments)
            {
                (_tripsPerDay[segment], _peakPerMin[segment]) = (_tripsPerDay[segment] + trips, _peakPerMin[segment] + peak);
            }
        }
    }

    private void RefuseOverload()
    {
        Fault[] faults =
            [.. Used().Where(segment => Load(segment) > 1).DistinctBy(s => Graph.Segments[s].Link).Select(CannotClear)];
        if (faults.Length > 0)
        {
            throw new InputException(faults);
        }
    }

    private bool NeverQueues(int segment, SpillObstruction? obstruction)
    {
        double peakPerMin = _peakPerMin[segment];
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
