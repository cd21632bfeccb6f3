using Layby.Numerics;
using Layby.Scenarios;

namespace Layby.Roads;

/// <summary>
/// Runs traffic through the road a minute at a time until the day repeats. This is the link transmission model
/// (Newell's kinematic waves with a triangular diagram): free speed up to capacity, queues that back up beyond it.
/// </summary>
internal sealed class RoadSimulation
{
    public const int MostDays = 12;

    private readonly Traffic _traffic;
    private readonly Obstruction?[] _obstructions;
    private readonly SegmentQueue[] _segments;
    private readonly SegmentQueue[] _ramps;
    private readonly SegmentQueue[] _used;
    private readonly (double Storage, int WaveMin)[] _room;
    private readonly List<(SegmentQueue Ramp, int Stream, RouteFlow Flow)> _departures = [];

    public RoadSimulation(Traffic traffic, Obstruction?[] obstructions)
    {
        (_traffic, _obstructions) = (traffic, obstructions);
        int[] all = [.. Enumerable.Range(0, traffic.Graph.Segments.Length)];
        _segments =
            [
                .. all.Select(
                    s => new SegmentQueue(SegmentQueue.WholeMin(traffic.Graph.Segments[s].FreeMin), traffic.CapacityPerMin(s))),
            ];
        _ramps = [.. all.Select(s => new SegmentQueue(0, traffic.CapacityPerMin(s)))];
        _room = [.. all.Select(s => (SegmentQueue.Storage(traffic, s), SegmentQueue.WaveMin(traffic, s)))];
        Dictionary<(SegmentQueue, (SegmentQueue?, int)), int> streams = [];
        foreach (RouteFlow flow in traffic.Flows)
        {
            int[] route = flow.Segments;
            (SegmentQueue? Queue, int Stream) onward = (null, 0);
            foreach (SegmentQueue queue in route.Reverse().Select(s => _segments[s]).Append(_ramps[route[0]]))
            {
                if (streams.TryAdd((queue, onward), queue.Onward.Count))
                {
                    queue.Onward.Add(onward);
                }

                onward = (queue, streams[(queue, onward)]);
            }

            _departures.Add((_ramps[route[0]], onward.Stream, flow));
        }

        _used = [.. _segments.Concat(_ramps).Where(queue => queue.Onward.Count > 0)];
    }

    /// <param name="mostDays">How long to wait for the day to repeat.</param>
    /// <param name="growing">If the day does not repeat: a segment where the queue, or that of its ramp, still grows.</param>
    public TravelTimes Run(int mostDays, out int? growing)
    {
        double delayMin = 0;
        double[] content = new double[_used.Length];
        growing = null;
        for (int day = 0; day == 0 || (day < mostDays && growing is not null); day++)
        {
            delayMin = 0;
            for (int minute = 0; minute < Day.Minutes; minute++)
            {
                delayMin += Step((day * Day.Minutes) + minute);
            }

            double[] before = content;
            content = [.. _used.Select(queue => queue.Entered[^1] - queue.Left[^1])];
            bool repeats = content.Zip(before).All(pair => Math.Abs(pair.First - pair.Second) < 0.01 + (1e-4 * pair.First));
            SegmentQueue worst = _used[Enumerable.Range(0, _used.Length).MaxBy(i => content[i] - before[i])];
            growing = repeats ? null : Math.Max(Array.IndexOf(_segments, worst), Array.IndexOf(_ramps, worst));
        }

        return new TravelTimes(_traffic.Graph, [.. _segments.Select(Delays)], [.. _ramps.Select(Delays)], delayMin / 60);
    }

    private static Delay? Delays(SegmentQueue queue)
    {
        if (queue.Onward.Count == 0 || queue.DelaysMin() is not double[] delays)
        {
            return null;
        }

        int start = queue.Left.Count - 1 - Day.Minutes;
        double carMin = delays.Index().Sum(d => d.Item * (queue.Entered[start + d.Index + 1] - queue.Entered[start + d.Index]));
        return new Delay(delays, carMin / (queue.Entered[^1] - queue.Entered[start]));
    }

    /// <summary>Returns the cars held up in this minute.</summary>
    private double Step(int minute)
    {
        (DepartureProfile? profile, double share, int ofDay) = (null, 0, minute % Day.Minutes);
        foreach ((SegmentQueue ramp, int stream, RouteFlow flow) in _departures)
        {
            (profile, share) = flow.Journey.Profile == profile
                ? (profile, share)
                : (flow.Journey.Profile, flow.Journey.Profile.Share(ofDay, ofDay + 1));
            ramp.Enter(stream, flow.Journey.Trips * share * flow.HourlyShare[ofDay / 60]);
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
            queue.Admitted = queue.Wanted > 0 ? Math.Min(1, Room(segment, minute) / queue.Wanted) : 1;
            queue.Wanted = 0;
        }

        Array.ForEach(_used, queue => queue.Send());
        double held = 0;
        foreach (SegmentQueue queue in _used)
        {
            if (queue.FreeMin > 0)
            {
                queue.CloseEntries(minute);
            }

            held += queue.Held;
        }

        return held;
    }

    private double Room(int segment, int minute)
    {
        SegmentQueue queue = _segments[segment];
        (double storage, int waveMin) = _room[segment];
        double capacity = _traffic.CapacityPerMin(segment);
        if (_obstructions[segment] is Obstruction obstruction)
        {
            capacity *= 1 - obstruction.CapacityLost[minute % Day.Minutes];

            // Spilled cars stand in one lane; any more of them queue further back.
            storage -= Math.Min(
                obstruction.Cars[minute % Day.Minutes], storage / Math.Max(2, _traffic.Graph.Segments[segment].Link.Lanes));
        }

        double taken = queue.Entered[minute] - queue.Left[Math.Max(0, minute + 1 - waveMin)];
        return Math.Clamp(storage - taken, 0, capacity);
    }
}
