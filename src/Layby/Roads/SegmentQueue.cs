using Layby.Numerics;

namespace Layby.Roads;

/// <summary>
/// The traffic on one segment or ramp, first in first out, in one-minute batches. A batch keeps its streams apart
/// (a stream is the cars with the same way still to go), so that each car turns off where it should.
/// </summary>
internal sealed class SegmentQueue(int freeMin, double capacityPerMin)
{
    private readonly Queue<Batch> _batches = new();
    private readonly Stack<double[]> _spare = new();
    private double[] _entering = [];

    /// <summary>Where each stream goes next: a queue, and a stream within it. No queue means that it leaves the road.</summary>
    public List<(SegmentQueue? Queue, int Stream)> Onward { get; } = [];

    public int FreeMin => freeMin;

    /// <summary>Cars that have entered, and left, by the start of each minute.</summary>
    public List<double> Entered { get; } = [0];

    public List<double> Left { get; } = [0];

    /// <summary>Cars that want to enter in this minute.</summary>
    public double Wanted { get; set; }

    /// <summary>The share of those for which there is room.</summary>
    public double Admitted { get; set; } = 1;

    /// <summary>Cars that would have left by now, but for a queue.</summary>
    public double Held => Math.Max(0, Entered[Math.Max(0, Left.Count - 1 - freeMin)] - Left[^1]);

    private double Ready { get; set; }

    /// <summary>Room for cars at a standstill; never so little that one-minute steps alone would choke a short segment.</summary>
    public static double Storage(Traffic traffic, int segment)
    {
        Segment road = traffic.Graph.Segments[segment];
        return Math.Max(
            road.Km * road.Link.Lanes * traffic.JamPerLaneKm,
            traffic.CapacityPerMin(segment) * (WholeMin(road.FreeMin) + WaveMin(traffic, segment)));
    }

    public static int WholeMin(double minutes) => Math.Max(1, (int)Math.Round(minutes));

    /// <summary>How long room made at the end of a segment takes to reach its start.</summary>
    public static int WaveMin(Traffic traffic, int segment)
    {
        Segment road = traffic.Graph.Segments[segment];
        return WholeMin((road.Km * traffic.JamPerLaneKm / traffic.LaneCapacityPerMin) - road.FreeMin);
    }

    public void Enter(int stream, double cars)
    {
        if (_entering.Length == 0)
        {
            _entering = _spare.Count > 0 ? _spare.Pop() : new double[Onward.Count];
        }

        _entering[stream] += cars;
    }

    public void CloseEntries(int minute)
    {
        double cars = _entering.Sum();
        Entered.Add(Entered[^1] + cars);
        if (cars > 0)
        {
            _batches.Enqueue(new Batch(minute, _entering, cars));
            _entering = [];
        }
    }

    /// <summary>Tells the queues ahead how many cars want to enter them.</summary>
    public void Offer(int minute)
    {
        Ready = 0;
        foreach (Batch batch in _batches)
        {
            if (batch.Minute + freeMin > minute || Ready >= capacityPerMin)
            {
                break;
            }

            double cars = Math.Min(batch.Remaining, capacityPerMin - Ready);
            Ready += cars;
            for (int stream = 0; stream < batch.Streams.Length; stream++)
            {
                Onward[stream].Queue?.Wanted += batch.Streams[stream] * cars / batch.Cars;
            }
        }
    }

    /// <summary>Moves cars on. One blocked turn holds back those behind it, whichever way they are going.</summary>
    public void Send()
    {
        double share = 1;
        if (_batches.TryPeek(out Batch? first))
        {
            for (int stream = 0; stream < Onward.Count; stream++)
            {
                share = first.Streams[stream] > 0 ? Math.Min(share, Onward[stream].Queue?.Admitted ?? 1) : share;
            }
        }

        double toSend = Ready * share, sent = 0;
        while (toSend - sent > 1e-12 && _batches.TryPeek(out Batch? batch))
        {
            double cars = batch.Remaining - (toSend - sent) < 1e-9 ? batch.Remaining : toSend - sent;
            for (int stream = 0; stream < batch.Streams.Length; stream++)
            {
                Onward[stream].Queue?.Enter(Onward[stream].Stream, batch.Streams[stream] * cars / batch.Cars);
            }

            sent += cars;
            batch.Remaining -= cars;
            if (batch.Remaining == 0)
            {
                Array.Clear(batch.Streams);
                _spare.Push(_batches.Dequeue().Streams);
            }
        }

        Left.Add(Left[^1] + sent);
    }

    /// <summary>The delay of a car that enters at each minute of the last day; null if there is none.</summary>
    public double[]? DelaysMin()
    {
        int start = Left.Count - 1 - Day.Minutes;
        double perDay = Left[^1] - Left[start];
        double LeftBy(int minute) => Left[start + (minute % Day.Minutes)] + (minute / Day.Minutes * perDay);
        double[] delays = new double[Day.Minutes];
        for (int minute = 0, exit = 0; minute < Day.Minutes && perDay > 0; minute++)
        {
            double place = Entered[start + minute] - 1e-6;
            exit = Math.Max(exit, minute + freeMin);
            while (LeftBy(exit) < place)
            {
                exit++;
            }

            if (exit > minute + freeMin)
            {
                delays[minute] = exit - minute - freeMin - ((LeftBy(exit) - place) / (LeftBy(exit) - LeftBy(exit - 1)));
            }
        }

        return delays.Max() > 1e-4 ? delays : null;
    }

    private sealed record Batch(int Minute, double[] Streams, double Cars)
    {
        public double Remaining { get; set; } = Cars;
    }
}
