using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Layby.Network;

internal interface IPathLimit
{
    /// <summary>Whether a node is worth reaching in so many minutes.</summary>
    bool Allows(int node, double minutes);
}

/// <summary>
/// The quickest paths from a route to the nodes off it, or from those nodes to the route, that touch it only once. Times include
/// the route itself, from its origin or to its destination. Reused from route to route.
/// </summary>
/// <param name="graph">The road.</param>
/// <param name="outward">Whether the paths lead from the route, and not to it.</param>
internal sealed class OffRoutePaths(RoadGraph graph, bool outward)
{
    // Of two equally quick paths, this picks the one that keeps to the route longer.
    private const double OffRouteWeight = 1 + 1e-6;

    private readonly Label[] _labels = new Label[graph.NodeCount];
    private readonly PriorityQueue<int, double> _open = new();
    private readonly List<int> _nodes = [];
    private int _stamp;

    /// <summary>Those reached, with the route's own.</summary>
    public ReadOnlySpan<int> Nodes => CollectionsMarshal.AsSpan(_nodes);

    public bool Reaches(int node) => _labels[node].Stamp == _stamp;

    /// <summary>At free speed.</summary>
    public double Minutes(int node) => _labels[node].Minutes;

    /// <summary>The same with ties broken; infinite where the node is not reached.</summary>
    public double SearchMin(int node) => Reaches(node) ? _labels[node].SearchMin : double.PositiveInfinity;

    /// <summary>How many of the route's segments come before the place where a node's path touches it.</summary>
    public int Position(int node) => _labels[node].Position;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Search<TLimit>(int[] route, TLimit limit)
        where TLimit : struct, IPathLimit
    {
        _stamp++;
        _nodes.Clear();
        (double searchMin, double minutes) = (0, 0);
        for (int step = 0; step <= route.Length; step++)
        {
            int position = outward ? step : route.Length - step;
            int node = position < route.Length ? graph.Segments[route[position]].From : graph.Segments[route[^1]].To;
            Set(node, new Label(_stamp, searchMin, minutes, position, -1));
            if (step < route.Length)
            {
                int segment = route[outward ? position : position - 1];
                (searchMin, minutes) = (searchMin + graph.SearchMin[segment], minutes + graph.Segments[segment].FreeMin);
            }
        }

        for (int i = 0; i <= route.Length; i++)
        {
            Extend(_nodes[i], limit);
        }

        while (_open.TryDequeue(out int node, out double reachedMin))
        {
            if (reachedMin <= _labels[node].SearchMin)
            {
                Extend(node, limit);
            }
        }
    }

    /// <summary>A cut at a site has one way in and one way out, so a link is followed to its end with no queueing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend<TLimit>(int node, TLimit limit)
        where TLimit : struct, IPathLimit
    {
        int[][] onward = outward ? graph.OutOf : graph.Into;
        foreach (int first in onward[node])
        {
            Label at = _labels[node];
            for (int index = first; index >= 0;)
            {
                Segment segment = graph.Segments[index];
                int other = outward ? segment.To : segment.From;
                at = new Label(
                    _stamp, at.SearchMin + (OffRouteWeight * graph.SearchMin[index]), at.Minutes + segment.FreeMin,
                    at.Position, index);
                bool isBeaten = Reaches(other) && (_labels[other].Segment < 0 || _labels[other].SearchMin <= at.SearchMin);
                if (isBeaten || !limit.Allows(other, at.Minutes))
                {
                    break;
                }

                Set(other, at);
                index = other >= graph.Places.Count ? onward[other][0] : -1;
                if (index < 0)
                {
                    _open.Enqueue(other, at.SearchMin);
                }
            }
        }
    }

    /// <summary>The segments between a node and the route, in driving order.</summary>
    public List<int> Path(int node)
    {
        List<int> path = [];
        for (int segment = _labels[node].Segment;
            segment >= 0;
            segment = _labels[outward ? graph.Segments[segment].From : graph.Segments[segment].To].Segment)
        {
            path.Add(segment);
        }

        path.Reverse(0, outward ? path.Count : 0);
        return path;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(int node, Label label)
    {
        if (!Reaches(node))
        {
            _nodes.Add(node);
        }

        _labels[node] = label;
    }

    private readonly record struct Label(int Stamp, double SearchMin, double Minutes, int Position, int Segment);
}
