using System.Runtime.CompilerServices;

namespace Layby.Network;

/// <summary>The quickest paths at free speed between one node and every other, by Dijkstra's method.</summary>
internal sealed class ShortestPathTree
{
    private readonly RoadGraph _graph;
    private readonly bool _outward;
    private readonly int[] _parentSegment;
    private readonly double[] _minutes;

    /// <param name="graph">The road.</param>
    /// <param name="root">The node.</param>
    /// <param name="outward">Whether the paths lead from it, and not to it.</param>
    public ShortestPathTree(RoadGraph graph, int root, bool outward = false)
    {
        (_graph, _outward, _parentSegment, _minutes) = (graph, outward, new int[graph.NodeCount], new double[graph.NodeCount]);
        Array.Fill(_parentSegment, -1);
        Array.Fill(_minutes, double.PositiveInfinity);
        _minutes[root] = 0;
        PriorityQueue<int, double> open = new([(root, 0)]);
        while (open.TryDequeue(out int node, out double reachedMin))
        {
            foreach (int index in reachedMin > _minutes[node] ? [] : outward ? graph.OutOf[node] : graph.Into[node])
            {
                Segment segment = graph.Segments[index];
                int other = outward ? segment.To : segment.From;
                if (reachedMin + graph.SearchMin[index] < _minutes[other])
                {
                    (_minutes[other], _parentSegment[other]) = (reachedMin + graph.SearchMin[index], index);
                    open.Enqueue(other, _minutes[other]);
                }
            }
        }
    }

    /// <summary>With the perturbation that <see cref="TieBreaks"/> adds. Infinite where there is no path.</summary>
    public double Minutes(int node) => _minutes[node];

    /// <summary>The segment that joins a node to its path; −1 at the root, and where there is no path.</summary>
    public int Segment(int node) => _parentSegment[node];

    /// <summary>The segments between a node and the root, in driving order; none if there is no path.</summary>
    public int[] From(int node)
    {
        List<int> path = [];
        Append(node, path);
        return [.. path];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Append(int node, List<int> path)
    {
        int start = path.Count;
        for (int segment = _parentSegment[node];
            segment >= 0;
            segment = _parentSegment[_outward ? _graph.Segments[segment].From : _graph.Segments[segment].To])
        {
            path.Add(segment);
        }

        path.Reverse(start, _outward ? path.Count - start : 0);
    }
}
