using System.Security.Cryptography;
using System.Text;

namespace Layby.Network;

/// <summary>
/// Breaks ties between equally quick paths by their junctions and sites. The order of rows, and how a road is divided into links,
/// then do not matter.
/// </summary>
internal static class TieBreaks
{
    /// <summary>An upper bound on the sum of the perturbations along any one path.</summary>
    public const double MaxTotalMin = 1e-3;

    // Far above the rounding in a sum of minutes, and far below any real difference between two paths.
    private const double PerNameMin = 1e-7, PerKmMin = 1e-10;

    /// <summary>Each segment's minutes at free speed, plus a perturbation for its junction, sites, length and lanes.</summary>
    public static double[] SearchMin(RoadGraph graph)
    {
        double OfJunction(int node) =>
            graph.OutOf[node].Length > 2 || graph.OutOf[node].Length != graph.Into[node].Length ? Hash(graph.Places[node]) : 0;
        return
        [
            .. graph.Segments.Select(segment => segment.FreeMin
                + (PerNameMin * (OfJunction(segment.From) + segment.Sites.Sum(site => Hash("site " + graph.SiteIds[site]))))
                + (PerKmMin * segment.Km * (1 + (1.0 / segment.Link.Lanes)))),
        ];
    }

    /// <summary>A number from 0 to 1 that is the same in every run.</summary>
    private static double Hash(string name) =>
        BitConverter.ToUInt32(SHA256.HashData(Encoding.UTF8.GetBytes(name))) / (double)uint.MaxValue;
}
