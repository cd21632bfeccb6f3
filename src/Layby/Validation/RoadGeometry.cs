using Layby.Formatting;
using Layby.Numerics;

namespace Layby.Validation;

/// <summary>The road as straight lines between the places that have positions. It snaps sites to those lines.</summary>
internal sealed class RoadGeometry
{
    private const double FarKm = 1;

    private readonly bool _isNetwork;

    /// <summary>The road need not be valid: invalid positions and lengths are ignored.</summary>
    public RoadGeometry(Road road)
    {
        _isNetwork = NetworkCheck.IsNetwork(road);
        Dictionary<string, GlobePoint> points = [];
        foreach ((string id, double? lat, double? lon) in
            road.Nodes.Select(n => (n.Id, n.Lat, n.Lon)).Concat(road.Interchanges.Select(i => (i.Id, i.Lat, i.Lon))))
        {
            if (GlobePoint.At(lat, lon) is { } point)
            {
                points[id] = point;
            }
        }

        Interchange[] posts = [.. road.Interchanges.Where(i => points.ContainsKey(i.Id)).OrderBy(i => i.Km)];
        IEnumerable<(string From, string To, double StartKm, double EndKm)> stretches = _isNetwork
            ? road.Links.Select(link => (link.From, link.To, 0.0, link.Km))
            : posts.Zip(posts.Skip(1), (a, b) => (a.Id, b.Id, a.Km, b.Km));
        Lines =
        [
            .. stretches.Where(s => s.EndKm > s.StartKm && points.ContainsKey(s.From) && points.ContainsKey(s.To))
                .DistinctBy(s => string.CompareOrdinal(s.From, s.To) < 0 ? (s.From, s.To) : (s.To, s.From))
                .Select(s => new Line(s.From, s.To, s.StartKm, s.EndKm, points[s.From], points[s.To])),
        ];
    }

    /// <summary>A two-way road appears once, in the direction listed first.</summary>
    public Line[] Lines { get; }

    /// <summary>Places each site that has only a latitude and longitude at the nearest point of the road.</summary>
    public static Scenario Snap(Scenario scenario, ICollection<Fault> warnings)
    {
        static bool IsUnplaced(Site site) => site is { Km: null, Node: null, From: null, To: null };
        if (!scenario.Sites.Any(IsUnplaced) || scenario.Sites.Count > RoadCheck.MaxPlaces
            || scenario.Road.Links.Count > NetworkCheck.MaxLinks || scenario.Road.Interchanges.Count > RoadCheck.MaxPlaces)
        {
            return scenario;
        }

        RoadGeometry road = new(scenario.Road);
        Site[] sites = [.. scenario.Sites.Select((site, i) => IsUnplaced(site) ? road.Snap(site, i, warnings) : site)];
        return scenario with { Sites = sites };
    }

    private Site Snap(Site site, int row, ICollection<Fault> warnings)
    {
        if (Lines.Length == 0 || GlobePoint.At(site.Lat, site.Lon) is not { } point)
        {
            return site;
        }

        (Line line, double along, double offKm) = Nearest(point);
        double km = Math.Clamp(Math.Round(line.StartKm + (along * (line.EndKm - line.StartKm)), 3), line.StartKm, line.EndKm);
        if (offKm > FarKm)
        {
            bool swapped = GlobePoint.At(site.Lon, site.Lat) is { } other && Nearest(other).OffKm < offKm / 10;
            warnings.Add(new Fault(
                $"sites[{row}].lat",
                $"{Spelling.Quote(site.Id)} is {Spelling.Number(Math.Round(offKm, 1))} km from the road. It is put at km "
                + $"{Spelling.Number(Math.Round(km, 1))}, between {Spelling.Quote(line.From)} and {Spelling.Quote(line.To)}.",
                swapped
                    ? "Are lat and lon swapped?"
                    : "The road is assumed to run straight between them. If that place is wrong, check lat and lon or give km."));
        }

        return !_isNetwork ? site with { Km = km }
            : (km == 0 || km == line.EndKm || along == 1) && site.Direction == Direction.Both
                ? site with { Node = km == 0 ? line.From : line.To }
                : site with { From = line.From, To = line.To, Km = km };
    }

    private (Line Line, double Along, double OffKm) Nearest(GlobePoint point)
    {
        (Line best, double minSquare) = (Lines[0], double.PositiveInfinity);
        foreach (Line line in Lines)
        {
            double square = point.SquareTo(point.NearestOn(line.Start, line.End).Point);
            if (square < minSquare)
            {
                (best, minSquare) = (line, square);
            }
        }

        (GlobePoint nearest, double along) = point.NearestOn(best.Start, best.End);
        return (best, along, point.KmTo(nearest));
    }

    public sealed record Line(string From, string To, double StartKm, double EndKm, GlobePoint Start, GlobePoint End);
}
