namespace Layby.Network;

/// <summary>Finds the long drives between chargers along one route. The km of a side trip count as part of the drive.</summary>
internal sealed class RouteGaps
{
    private readonly Stop[] _stops;

    public RouteGaps(RoadGraph graph, Route route)
    {
        double[] km = new double[route.Segments.Length + 1];
        List<Stop> stops = [new(graph.Places[graph.Segments[route.Segments[0]].From], -1, 0, 0)];
        foreach ((int i, Segment segment) in route.Segments.Select(index => graph.Segments[index]).Index())
        {
            stops.AddRange(segment.Sites.Select(site => new Stop(graph.SiteIds[site], site, km[i], km[i])));
            km[i + 1] = km[i] + segment.Km;
        }

        stops.AddRange(route.SideTrips.Select(trip => new Stop(
            graph.SiteIds[trip.Site], trip.Site, km[trip.Leaves], km[trip.Rejoins])
        {
            OutKm = graph.Km(trip.Out),
            BackKm = graph.Km(trip.Back),
            OnWayBack =
            [
                .. trip.Back.SelectMany(
                    (_, i) => trip.SitesOnWayBack(graph, i).ToArray().Select(site => (site, graph.Km(trip.Back.AsSpan()[..i])))),
            ],
        }));
        stops.Add(new Stop(graph.Places[graph.Segments[route.Segments[^1]].To], -1, km[^1], km[^1]));
        _stops = [.. stops.OrderBy(stop => stop.LeavesKm)];
    }

    /// <summary>
    /// The gaps that a driver cannot avoid. Where no stop ahead is near enough to any that has been reached, the shortest drive
    /// that gets further is a gap.
    /// </summary>
    public IEnumerable<(Stop From, Stop To, double Km)> LongerThan(double maxKm, Func<int, bool> hasCharger)
    {
        Stop[] stops = Array.FindAll(_stops, stop => stop.Site < 0 || hasCharger(stop.Site));
        List<Stop> reached = [stops[0]];
        for (int last = 0, next = 1; last < stops.Length - 1;)
        {
            Stop to = stops[next];
            if (reached.FindLastIndex(from => from.KmTo(to) <= maxKm) >= 0)
            {
                reached.Add(to);
                last = next++;
            }
            else if (next < stops.Length - 1 && reached.Exists(from => to.LeavesKm - from.OnwardKm <= maxKm))
            {
                next++;
            }
            else
            {
                double furthestKm = reached.Max(stop => stop.OnwardKm);
                (Stop From, int To, double Km) gap = (
                    from index in Enumerable.Range(last + 1, stops.Length - last - 1)
                    where stops[index].OnwardKm > furthestKm || index == stops.Length - 1
                    from start in Enumerable.Reverse(reached)
                    select (start, index, start.KmTo(stops[index]))).MinBy(drive => drive.Item3);
                yield return (gap.From, stops[gap.To], gap.Km);
                (reached, last, next) = ([stops[gap.To]], gap.To, gap.To + 1);
            }
        }
    }

    /// <summary>A site, or with −1 an end of the route, and the km at which a car leaves and rejoins the route.</summary>
    public sealed record Stop(string Name, int Site, double LeavesKm, double RejoinsKm)
    {
        public double OutKm { get; init; }

        public double BackKm { get; init; }

        /// <summary>The sites between this one and the route, and how far each is.</summary>
        public (int Site, double Km)[] OnWayBack { get; init; } = [];

        /// <summary>The km of the route from which the drive ahead is as long as it is from here.</summary>
        public double OnwardKm => RejoinsKm - BackKm;

        /// <summary>Infinite to a stop that this one's side trip bypasses.</summary>
        public double KmTo(Stop next)
        {
            double km = next.LeavesKm >= RejoinsKm ? next.LeavesKm + next.OutKm - OnwardKm : double.PositiveInfinity;
            foreach ((int site, double directKm) in OnWayBack)
            {
                km = site == next.Site ? Math.Min(km, directKm) : km;
            }

            return Math.Round(km, 6);
        }
    }
}
