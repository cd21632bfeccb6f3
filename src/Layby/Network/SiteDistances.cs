namespace Layby.Network;

/// <summary>
/// The drive from each site to each other, at free speed, turning round at interchanges. Computed on first use.
/// </summary>
internal sealed class SiteDistances
{
    private readonly Lazy<(double Km, double Minutes)[]>[] _to;

    public SiteDistances(RoadGraph graph, int sites)
    {
        int[][] nodes = [.. graph.SegmentsAt.Select(at => at.Select(s => graph.Segments[s].From).Distinct().ToArray())];
        (double Km, double Minutes) unreachable = (double.PositiveInfinity, double.PositiveInfinity);
        (double, double)[] To(int site)
        {
            (int Node, ShortestPathTree Paths)[] ends =
                [.. nodes[site].Select(node => (node, new ShortestPathTree(graph, node)))];
            return
            [
                .. Enumerable.Range(0, sites).Select(origin => (
                    from start in nodes[origin]
                    from end in ends
                    let path = end.Paths.From(start)
                    where path.Length > 0 || start == end.Node
                    select (Km: path.Sum(s => graph.Segments[s].Km), Minutes: path.Sum(s => graph.Segments[s].FreeMin)))
                    .Append(origin == site ? (Km: 0, Minutes: 0) : unreachable)
                    .MinBy(drive => drive.Minutes)),
            ];
        }

        _to = [.. Enumerable.Range(0, sites).Select(site => new Lazy<(double, double)[]>(() => To(site)))];
    }

    /// <summary>Infinite where no road leads there.</summary>
    public (double Km, double Minutes) Between(int from, int to) => _to[to].Value[from];
}
