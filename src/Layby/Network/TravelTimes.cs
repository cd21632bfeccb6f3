using Layby.Numerics;

namespace Layby.Network;

/// <summary>Time lost in a queue, for a car that joins it at any time of day.</summary>
internal sealed class QueueDelay
{
    private readonly double[] _byEntry;
    private readonly double[] _byExit = new double[Day.Minutes];

    public QueueDelay(double[] byEntryMinute, double meanMin)
    {
        (_byEntry, MeanMin) = (byEntryMinute, meanMin);
        double Exit(int entry) => entry + _byEntry[Day.Wrap(entry, Day.Minutes)];
        for (int exit = 0, entry = -(int)_byEntry.Max() - 2; exit < Day.Minutes; exit++)
        {
            while (Exit(entry + 1) <= exit)
            {
                entry++;
            }

            _byExit[exit] = exit - entry - ((exit - Exit(entry)) / (Exit(entry + 1) - Exit(entry)));
        }
    }

    /// <summary>The mean over the day's traffic.</summary>
    public double MeanMin { get; }

    public double JoiningAt(double minute) => Day.Interpolate(_byEntry, minute);

    public double LeavingAt(double minute) => Day.Interpolate(_byExit, minute);
}

/// <summary>How long each segment, and the ramp onto it, takes through the day. Times are minutes from midnight.</summary>
internal sealed class TravelTimes(RoadGraph graph, QueueDelay?[] segments, QueueDelay?[] ramps, double delayHours)
{
    public TravelTimes(RoadGraph graph)
        : this(graph, new QueueDelay?[graph.Segments.Length], new QueueDelay?[graph.Segments.Length], 0)
    {
    }

    public RoadGraph Graph => graph;

    /// <summary>By segment, the mean over the day's traffic.</summary>
    public double[] SegmentMin { get; } =
        [.. graph.Segments.Select((segment, i) => segment.FreeMin + (segments[i]?.MeanMin ?? 0))];

    /// <summary>Vehicle-hours lost in a day.</summary>
    public double DelayHours => delayHours;

    public bool IsFree(ReadOnlySpan<int> path)
    {
        foreach (int segment in path)
        {
            if (segments[segment] is not null)
            {
                return false;
            }
        }

        return true;
    }

    public double MeanMin(ReadOnlySpan<int> path) => RoadGraph.Sum(SegmentMin, path);

    public double Exit(int segment, double entry) =>
        entry + graph.Segments[segment].FreeMin + (segments[segment]?.JoiningAt(entry) ?? 0);

    public double Entry(int segment, double exit)
    {
        double unqueued = exit - graph.Segments[segment].FreeMin;
        return unqueued - (segments[segment]?.LeavingAt(unqueued) ?? 0);
    }

    /// <summary>When a car that sets out at a given time gets off the ramp and onto its first segment.</summary>
    public double Joined(int segment, double departure) => departure + (ramps[segment]?.JoiningAt(departure) ?? 0);

    public double Departure(int segment, double joined) => joined - (ramps[segment]?.LeavingAt(joined) ?? 0);
}
