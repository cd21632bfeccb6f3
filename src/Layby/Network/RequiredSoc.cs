namespace Layby.Network;

/// <summary>The minimum state of charge with which one vehicle class can drive a route, if every site is open.</summary>
internal sealed class RequiredSoc(RoadGraph graph, VehicleClass vehicle)
{
    /// <summary>Keeps rounding error from failing a car that has exactly enough charge.</summary>
    public const double Tolerance = 1e-9;

    private readonly double[] _socUsed = [.. graph.Segments.Select(segment => segment.SocUsed(vehicle))];

    public VehicleClass Vehicle => vehicle;

    public double SocUsed(int segment) => _socUsed[segment];

    /// <summary>The charge required on reaching a site, given that required on leaving it.</summary>
    public double BeforeSite(double required) =>
        required <= vehicle.TargetSoc + Tolerance ? Math.Min(required, vehicle.FloorSoc) : required;

    /// <summary>The charge required at the origin, with the route's side trips.</summary>
    public double Of(Route route)
    {
        // A car that has charged may take side trips that are closed to one that has not.
        var requiredAt = new (double Charged, double Uncharged)[route.Segments.Length + 1];
        (double Charged, double Uncharged) required = (vehicle.ExitSoc, vehicle.ExitSoc);
        for (int position = route.Segments.Length, next = route.SideTrips.Length - 1; position >= 0; position--)
        {
            required = position < route.Segments.Length ? Before(route.Segments[position], required) : required;
            for (; next >= 0 && route.SideTrips[next].Leaves == position; next--)
            {
                SideTrip trip = route.SideTrips[next];
                double onward = Along(trip.Back, (trip.Rejoins == position ? required : requiredAt[trip.Rejoins]).Charged);
                double via = onward <= vehicle.TargetSoc + Tolerance
                    ? vehicle.FloorSoc + trip.Out.Sum(SocUsed)
                    : double.PositiveInfinity;
                required = (
                    Math.Min(required.Charged, via),
                    trip.OnlyAfterCharging ? required.Uncharged : Math.Min(required.Uncharged, via));
            }

            if (position < route.Segments.Length && graph.Segments[route.Segments[position]].Sites.Length > 0
                && required.Charged <= vehicle.TargetSoc + Tolerance)
            {
                required = (BeforeSite(required.Charged), Math.Min(required.Uncharged, vehicle.FloorSoc));
            }

            requiredAt[position] = required;
        }

        return required.Uncharged;
    }

    /// <summary>The range of charge with which the class starts a route.</summary>
    public (double Min, double Max) OnEntry(Route route)
    {
        SocDistribution soc = vehicle.Soc;
        double before = soc.At == SocPlace.FirstSite ? route.ToFirstSite?.Sum(SocUsed) ?? double.PositiveInfinity : 0;
        double centre = Math.Clamp(soc.Mean, soc.Min, soc.Max);
        return (before + (soc.Sd > 0 ? soc.Min : centre), before + (soc.Sd > 0 ? soc.Max : centre));
    }

    private (double, double) Before(int segment, (double Charged, double Uncharged) required) =>
        (required.Charged + SocUsed(segment), required.Uncharged + SocUsed(segment));

    /// <summary>The charge required at the start of some segments, with stops at the sites after it.</summary>
    private double Along(int[] segments, double required)
    {
        for (int i = segments.Length - 1; i >= 0; i--)
        {
            required += SocUsed(segments[i]);
            required = i > 0 && graph.Segments[segments[i]].Sites.Length > 0 ? BeforeSite(required) : required;
        }

        return required;
    }
}
