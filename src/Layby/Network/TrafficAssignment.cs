using System.Globalization;
using Layby.Numerics;

namespace Layby.Network;

/// <summary>Cars that queue on the carriageway outside one site, by time step.</summary>
/// <param name="Site">The site.</param>
/// <param name="Cars">Their mean number.</param>
/// <param name="Chance">The chance that there are any.</param>
internal sealed record Spill(int Site, double[] Cars, double[] Chance);

/// <summary>A day's traffic of all vehicles on the road, and the travel times that it causes.</summary>
internal sealed class TrafficAssignment
{
    // Spill may slow a road badly, but must leave it able to clear, or the day would not repeat.
    private const double MinSpareCapacity = 0.05;

    // Route choice is averaged until this share of trips would still change route, or for this many rounds.
    private const double ConvergedShare = 0.01;
    private const int MaxRounds = 30;

    // Times in gridlock cannot guide route choice, so it stops after this many consecutive rounds in which the road did not
    // clear.
    private const int MaxGridlockRounds = 8;

    private readonly double[] _tripsPerDay;
    private readonly double[] _peakPerMin;

    public TrafficAssignment(RoadGraph graph, Scenario scenario, Journey[] journeys)
    {
        (Road road, double trips) = (scenario.Road, journeys.Sum(journey => journey.Trips));
        double evShare =
            scenario.OtherGroups.Count > 0 && trips > 0 ? Journey.EvTrips(journeys) / trips : scenario.Demand.EvShare;
        (Graph, Journeys, JamPerLaneKm) = (graph, journeys, road.JamPerLaneKm);
        LaneCapacityPerMin = 60 / ((evShare * road.EvHeadwayS) + ((1 - evShare) * road.FuelHeadwayS));
        (_tripsPerDay, _peakPerMin) = (new double[graph.Segments.Length], new double[graph.Segments.Length]);
        RouteChoiceShares shares = new(journeys, scenario.Drivers.SensitivityPerMin, new TravelTimes(graph));
        Flows = shares.Flows;
        var noObstructions = new SpillObstruction?[graph.Segments.Length];
        LoadFlows(Flows);
        bool mayQueue = !Used().All(segment => NeverQueues(segment, null));
        if (mayQueue)
        {
            // Overload on segments that every route of a pair uses is refused before the road model runs.
            LoadFlows(journeys.Select(j => new RouteFlow(
                j with { Routes = [j.Routes[0]] },
                [.. j.Routes[0].Segments.Where(s => j.Routes.Skip(1).All(route => route.Segments.Contains(s)))], [1])));
            RefuseOverload();
            LoadFlows(Flows);
        }

        for (int round = 1, gridlockRounds = 0;
            mayQueue && shares.AnyChoice && round <= MaxRounds && gridlockRounds < MaxGridlockRounds;
            round++)
        {
            double moving = shares.MoveToward(TimesWith(noObstructions, maxDays: 2, out int? uncleared), 1.0 / (round + 1));
            LoadFlows(Flows);
            (round, gridlockRounds) = (moving < ConvergedShare ? MaxRounds : round, uncleared is null ? 0 : gridlockRounds + 1);
        }

        RefuseOverload();
        Times = TimesWith(noObstructions, LinkTransmissionModel.MaxDays, out int? growing);
        if (growing is int gridlocked)
        {
            IEnumerable<int[]> held = Flows.Select(flow => flow.Segments).Where(route => route.Contains(gridlocked));
            throw new InputException(OverloadError(held.SelectMany(route => route).MaxBy(Utilisation)));
        }
    }

    public RoadGraph Graph { get; }

    /// <summary>From where they join the road to where they leave it.</summary>
    public Journey[] Journeys { get; }

    /// <summary>The same with what they drive beyond the road, which matters to an EV's charge.</summary>
    public Journey[] WholeJourneys => field ??= Graph.Beyond?.Whole(Journeys, Graph) ?? Journeys;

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
                    spill.Chance, share, at.Link.Lanes, maxDailyLoss: 1 - MinSpareCapacity - Utilisation(segment));
                int[] before = [.. Graph.Into[at.From].Where(s => Graph.Segments[s].Link.From != at.Link.To)];
                foreach (int upstream in before)
                {
                    (obstructions[upstream] ??= new SpillObstruction()).TakeStorage(spill.Cars, share / before.Length);
                }
            }
        }

        return TimesWith(obstructions, LinkTransmissionModel.MaxDays, out _);
    }

    private TravelTimes TimesWith(SpillObstruction?[] obstructions, int maxDays, out int? growing)
    {
        growing = null;
        return Used().All(segment => NeverQueues(segment, obstructions[segment]))
            ? new TravelTimes(Graph)
            : new LinkTransmissionModel(this, obstructions).Run(maxDays, out growing);
    }

    private void LoadFlows(IEnumerable<RouteFlow> flows)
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
            [.. Used().Where(segment => Utilisation(segment) > 1).DistinctBy(s => Graph.Segments[s].Link).Select(OverloadError)];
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

    private double Utilisation(int segment) => _tripsPerDay[segment] / (CapacityPerMin(segment) * Day.Minutes);

    private Fault OverloadError(int index)
    {
        Segment segment = Graph.Segments[index];
        string cause = string.Create(
            CultureInfo.InvariantCulture,
            $"The road {Graph.Describe(segment)} cannot clear its demand within the day: {_tripsPerDay[index]:N0} vehicles, " +
            $"where {segment.Link.Lanes} lane(s) carry at most {CapacityPerMin(index) * Day.Minutes:N0}.");
        if (Utilisation(index) <= 1)
        {
            cause += " They would fit, but queues block the interchanges on the way, and so grow from day to day.";
        }

        return new Fault(segment.Link.Key, cause, "Check its lanes, and demand.per and demand.scale.");
    }
}
