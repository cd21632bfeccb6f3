using System.Globalization;
using System.Text.RegularExpressions;
using Layby.Files.Binding;
using Layby.Files.Text;
using Layby.Numerics;

namespace Layby.Files.Networks;

/// <summary>A network's coordinate system, from its crs and the size of its coordinates.</summary>
internal sealed partial class GmnsCoordinates
{
    private const double EquatorRadiusM = 6_378_137;

    private readonly bool isMercator;

    public GmnsCoordinates(string crs, GmnsNode[] nodes)
    {
        int code = Code().Match(crs) is { Success: true } match
            ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : 0;
        bool Mentions(string word) => crs.Contains(word, StringComparison.OrdinalIgnoreCase);

        // Web Mercator's metres are true only at the equator, so it is converted to degrees.
        isMercator = code is 3857 or 3785 or 900913 or 102100
            || Mentions("Pseudo-Mercator") || Mentions("+proj=webmerc") || Mentions("+proj=merc");

        // The UTM zones of WGS 84, ETRS89, NAD83, GDA94 and GDA2020, and the grids of Britain, Ireland, France, the Netherlands,
        // Switzerland, Austria, Korea and Europe.
        bool isInMetres = code is (> 32600 and <= 32760) or (>= 25828 and <= 25838) or (>= 26901 and <= 26923)
            or (>= 28348 and <= 28358) or (>= 7846 and <= 7859)
            or 27700 or 2157 or 2154 or 28992 or 2056 or 31287 or 5179 or 5186 or 3035;
        bool isProjection = isInMetres || Mentions("PROJCS") || Mentions("PROJCRS")
            || (Mentions("+proj=") && !Mentions("longlat") && !Mentions("latlong"));
        bool isInFeet = Mentions("units=ft") || Mentions("us-ft") || Mentions("foot");
        Unit = !isProjection ? null : isInFeet ? LengthUnit.Feet : LengthUnit.Metres;
        IsGeographic = isMercator
            || (!isProjection && nodes.All(n => n.X is null || n.Y is null || GlobePoint.At(n.Y, n.X) is not null));
    }

    /// <summary>Whether they give latitude and longitude.</summary>
    public bool IsGeographic { get; }

    /// <summary>The unit of projected coordinates, if the crs gives it.</summary>
    public LengthUnit? Unit { get; }

    public (double? Lat, double? Lon) Degrees(double? x, double? y) => !IsGeographic ? (null, null)
        : isMercator && y is { } north
            ? (double.RadiansToDegrees(Math.Atan(Math.Sinh(north / EquatorRadiusM))), x / EquatorRadiusM * 180 / Math.PI)
        : (y, x);

    /// <summary>In km on the globe, and else in the coordinates' own unit; null unless every point is valid.</summary>
    public double? Length(IReadOnlyList<(double? X, double? Y)> line) => line.Count < 2 ? null : line.Zip(line.Skip(1), Distance)
        .Aggregate((double?)0, (sum, step) => sum + step);

    /// <summary>The points of a WKT LINESTRING; none for anything else.</summary>
    public static (double? X, double? Y)[] Points(string? wkt) =>
        wkt?.Split('(', ')').Where(part => !string.IsNullOrWhiteSpace(part)).ToArray() is [var kind, var points]
        && kind.Contains("LINESTRING", StringComparison.OrdinalIgnoreCase)
            ?
            [
                .. points.Split(',').Select(point => point.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [var x, var y, ..]
                    ? (NumberKind.Parse(x), NumberKind.Parse(y))
                    : (null, null)),
            ]
            : [];

    private double? Distance((double? X, double? Y) a, (double? X, double? Y) b) =>
        !IsGeographic ? (b.X - a.X, b.Y - a.Y) is ({ } dx, { } dy) ? double.Hypot(dx, dy) : null
        : (Point(a), Point(b)) is ({ } from, { } to) ? from.KmTo(to) : null;

    private GlobePoint? Point((double? X, double? Y) at) =>
        Degrees(at.X, at.Y) is var (lat, lon) ? GlobePoint.At(lat, lon) : null;

    [GeneratedRegex(@"(?:^|:|(?i:epsg))\s*([0-9]{4,6})(?![0-9])")]
    private static partial Regex Code();
}
