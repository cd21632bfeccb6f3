using Layby.Domain.Scenarios;

namespace Layby.Network;

/// <summary>
/// The road that trips drive before they join the scenario's road, and after they leave it. Its links join no others, so they
/// change no route and no travel time. See docs/model.md, "Beyond the road".
/// </summary>
internal sealed class RoadBeyond
{
    public const string SiteId = "a site beyond the road";

    // A rarer pair of distances costs as much time as any other, and moves no figure.
    private const double MinShare = 1e-5;

    private readonly Scenario _scenario;
    private readonly DistanceGrid _grid;
    private readonly double _spacingKm, _speedKmh;

    // For each group and pair of places, the share of trips at each pair of the grid's distances.
    private readonly Dictionary<(string Group, string Origin, string Destination), double[,]> _shares = [];

    // The links into and out of each place, nearest first.
    private readonly Dictionary<(string Place, bool Inbound), List<GraphLink>> _links = [];

    private RoadBeyond(Scenario scenario, IReadOnlyList<GraphLink> roadLinks)
    {
        _scenario = scenario;
        double roadKm = roadLinks.Sum(link => link.Km);
        _speedKmh = roadKm / roadLinks.Sum(link => link.Km / link.SpeedKmh);
        double legKm = scenario.Groups.SelectMany(group => group.Vehicles).Where(vehicle => vehicle.Share > 0)
            .Min(vehicle => (vehicle.TargetSoc - vehicle.FloorSoc) * vehicle.BatteryKwh
                / ChargeTime.KwhPerKm(vehicle, _speedKmh));
        double roadSpacingKm = roadKm / Math.Max(1, roadLinks.Sum(link => link.Sites.Count));
        (_grid, _spacingKm) = (new DistanceGrid(legKm), Math.Clamp(roadSpacingKm, legKm / 14, legKm / 3));
        RoadSitesPerSite = _spacingKm / roadSpacingKm;

        IReadOnlyDictionary<string, double> meanKm = RoadEnds.BeyondKm(scenario.Road);
        foreach (TrafficGroup group in scenario.Groups)
        {
            foreach (var rows in group.Demand.Od.Where(row => row.Trips > 0).GroupBy(row => (row.Origin, row.Destination)))
            {
                AddPair(group, [.. rows], meanKm);
            }
        }
    }

    /// <summary>How many of the road's candidate sites one site beyond stands for.</summary>
    public double RoadSitesPerSite { get; }

    /// <summary>Null where no trip drives beyond the road.</summary>
    public static RoadBeyond? Of(Scenario scenario, IReadOnlyList<GraphLink> roadLinks) =>
        RoadEnds.GoesOn(scenario) && new RoadBeyond(scenario, roadLinks) is { _shares.Count: > 0 } beyond ? beyond : null;

    /// <summary>Makes the links, with one number for all their sites, and adds a place for each of their ends.</summary>
    public IEnumerable<GraphLink> Links(List<string> places, int site)
    {
        foreach (((string place, bool inbound), List<GraphLink> links) in _links)
        {
            int near = places.Count, furthest = Furthest(place, inbound);
            places.AddRange(Enumerable.Repeat($"beyond {place}", furthest + 1));
            double siteKm = FirstSiteKm(place, inbound);
            for (int step = 0; step < furthest; step++, near++)
            {
                (double fromKm, double toKm) = (_grid.Km[step], _grid.Km[step + 1]);
                GraphLink link = new(inbound ? near + 1 : near, inbound ? near : near + 1, toKm - fromKm, 1, _speedKmh, "road");
                link.Sites.AddRange(step == 0 && !inbound ? SitesAtEnd(place).Select(last => (last, 0.0)) : []);
                for (; siteKm < toKm; siteKm += _spacingKm)
                {
                    link.Sites.Add((site, Math.Min(inbound ? toKm - siteKm : siteKm - fromKm, 0.999 * link.Km)));
                }

                links.Add(link);
            }
        }

        return _links.Values.SelectMany(links => links);
    }

    /// <summary>The journeys from where trips really start to where they really end.</summary>
    public Journey[] Whole(Journey[] onRoad, RoadGraph graph)
    {
        ILookup<GraphLink, int> segmentsOf = Enumerable.Range(0, graph.Segments.Length).ToLookup(s => graph.Segments[s].Link);
        int[] Drive(int place, bool inbound, int steps)
        {
            IEnumerable<GraphLink> links = steps == 0 ? [] : _links[(graph.Places[place], inbound)].Take(steps);
            return [.. (inbound ? links.Reverse() : links).SelectMany(link => segmentsOf[link])];
        }

        IEnumerable<Journey> Split(Journey journey) =>
            !_shares.TryGetValue(
                (journey.Group.Id, graph.Places[journey.Origin], graph.Places[journey.Destination]), out var shares)
                ? [journey]
                : from before in Enumerable.Range(0, _grid.Km.Length)
                  from after in Enumerable.Range(0, _grid.Km.Length)
                  where shares[before, after] > 0
                  select Extended(
                      journey with { Trips = journey.Trips * shares[before, after] },
                      Drive(journey.Origin, inbound: true, before), Drive(journey.Destination, inbound: false, after), graph);

        return [.. onRoad.SelectMany(Split)];
    }

    private static Journey Extended(Journey journey, int[] before, int[] after, RoadGraph graph)
    {
        SideTrip Later(SideTrip trip) =>
            trip with { Leaves = trip.Leaves + before.Length, Rejoins = trip.Rejoins + before.Length };
        Route Longer(Route route) => route with
        {
            Segments = [.. before, .. route.Segments, .. after],
            SideTrips = Array.ConvertAll(route.SideTrips, Later),
        };

        return journey with
        {
            Origin = before.Length > 0 ? graph.Segments[before[0]].From : journey.Origin,
            Destination = after.Length > 0 ? graph.Segments[after[^1]].To : journey.Destination,
            Routes = Array.ConvertAll(journey.Routes, Longer),
            Fallbacks = Array.ConvertAll(journey.Fallbacks, Longer),
        };
    }

    private void AddPair(TrafficGroup group, OdPair[] rows, IReadOnlyDictionary<string, double> meanKm)
    {
        (string origin, string destination) = (rows[0].Origin, rows[0].Destination);
        double[] Distances(string place, OdPair row) =>
            _grid.Exponential(Math.Min(meanKm.GetValueOrDefault(place), row.MaxBeyondKm ?? double.PositiveInfinity));

        double[,] shares = new double[_grid.Km.Length, _grid.Km.Length];
        foreach (OdPair row in rows)
        {
            (double[] before, double[] after) = (Distances(origin, row), Distances(destination, row));
            ForEach(shares, (i, j) => shares[i, j] += row.Trips * before[i] * after[j]);
        }

        double trips = rows.Sum(row => row.Trips), kept = shares.Cast<double>().Where(own => own >= MinShare * trips).Sum();
        ForEach(shares, (i, j) => shares[i, j] = shares[i, j] >= MinShare * trips ? shares[i, j] / kept : 0);
        if (origin != destination && shares[0, 0] < 1)
        {
            _shares[(group.Id, origin, destination)] = shares;
            _links.TryAdd((origin, true), []);
            _links.TryAdd((destination, false), []);
        }
    }

    private static void ForEach(double[,] cells, Action<int, int> act)
    {
        for (int cell = 0; cell < cells.Length; cell++)
        {
            act(cell / cells.GetLength(1), cell % cells.GetLength(1));
        }
    }

    /// <summary>The furthest of the grid's distances that any trip drives on one side of a place.</summary>
    private int Furthest(string place, bool inbound)
    {
        int furthest = 0;
        foreach ((_, double[,] shares) in _shares.Where(pair => (inbound ? pair.Key.Origin : pair.Key.Destination) == place))
        {
            ForEach(shares, (i, j) => furthest = shares[i, j] > 0 ? Math.Max(furthest, inbound ? i : j) : furthest);
        }

        return furthest;
    }

    /// <summary>At a corridor's end, the sites beyond continue the spacing from the last one on the road.</summary>
    private double FirstSiteKm(string place, bool inbound)
    {
        double[] gapsKm = [.. SitesBeforeEnd(place, inbound).Select(site => site.GapKm)];
        return gapsKm.Length == 0 ? _spacingKm / 2 : Math.Max(_spacingKm - gapsKm.Min(), _spacingKm / 10);
    }

    /// <summary>Trips that go on pass a site at the very end, though those that end there do not.</summary>
    private IEnumerable<int> SitesAtEnd(string place) =>
        SitesBeforeEnd(place, inbound: false).Where(site => site.GapKm == 0).Select(site => site.Index);

    /// <summary>The sites that serve the traffic into or out of a corridor's end; none for any other place.</summary>
    private IEnumerable<(int Index, double GapKm)> SitesBeforeEnd(string place, bool inbound)
    {
        IReadOnlyList<Interchange> all = _scenario.Road.Interchanges;
        if (all.Count == 0 || !RoadEnds.Of(_scenario.Road).Contains(place))
        {
            return [];
        }

        double KmOf(string id) => all.First(at => at.Id == id).Km;
        double endKm = KmOf(place);
        Direction other = (endKm == all.Min(at => at.Km)) == inbound ? Direction.Decreasing : Direction.Increasing;
        return _scenario.Sites.Index().Where(site => site.Item.Direction != other)
            .Select(site => (site.Index, Math.Abs((site.Item.Km ?? KmOf(site.Item.Node!)) - endKm)));
    }
}
