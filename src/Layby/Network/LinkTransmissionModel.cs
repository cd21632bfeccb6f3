using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Layby.Domain.Scenarios;
using Layby.Numerics;
using Layby.Validation;

namespace Layby.Network;

/// <summary>
/// Runs traffic through the road a minute at a time until the day repeats. This is the link transmission model
/// (Newell's kinematic waves with a triangular diagram): free speed up to capacity, queues that back up beyond it.
/// </summary>
internal sealed class LinkTransmissionModel
{
    public const int MaxDays = 12;

    private readonly TrafficAssignment _traffic;
    private readonly SpillObstruction?[] _obstructions;
    private readonly SegmentQueue[] _segments;
    private readonly SegmentQueue[] _ramps;
    private readonly SegmentQueue[] _used;
    private readonly (double Storage, int WaveMin)[] _storage;
    private readonly Departures[] _departures;

    public LinkTransmissionModel(TrafficAssignment traffic, SpillObstruction?[] obstructions)
    {
        (_traffic, _obstructions) = (traffic, obstructions);
        int[] all = [.. Enumerable.Range(0, traffic.Graph.Segments.Length)];
        int FreeMin(int segment) => SegmentQueue.WholeMin(traffic.Graph.Segments[segment].FreeMin);
        _segments = [.. all.Select(s => new SegmentQueue(FreeMin(s), traffic.CapacityPerMin(s)))];
        _ramps = [.. all.Select(s => new SegmentQueue(0, traffic.CapacityPerMin(s)))];
        _storage = [.. all.Select(s => (SegmentQueue.Storage(traffic, s), SegmentQueue.WaveMin(traffic, s)))];
        Dictionary<(SegmentQueue, (SegmentQueue?, int)), int> streams = [];
        List<(SegmentQueue Ramp, int Stream, RouteFlow Flow)> departures = [];
        foreach (RouteFlow flow in traffic.Flows)
        {
            int[] route = flow.Segments;
            (SegmentQueue? Queue, int Stream) onward = (null, 0);
            foreach (SegmentQueue queue in route.Reverse().Select(s => _segments[s]).Append(_ramps[route[0]]))
            {
                ref int stream = ref CollectionsMarshal.GetValueRefOrAddDefault(streams, (queue, onward), out bool known);
                stream = known ? stream : queue.AddStream(onward.Queue, onward.Stream);
                onward = (queue, stream);
            }

            departures.Add((_ramps[route[0]], onward.Stream, flow));
        }

        _used = [.. _segments.Concat(_ramps).Where(queue => queue.Streams > 0)];
        _departures =
        [
            .. departures.GroupBy(each => (each.Ramp, each.Flow.Journey.Profile), each => (each.Stream, each.Flow))
                .Select(same => new Departures(same.Key.Ramp, same.Key.Profile, [.. same])),
        ];
    }

    /// <param name="maxDays">How long to wait for the day to repeat.</param>
    /// <param name="growingSegment">If the day does not repeat: a segment whose queue or ramp queue still grows.</param>
    public TravelTimes Run(int maxDays, out int? growingSegment)
    {
        double[] delayed = new double[Day.Minutes], vehicles = new double[_used.Length];
        growingSegment = null;
        for (int day = 0; day == 0 || (day < maxDays && growingSegment is not null); day++)
        {
            // Each queue keeps two running totals for every minute, and a batch of streams for each minute's cars on it.
            MemoryLimit.Require(
                _used.Sum(queue => (32.0 * Day.Minutes) + (8.0 * queue.Streams * (queue.FreeMin + 1))),
                "Modelling the congested road", MemoryLimit.FewerPairs);
            bool copied = RunDay(day, delayed);

            double[] before = vehicles;
            vehicles = [.. _used.Select(queue => queue.Entered[^1] - queue.Left[^1])];
            bool repeats = copied
                || vehicles.Zip(before).All(pair => Math.Abs(pair.First - pair.Second) < 0.01 + (1e-4 * pair.First));
            SegmentQueue worst = _used[Enumerable.Range(0, _used.Length).MaxBy(i => vehicles[i] - before[i])];
            growingSegment = repeats ? null : Math.Max(Array.IndexOf(_segments, worst), Array.IndexOf(_ramps, worst));
            if (Array.Exists(_used, IsGridlocked))
            {
                break;
            }
        }

        return new TravelTimes(_traffic.Graph, [.. _segments.Select(Delays)], [.. _ramps.Select(Delays)], delayed.Sum() / 60);
    }

    /// <summary>A queue that lasted all day, with almost no cars leaving, will never clear.</summary>
    private static bool IsGridlocked(SegmentQueue queue) =>
        queue.Entered[^(Day.Minutes + 1)] - queue.Left[^1] > 1 && queue.Left[^1] - queue.Left[^(Day.Minutes + 1)] < 1
        && queue.FreeMin < Day.Minutes;

    private static QueueDelay? Delays(SegmentQueue queue)
    {
        if (queue.Streams == 0 || queue.DelaysMin() is not double[] delays)
        {
            return null;
        }

        int start = queue.Left.Count - 1 - Day.Minutes;
        double carMin = delays.Index().Sum(d => d.Item * (queue.Entered[start + d.Index + 1] - queue.Entered[start + d.Index]));
        return new QueueDelay(delays, carMin / (queue.Entered[^1] - queue.Entered[start]));
    }

    /// <summary>Records the cars delayed in each minute. Once a day runs as the last did, the rest is copied.</summary>
    /// <returns>Whether that happened.</returns>
    private bool RunDay(int day, double[] delayed)
    {
        for (int minute = 0; minute < Day.Minutes; minute++)
        {
            if (day > 0 && minute >= 120 && minute % 60 == 0 && Array.TrueForAll(_used, queue => queue.RepeatsPreviousDay(60)))
            {
                Array.ForEach(_used, queue => queue.CopyPreviousDay(Day.Minutes - minute));
                return true;
            }

            delayed[minute] = Step((day * Day.Minutes) + minute);
        }

        return false;
    }

    /// <summary>Returns the cars delayed in this minute.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Step(int minute)
    {
        (DepartureProfile? profile, double share, int ofDay) = (null, 0, minute % Day.Minutes);
        foreach (Departures departures in _departures)
        {
            share = departures.Profile == profile ? share : departures.Profile.Share(ofDay, ofDay + 1);
            profile = departures.Profile;
            departures.Enter(ofDay, share);
        }

        foreach (SegmentQueue queue in _used)
        {
            if (queue.FreeMin == 0)
            {
                queue.CloseEntries(minute);
            }

            queue.Offer(minute);
        }

        for (int segment = 0; segment < _segments.Length; segment++)
        {
            SegmentQueue queue = _segments[segment];
            queue.AdmittedShare = queue.Demand > 0 ? Math.Min(1, ReceivingFlow(segment, minute) / queue.Demand) : 1;
            queue.Demand = 0;
        }

        Array.ForEach(_used, queue => queue.Send());
        double delayed = 0;
        foreach (SegmentQueue queue in _used)
        {
            if (queue.FreeMin > 0)
            {
                queue.CloseEntries(minute);
            }

            delayed += queue.Delayed;
        }

        return delayed;
    }

    private double ReceivingFlow(int segment, int minute)
    {
        SegmentQueue queue = _segments[segment];
        (double storage, int waveMin) = _storage[segment];
        double capacity = _traffic.CapacityPerMin(segment);
        if (_obstructions[segment] is SpillObstruction obstruction)
        {
            capacity *= 1 - obstruction.CapacityLost[minute % Day.Minutes];

            // Spilled cars stand in one lane; any more of them queue further back.
            storage -= Math.Min(
                obstruction.Cars[minute % Day.Minutes], storage / Math.Max(2, _traffic.Graph.Segments[segment].Link.Lanes));
        }

        double occupied = queue.Entered[minute] - queue.Left[Math.Max(0, minute + 1 - waveMin)];
        return Math.Clamp(storage - occupied, 0, capacity);
    }

    /// <summary>The flows that join the road by one ramp, with one profile.</summary>
    private sealed class Departures(SegmentQueue ramp, DepartureProfile profile, (int Stream, RouteFlow Flow)[] flows)
    {
        // Each flow's trips a day, at its share of the present hour.
        private readonly double[] _trips = new double[flows.Length];

        public DepartureProfile Profile => profile;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Enter(int minuteOfDay, double share)
        {
            for (int i = 0; minuteOfDay % 60 == 0 && i < flows.Length; i++)
            {
                _trips[i] = flows[i].Flow.Journey.Trips * flows[i].Flow.HourlyShare[minuteOfDay / 60];
            }

            double[] entering = ramp.Entering;
            for (int i = 0; i < flows.Length; i++)
            {
                entering[flows[i].Stream] += _trips[i] * share;
            }
        }
    }
}
