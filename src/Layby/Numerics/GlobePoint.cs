namespace Layby.Numerics;

/// <summary>A position as a unit vector from the Earth's centre, which has no trouble with poles or the date line.</summary>
internal readonly record struct GlobePoint(double X, double Y, double Z)
{
    private const double EarthRadiusKm = 6371.0088;

    /// <summary>Null unless both are given, and in range.</summary>
    public static GlobePoint? At(double? lat, double? lon)
    {
        if (lat is not (>= -90 and <= 90) || lon is not (>= -180 and <= 180))
        {
            return null;
        }

        (double sinLat, double cosLat) = double.SinCosPi(lat.Value / 180);
        (double sinLon, double cosLon) = double.SinCosPi(lon.Value / 180);
        return new(cosLat * cosLon, cosLat * sinLon, sinLat);
    }

    public double KmTo(GlobePoint other) => 2 * EarthRadiusKm * Math.Asin(Math.Min(1, Math.Sqrt(SquareTo(other)) / 2));

    /// <summary>The square of the chord, which ranks distances without trigonometry.</summary>
    public double SquareTo(GlobePoint other) => Minus(other).Dot(Minus(other));

    /// <summary>The nearest point on the line between two others, and how far along it that is, from 0 to 1.</summary>
    public (GlobePoint Point, double Along) NearestOn(GlobePoint start, GlobePoint end)
    {
        GlobePoint line = end.Minus(start);
        double square = line.Dot(line);
        double along = square == 0 ? 0 : Math.Clamp(Minus(start).Dot(line) / square, 0, 1);
        GlobePoint under = new(start.X + (along * line.X), start.Y + (along * line.Y), start.Z + (along * line.Z));
        double lift = 1 / Math.Sqrt(under.Dot(under));
        return (new(under.X * lift, under.Y * lift, under.Z * lift), along);
    }

    private GlobePoint Minus(GlobePoint other) => new(X - other.X, Y - other.Y, Z - other.Z);

    private double Dot(GlobePoint other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);
}
