using System.Runtime.CompilerServices;
using Layby.Domain.Scenarios;

namespace Layby.Network;

/// <summary>One direction of a stretch of road.</summary>
/// <param name="From">The node at its start.</param>
/// <param name="To">The node at its end.</param>
/// <param name="Km">Its length.</param>
/// <param name="Link">The whole link that it is part of.</param>
/// <param name="Sites">The sites at its start. Links are cut at each site, so no site lies within a segment.</param>
internal sealed record Segment(int From, int To, double Km, GraphLink Link, int[] Sites)
{
    public double FreeMin { get; } = Km / Link.SpeedKmh * 60;

    public double SocUsed(VehicleClass vehicle) => Km * ChargeTime.KwhPerKm(vehicle, Link.SpeedKmh) / vehicle.BatteryKwh;
}

/// <summary>One direction of road between two named places, with the scenario key that describes it.</summary>
internal sealed record GraphLink(int From, int To, double Km, int Lanes, double SpeedKmh, string Key)
{
    public List<(int Site, double Km)> Sites { get; } = [];
}

/// <summary>The road as a directed graph. Its first nodes are the named places; the rest are cuts at sites.</summary>
internal sealed class RoadGraph
{
    private readonly Dictionary<string, int> _places;
    private readonly double[] _km, _freeMin;

    public RoadGraph(IReadOnlyList<string> places, IEnumerable<GraphLink> links, IReadOnlyList<string> siteIds)
    {
        (Places, SiteIds) = (places, siteIds);
        _places = places.Index().DistinctBy(place => place.Item)
            .ToDictionary(place => place.Item, place => place.Index, StringComparer.Ordinal);
        NodeCount = places.Count;
        List<Segment> segments = [];
        foreach (GraphLink link in links)
        {
            double[] cutsKm = [.. link.Sites.Select(site => site.Km).Append(0).Distinct().Order(), link.Km];
            for (int i = 0, from = link.From; i + 1 < cutsKm.Length; i++)
            {
                int to = i + 2 == cutsKm.Length ? link.To : NodeCount++;
                int[] sites = [.. link.Sites.Where(site => site.Km == cutsKm[i]).Select(site => site.Site)];
                segments.Add(new Segment(from, to, cutsKm[i + 1] - cutsKm[i], link, sites));
                from = to;
            }
        }

        Segments = [.. segments];
        (_km, _freeMin) = ([.. segments.Select(segment => segment.Km)], [.. segments.Select(segment => segment.FreeMin)]);
        ILookup<int, int> into = Enumerable.Range(0, Segments.Length).ToLookup(segment => Segments[segment].To);
        Into = [.. Enumerable.Range(0, NodeCount).Select(node => into[node].ToArray())];
        ILookup<int, int> outOf = Enumerable.Range(0, Segments.Length).ToLookup(segment => Segments[segment].From);
        OutOf = [.. Enumerable.Range(0, NodeCount).Select(node => outOf[node].ToArray())];
        ILookup<int, int> at = Segments.SelectMany((segment, index) => segment.Sites.Select(site => (site, index)))
            .ToLookup(pair => pair.site, pair => pair.index);
        SegmentsAt = [.. siteIds.Select((_, site) => at[site].ToArray())];
        SearchMin = TieBreaks.SearchMin(this);
    }

    public IReadOnlyList<string> Places { get; }

    /// <summary>Null where every trip starts and ends on the road.</summary>
    public RoadBeyond? Beyond { get; init; }

    public IReadOnlyList<string> SiteIds { get; }

    /// <summary>The scenario's own sites come first. Any others are beyond the road, or off the route that is kept.</summary>
    public int PlannedSites { get; init; } = int.MaxValue;

    public int NodeCount { get; }

    public Segment[] Segments { get; }

    /// <summary>The segments that end at each node.</summary>
    public int[][] Into { get; }

    public int[][] OutOf { get; }

    /// <summary>The segments that start at each site.</summary>
    public int[][] SegmentsAt { get; }

    /// <summary>Each segment's minutes at free speed, as searches for the quickest path take them.</summary>
    public double[] SearchMin { get; }

    public IEnumerable<int> SitesOn(int[] segments) => segments.SelectMany(segment => Segments[segment].Sites);

    public double Km(ReadOnlySpan<int> segments) => Sum(_km, segments);

    public double FreeMin(ReadOnlySpan<int> segments) => Sum(_freeMin, segments);

    /// <summary>A figure that is given by segment, along a path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(double[] bySegment, ReadOnlySpan<int> path)
    {
        double sum = 0;
        foreach (int segment in path)
        {
            sum += bySegment[segment];
        }

        return sum;
    }

    /// <summary>A site's number among drivers' choices. Those that are not planned have no queue, and so share one.</summary>
    public int ChoiceOf(int site) => Math.Min(site, PlannedSites);

    public int Place(string id) => _places[id];

    public string Describe(Segment segment) => $"from {Places[segment.Link.From]} to {Places[segment.Link.To]}";
}
