using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Layby.Numerics;

namespace Layby.Network;

/// <summary>
/// The traffic on one segment or ramp, first in first out, in one-minute batches. A batch keeps its streams apart
/// (a stream is the cars with the same remaining route), so that each car turns off where it should.
/// </summary>
internal sealed class SegmentQueue(int freeMin, double capacityPerMin)
{
    // Behind a queue of so many minutes, cars are batched by the hour. That bounds the memory that gridlock takes.
    private const int MaxQueuedBatches = 240;

    // In gridlock the delay is unbounded. Any route is better than one with this much.
    private const double MaxDelayMin = 1000.0 * Day.Minutes;

    // The second holds the last of the first: those with cars that are not yet ready to leave.
    private readonly Queue<Batch> _batches = new(), _unoffered = new();
    private readonly Stack<Batch> _pool = new();
    private readonly List<Turn> _turns = [];
    private Batch? _entering, _last;

    public int Streams { get; private set; }

    /// <summary>Room for the cars that enter in this minute, by stream.</summary>
    public double[] Entering => (_entering ??= _pool.Count > 0 ? _pool.Pop() : new Batch(Streams, _turns.Count)).Streams;

    public int FreeMin => freeMin;

    /// <summary>Cars that have entered, and left, by the start of each minute.</summary>
    public List<double> Entered { get; } = [0];

    public List<double> Left { get; } = [0];

    /// <summary>Cars that try to enter in this minute.</summary>
    public double Demand { get; set; }

    /// <summary>The share of those for which there is room.</summary>
    public double AdmittedShare { get; set; } = 1;

    /// <summary>Cars that would have left by now if there were no queue.</summary>
    public double Delayed => Math.Max(0, Entered[Math.Max(0, Left.Count - 1 - freeMin)] - Left[^1]);

    /// <summary>The cars at the front that could leave in this minute.</summary>
    private double Ready { get; set; }

    /// <summary>Room for cars at a standstill; never so little that one-minute steps alone would limit a short segment.</summary>
    public static double Storage(TrafficAssignment traffic, int segment)
    {
        Segment road = traffic.Graph.Segments[segment];
        return Math.Max(
            road.Km * road.Link.Lanes * traffic.JamPerLaneKm,
            traffic.CapacityPerMin(segment) * (WholeMin(road.FreeMin) + WaveMin(traffic, segment)));
    }

    public static int WholeMin(double minutes) => Math.Max(1, (int)Math.Round(minutes));

    /// <summary>How long room made at the end of a segment takes to reach its start.</summary>
    public static int WaveMin(TrafficAssignment traffic, int segment)
    {
        Segment road = traffic.Graph.Segments[segment];
        return WholeMin((road.Km * traffic.JamPerLaneKm / traffic.LaneCapacityPerMin) - road.FreeMin);
    }

    /// <summary>Adds a stream, and returns its number.</summary>
    /// <param name="next">The queue that it goes on to; null if it leaves the road.</param>
    /// <param name="nextStream">Its stream there.</param>
    public int AddStream(SegmentQueue? next, int nextStream)
    {
        Turn? turn = _turns.Find(known => known.Next == next);
        if (turn is null)
        {
            _turns.Add(turn = new Turn(next, []));
        }

        turn.Streams.Add((Streams, nextStream));
        return Streams++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CloseEntries(int minute)
    {
        double cars = 0;
        for (int turn = 0; _entering is { Streams: var streams } && turn < _turns.Count; turn++)
        {
            double turning = 0;
            foreach ((int stream, _) in CollectionsMarshal.AsSpan(_turns[turn].Streams))
            {
                turning += streams[stream];
            }

            cars += _entering.Turning[turn] = turning;
        }

        Entered.Add(Entered[^1] + cars);
        bool isVeryLong = _batches.Count > freeMin + MaxQueuedBatches;
        if (cars > 0 && isVeryLong && minute < _last!.Minute + 60 && _last.Unoffered == _last.Cars)
        {
            _last.Merge(_entering!, cars);
        }
        else if (cars > 0)
        {
            (_entering!.Minute, _entering.Cars, _entering.Remaining, _entering.Unoffered) = (minute, cars, cars, cars);
            _batches.Enqueue(_entering);
            _unoffered.Enqueue(_entering);
            (_last, _entering) = (_entering, null);
        }
    }

    /// <summary>Tells the queues ahead how many cars try to enter them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Offer(int minute)
    {
        while (_unoffered.TryPeek(out Batch? batch) && batch.Minute + freeMin <= minute && Ready < capacityPerMin)
        {
            double cars = Math.Min(batch.Unoffered, capacityPerMin - Ready);
            AddReady(batch, cars);
            if ((batch.Unoffered -= cars) > 0)
            {
                break;
            }

            _unoffered.Dequeue();
        }

        foreach (Turn turn in _turns)
        {
            turn.Next?.Demand += turn.Ready;
        }
    }

    /// <summary>Moves cars on. One blocked turn holds back those behind it, whichever way they are going.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Send()
    {
        double share = 1;
        if (_batches.TryPeek(out Batch? first))
        {
            for (int turn = 0; turn < _turns.Count; turn++)
            {
                share = first.Turning[turn] > 0 ? Math.Min(share, _turns[turn].Next?.AdmittedShare ?? 1) : share;
            }
        }

        double toSend = Ready * share, sent = 0;
        while (toSend - sent > 1e-12 && _batches.TryPeek(out Batch? batch))
        {
            double cars = batch.Remaining - (toSend - sent) < 1e-9 ? batch.Remaining : toSend - sent;
            foreach (Turn turn in _turns)
            {
                turn.Send(batch.Streams, cars / batch.Cars);
            }

            sent += cars;
            batch.Remaining -= cars;
            AddReady(batch, -cars);
            if (batch.Remaining == 0)
            {
                _ = _unoffered.Count == _batches.Count ? _unoffered.Dequeue() : null;
                Array.Clear(batch.Streams);
                _pool.Push(_batches.Dequeue());
            }
        }

        Left.Add(Left[^1] + sent);
        if (_unoffered.Count == _batches.Count && Ready < 1e-9)
        {
            // What is left is rounding.
            _batches.TryPeek(out first);
            first?.Unoffered = first.Remaining;
            _turns.ForEach(static turn => turn.Ready = 0);
            Ready = 0;
        }
    }

    /// <summary>Whether it has held as many cars as a day earlier, through the last minutes and the time to drive it.</summary>
    public bool RepeatsPreviousDay(int minutes)
    {
        int now = Left.Count - 1, first = now - minutes - freeMin;
        double Cars(int minute) => Entered[minute] - Left[minute];
        return first >= Day.Minutes
            && Enumerable.Range(first, now - first + 1).All(at => Math.Abs(Cars(at) - Cars(at - Day.Minutes)) < 1e-7);
    }

    /// <summary>Extends the totals by repeating the previous day. The queue cannot be run any further after that.</summary>
    public void CopyPreviousDay(int minutes)
    {
        double perDay = Left[^1] - Left[^(Day.Minutes + 1)];
        for (int i = 0; i < minutes; i++)
        {
            Entered.Add(Entered[^Day.Minutes] + perDay);
            Left.Add(Left[^Day.Minutes] + perDay);
        }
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
            double cumulativeCars = Entered[start + minute] - 1e-6;
            double wholeDays = Math.Floor((cumulativeCars - Left[start]) / perDay);
            if (wholeDays * Day.Minutes > MaxDelayMin)
            {
                delays.AsSpan(minute).Fill(MaxDelayMin);
                break;
            }

            // Whole days are skipped, and the rest is found by bisection.
            int early = Math.Max(exit, minute + freeMin);
            int late = LeftBy(early) < cumulativeCars ? Math.Max(early, ((int)wholeDays + 2) * Day.Minutes) : early;
            for (exit = early; exit < late;)
            {
                int middle = (exit + late) / 2;
                (exit, late) = LeftBy(middle) < cumulativeCars ? (middle + 1, late) : (exit, middle);
            }

            if (exit > minute + freeMin)
            {
                double leaving = LeftBy(exit) - LeftBy(exit - 1);
                delays[minute] = exit - minute - freeMin - (leaving > 0 ? (LeftBy(exit) - cumulativeCars) / leaving : 0);
            }
        }

        return delays.Max() > 1e-4 ? delays : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddReady(Batch batch, double cars)
    {
        Ready = Math.Max(0, Ready + cars);
        for (int i = 0; i < _turns.Count; i++)
        {
            _turns[i].Ready = Math.Max(0, _turns[i].Ready + (batch.Turning[i] * (cars / batch.Cars)));
        }
    }

    /// <summary>The streams that go on to one queue, or leave the road, by their numbers here and there.</summary>
    private sealed record Turn(SegmentQueue? Next, List<(int Here, int There)> Streams)
    {
        public double Ready { get; set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Send(double[] cars, double share)
        {
            if (Next?.Entering is { } entering)
            {
                foreach ((int here, int there) in CollectionsMarshal.AsSpan(Streams))
                {
                    entering[there] += cars[here] * share;
                }
            }
        }
    }

    private sealed class Batch(int streams, int turns)
    {
        public double[] Streams { get; } = new double[streams];

        /// <summary>The same cars, by turn.</summary>
        public double[] Turning { get; } = new double[turns];

        public int Minute { get; set; }

        public double Cars { get; set; }

        public double Remaining { get; set; }

        public double Unoffered { get; set; }

        /// <summary>Takes over the cars of another, and leaves it empty.</summary>
        public void Merge(Batch other, double cars)
        {
            TensorPrimitives.Add(Streams, other.Streams, Streams);
            TensorPrimitives.Add(Turning, other.Turning, Turning);
            Array.Clear(other.Streams);
            Cars = Remaining = Unoffered = Cars + cars;
        }
    }
}
