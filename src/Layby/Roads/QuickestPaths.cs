namespace Layby.Roads;

/// <summary>The quickest way to one destination from everywhere, by Dijkstra's method.</summary>
internal sealed class QuickestPaths
{
    private readonly RoadGraph _graph;
    private readonly int[] _firstSegment;

    public QuickestPaths(RoadGraph graph, int destination)
    {
        _graph = graph;
        _firstSegment = new int[graph.NodeCount];
        Array.Fill(_firstSegment, -1);
        double[] minutes = new double[graph.NodeCount];
        Array.Fill(minutes, double.PositiveInfinity);
        minutes[destination] = 0;
        PriorityQueue<int, double> open = new([(destination, 0)]);
        while (open.TryDequeue(out int node, out double reachedMin))
        {
            foreach (int index in reachedMin > minutes[node] ? [] : graph.Into[node])
            {
                Segment segment = graph.Segments[index];
                if (reachedMin + segment.FreeMin < minutes[segment.From])
                {
                    minutes[segment.From] = reachedMin + segment.FreeMin;
                    _firstSegment[segment.From] = index;
                    open.Enqueue(segment.From, minutes[segment.From]);
                }
            }
        }
    }

    /// <summary>The segments to drive; none if the destination cannot be reached.</summary>
    public int[] From(int origin)
    {
        List<int> path = [];
        for (int segment = _firstSegment[origin]; segment >= 0; segment = _firstSegment[_graph.Segments[segment].To])
        {
            path.Add(segment);
        }

        return [.. path];
    }
}
