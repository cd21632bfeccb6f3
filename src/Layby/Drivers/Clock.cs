using System.Numerics.Tensors;
using Layby.Numerics;

namespace Layby.Drivers;

/// <summary>
/// Converts between the time of day at a waypoint and <i>due time</i>: when a car there would reach its destination if
/// it drove straight on. Due time does not change as a car drives, so flows pass from site to site without being
/// resampled, and a peak arrives as sharp as it left. All times here are in steps.
/// </summary>
/// <param name="toGo">The free-flow time to the destination.</param>
/// <param name="edges">Where the road ahead is congested: the time of day at each edge between steps of due time.</param>
internal readonly struct Clock(double toGo, double[]? edges)
{
    public double ToGo => toGo;

    public double[]? Edges => edges;

    /// <summary>Reads a series by time of day as one by due time.</summary>
    public void Read(double[] byDay, double[] byDue)
    {
        if (edges is null)
        {
            byDue.AsSpan().Clear();
            AddShifted(byDay, toGo, byDue);
            return;
        }

        for (int step = 0; step < byDue.Length; step++)
        {
            byDue[step] = Day.Interpolate(byDay, Middle(step) - 0.5);
        }
    }

    /// <summary>Adds counts by due time to counts by time of day.</summary>
    public void Add(double[] byDue, double[] byDay)
    {
        if (edges is null)
        {
            AddShifted(byDue, -toGo, byDay);
            return;
        }

        for (int step = 0; step < byDue.Length; step++)
        {
            double from = edges[step], to = Math.Max(edges[step + 1], from + 1e-6), density = byDue[step] / (to - from);
            for (int at = (int)Math.Floor(from); at < to; at++)
            {
                byDay[Day.Wrap(at, byDay.Length)] += density * (Math.Min(to, at + 1) - Math.Max(from, at));
            }
        }
    }

    /// <summary>How much later a car is due for having stopped a while.</summary>
    public double Lateness(int step, double stay)
    {
        if (edges is null)
        {
            return stay;
        }

        double leaves = Middle(step) + stay;
        int due = step;
        while (Edge(due + 1) <= leaves)
        {
            due++;
        }

        return due + ((leaves - Edge(due)) / (Edge(due + 1) - Edge(due))) - step - 0.5;
    }

    /// <summary>Adds a repeating series to another, later by a number of steps that need not be whole.</summary>
    public static void AddShifted(ReadOnlySpan<double> source, double later, Span<double> target)
    {
        double whole = Math.Floor(later);
        AddRotated(source, (int)whole, 1 - (later - whole), target);
        AddRotated(source, (int)whole + 1, later - whole, target);
    }

    public static void AddRotated(ReadOnlySpan<double> source, int later, double weight, Span<double> target)
    {
        int shift = Day.Wrap(later, source.Length), rest = source.Length - shift;
        TensorPrimitives.MultiplyAdd(source[..rest], weight, target[shift..], target[shift..]);
        TensorPrimitives.MultiplyAdd(source[rest..], weight, target[..shift], target[..shift]);
    }

    private double Middle(int step) => (edges![step] + edges[step + 1]) / 2;

    private double Edge(int step) => edges![step % (edges.Length - 1)] + (step / (edges.Length - 1) * (edges.Length - 1));
}
