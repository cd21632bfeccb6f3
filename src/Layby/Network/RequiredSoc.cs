namespace Layby.Network;

/// <summary>The least charge with which one class of EV can make a drive, if every site is open.</summary>
internal sealed class RequiredSoc(RoadGraph graph, VehicleClass vehicle)
{
    /// <summary>A car with exactly enough charge on paper has enough, whatever the rounding.</summary>
    public const double Tolerance = 1e-9;

    private readonly double[] _use = [.. graph.Segments.Select(segment => segment.SocUsed(vehicle))];

    public VehicleClass Vehicle => vehicle;

    public double SocUsed(int segment) => _use[segment];

    /// <summary>The need on reaching a site, given the need on leaving it.</summary>
    public double BeforeSite(double need) => need <= vehicle.TargetSoc + Tolerance ? Math.Min(need, vehicle.FloorSoc) : need;

    /// <summary>The need at the origin, with the route's side trips.</summary>
    public double Of(Route route)
    {
        // A car that has charged may take side trips that are closed to one that has not.
        var needs = new (double Charged, double Uncharged)[route.Segments.Length + 1];
        (double Charged, double Uncharged) need = (vehicle.ExitSoc, vehicle.ExitSoc);
        for (int position = route.Segments.Length, next = route.SideTrips.Length - 1; position >= 0; position--)
        {
            need = position < route.Segments.Length ? Before(route.Segments[position], need) : need;
            for (; next >= 0 && route.SideTrips[next].Leaves == position; next--)
            {
                SideTrip trip = route.SideTrips[next];
                double onward = Along(trip.Back, (trip.Rejoins == position ? need : needs[trip.Rejoins]).Charged);
                double via = onward <= vehicle.TargetSoc + Tolerance ? vehicle.FloorSoc + trip.Out.Sum(SocUsed) : double.PositiveInfinity;
                need = (Math.Min(need.Charged, via), trip.OnlyAfterCharging ? need.Uncharged : Math.Min(need.Uncharged, via));
            }

            if (position < route.Segments.Length && graph.Segments[route.Segments[position]].Sites.Length > 0
                && need.Charged <= vehicle.TargetSoc + Tolerance)
            {
                need = (BeforeSite(need.Charged), Math.Min(need.Uncharged, vehicle.FloorSoc));
            }

            needs[position] = need;
        }

        return need.Uncharged;
    }

    /// <summary>The range of charge with which the class starts a route.</summary>
    public (double Least, double Most) OnEntry(Route route)
    {
        SocDistribution soc = vehicle.Soc;
        double before = soc.At == SocPlace.FirstSite ? route.ToFirstSite?.Sum(SocUsed) ?? double.PositiveInfinity : 0;
        double centre = Math.Clamp(soc.Mean, soc.Min, soc.Max);
        return (before + (soc.Sd > 0 ? soc.Min : centre), before + (soc.Sd > 0 ? soc.Max : centre));
    }

    private (double, double) Before(int segment, (double Charged, double Uncharged) need) =>
        (need.Charged + SocUsed(segment), need.Uncharged + SocUsed(segment));

    /// <summary>The need at the start of some segments, with stops at the sites after it.</summary>
    private double Along(int[] segments, double need)
    {
        for (int i = segments.Length - 1; i >= 0; i--)
        {
            need += SocUsed(segments[i]);
            need = i > 0 && graph.Segments[segments[i]].Sites.Length > 0 ? BeforeSite(need) : need;
        }

        return need;
    }
}
