using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Fluid.Drivers;

/// <summary>
/// Converts between the time of day at a waypoint and <i>due time</i>: when a car there would reach its destination if
/// it drove straight on. Due time does not change as a car drives, so flows pass from site to site without being
/// resampled, and a peak is not smoothed. All times here are in steps.
/// </summary>
/// <param name="toGo">The free-flow time to the destination.</param>
/// <param name="edges">Where the road ahead is congested: the time of day at each edge between steps of due time.</param>
internal readonly struct DueTimeClock(double toGo, double[]? edges)
{
    public double ToGo => toGo;

    public double[]? Edges => edges;

    /// <summary>The clock at a place that the same cars get to so many steps later.</summary>
    public DueTimeClock Later(double steps) =>
        steps == 0 ? this : new DueTimeClock(toGo - steps, edges?.Select(edge => edge + steps).ToArray());

    /// <summary>Reads a series by time of day, repeated for two days, as one by due time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read<T>(double[] byDayTwoDays, double[] byDue)
        where T : struct, ISimdVector<T>
    {
        if (edges is null)
        {
            Series<T>.ReadShifted(byDayTwoDays, -toGo, byDue, 0, byDue.Length, add: false);
            return;
        }

        for (int step = 0; step < byDue.Length; step++)
        {
            byDue[step] = Day.Interpolate(byDayTwoDays.AsSpan(0, byDue.Length), Middle(step) - 0.5);
        }
    }

    /// <summary>Adds counts by due time to counts by time of day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<T>(double[] byDue, int row, double[] byDay, double[] scratch)
        where T : struct, ISimdVector<T>
    {
        if (edges is null)
        {
            Series<T>.RepeatForTwoDays(byDue, row, scratch, byDay.Length);
            Series<T>.ReadShifted(scratch, toGo, byDay, 0, byDay.Length, add: true);
            return;
        }

        for (int step = 0; step < byDay.Length; step++)
        {
            double from = edges[step], to = Math.Max(edges[step + 1], from + 1e-6), density = byDue[row + step] / (to - from);
            for (int at = (int)Math.Floor(from); at < to; at++)
            {
                byDay[Day.Wrap(at, byDay.Length)] += density * (Math.Min(to, at + 1) - Math.Max(from, at));
            }
        }
    }

    /// <summary>How much later a car is due for having stopped a while.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Lateness(int step, double stay) => edges is null ? stay : LatenessInTraffic(step, stay);

    private double LatenessInTraffic(int step, double stay)
    {
        double leaves = Middle(step) + stay;
        int due = step;
        while (Edge(due + 1) <= leaves)
        {
            due++;
        }

        return due + ((leaves - Edge(due)) / (Edge(due + 1) - Edge(due))) - step - 0.5;
    }

    private double Middle(int step) => (edges![step] + edges[step + 1]) / 2;

    private double Edge(int step) => edges![step % (edges.Length - 1)] + (step / (edges.Length - 1) * (edges.Length - 1));
}
