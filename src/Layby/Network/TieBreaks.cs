using System.Security.Cryptography;
using System.Text;

namespace Layby.Network;

/// <summary>
/// Settles which of two equally quick ways is taken, by what lies on them. The order of rows, and where a road is cut into
/// links, then make no difference.
/// </summary>
internal static class TieBreaks
{
    /// <summary>More than the traces along any one way add up to.</summary>
    public const double MaxTotalMin = 1e-3;

    // Far above the rounding in a sum of minutes, and far below any real difference between two ways.
    private const double PerNameMin = 1e-7, PerKmMin = 1e-10;

    /// <summary>Each segment's minutes at free speed, plus a trace for its junction, sites, length and lanes.</summary>
    public static double[] SearchMin(RoadGraph graph)
    {
        double OfJunction(int node) =>
            graph.OutOf[node].Length > 2 || graph.OutOf[node].Length != graph.Into[node].Length ? Of(graph.Places[node]) : 0;
        return
        [
            .. graph.Segments.Select(segment => segment.FreeMin
                + (PerNameMin * (OfJunction(segment.From) + segment.Sites.Sum(site => Of("site " + graph.SiteIds[site]))))
                + (PerKmMin * segment.Km * (1 + (1.0 / segment.Link.Lanes)))),
        ];
    }

    /// <summary>A number from 0 to 1 that is the same in every run.</summary>
    private static double Of(string name) =>
        BitConverter.ToUInt32(SHA256.HashData(Encoding.UTF8.GetBytes(name))) / (double)uint.MaxValue;
}
