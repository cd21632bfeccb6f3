using Layby.Network;

namespace Layby.Fluid.Drivers;

/// <summary>
/// Sorts the trips to one destination into those that never stop, those that must, and those that no plan can serve.
/// See docs/model.md, "Charge and reach".
/// </summary>
internal sealed class ChoiceTreeBuilder
{
    private readonly Scenario _scenario;
    private readonly VehicleClass _vehicle;
    private readonly TravelTimes _times;
    private readonly DestinationRoutes _destination;
    private readonly VehicleReach _reach;
    private readonly CohortTable _cohorts;
    private readonly List<TripsBySoc> _groups = [];
    private readonly List<(RouteOption Option, CohortTable.PendingCohort First)> _options = [];
    private readonly List<UnservableTrips> _unservable = [];
    private readonly bool _countsOnly;
    private ThroughTrips _through;
    private double _countedStopping;

    private ChoiceTreeBuilder(
        Scenario scenario, VehicleClass vehicle, TravelTimes times, DestinationRoutes destination,
        double bandSoc, bool countsOnly)
    {
        _countsOnly = countsOnly;
        (_scenario, _vehicle, _times, _destination) = (scenario, vehicle, times, destination);
        _reach = new VehicleReach(vehicle, times, destination.Waypoints, new RangeAnxiety(scenario.Drivers.ComfortSoc));
        _cohorts = new CohortTable(scenario, vehicle, destination.Waypoints, _reach, bandSoc);
    }

    private bool MustStop => _vehicle.Soc.At == SocPlace.FirstSite;

    /// <summary>
    /// With <c>countsOnly</c>, the tree has no cohorts, and all trips that must stop are one group. There must be memory for
    /// as many such trees as are built at once.
    /// </summary>
    public static ChoiceTree Build(
        Scenario scenario, VehicleClass vehicle, TravelTimes times, DestinationRoutes destination, int index, double bandSoc,
        bool countsOnly, int builtAtOnce)
    {
        ChoiceTreeBuilder builder = new(scenario, vehicle, times, destination, bandSoc, countsOnly);
        if (!countsOnly)
        {
            builder._cohorts.RequireMemory(builtAtOnce);
        }

        foreach ((Journey journey, int firstApproach) in destination.Journeys)
        {
            builder.Add(journey, firstApproach);
        }

        (WaypointCohorts[] waypoints, Cohort[] cohorts) = countsOnly ? ([], []) : builder._cohorts.Finish(times);
        return new ChoiceTree
        {
            Destination = index,
            Waypoints = waypoints,
            Cohorts = cohorts,
            Groups = countsOnly ? [new TripsBySoc(0, builder._countedStopping, 0, 0)] : [.. builder._groups],
            Options = [.. builder._options.Select(o => o.Option with { Onward = o.Option.Onward with { To = o.First.Index } })],
            Through = builder._through,
            Unservable =
            [
                .. builder._unservable.GroupBy(row => row with { Trips = 0 })
                    .Select(rows => rows.Key with { Trips = rows.Sum(row => row.Trips) }),
            ],
        };
    }

    private void Add(Journey journey, int firstApproach)
    {
        double trips = journey.Trips * journey.Group.ShareOf(_vehicle);
        double[] extraMin = journey.ExtraMin(_times);
        CandidateRoute[] all = [.. extraMin.Select((minutes, i) => Candidate(firstApproach + i, minutes))];
        CandidateRoute[] routes = all[..journey.Routes.Length], fallbacks = all[journey.Routes.Length..];
        if (MustStop && journey.Routes[0].ToFirstSite is null)
        {
            _through = _through.Plus(new ThroughTrips(trips, 0, 0));
            return;
        }

        // Bands of final charge line up across origins, so that their cohorts can merge.
        IEnumerable<double> bands = Enumerable.Range(0, (int)(1 / _cohorts.BandSoc) + 2)
            .Select(band => (routes[0].SocToGo % _cohorts.BandSoc) + (band * _cohorts.BandSoc));
        IEnumerable<double> thresholds =
            all.SelectMany(route => _reach.Thresholds(route.Approach).Select(soc => soc + route.SocToGo));
        foreach (SocSlice slice in SocSlice.Cut(_vehicle.Soc, bands.Concat(thresholds)))
        {
            double share = trips * slice.Share;
            if (!TryAdd(firstApproach, routes, slice, share)
                && !fallbacks.Any(route => TryAdd(firstApproach, [route], slice, share)))
            {
                _unservable.Add(Gap(journey, routes[0], slice.Mean - routes[0].SocToGo) with { Trips = share });
            }
        }
    }

    /// <summary>A driver who wants a charge, but is too full for one at every site, drives through if the charge lasts.</summary>
    private bool TryAdd(int quickest, CandidateRoute[] routes, SocSlice soc, double trips)
    {
        CandidateRoute[] nonStop = Array.FindAll(routes, route => _reach.Reaches(-1, soc.Mean - route.SocToGo));
        if ((MustStop || nonStop.Length == 0) && AddStopping(quickest, routes, soc, trips))
        {
            return true;
        }

        if (nonStop.Length > 0 && !_countsOnly)
        {
            AddThrough(nonStop, soc, trips);
        }

        return nonStop.Length > 0;
    }

    private CandidateRoute Candidate(int index, double extraMin)
    {
        WaypointRoute approach = _destination.Approaches[index];
        double disutility = (_scenario.Drivers.SensitivityPerMin * extraMin) - Math.Log(approach.Route.PathSize);
        double socToGo = _reach.SocToGo(approach) - (MustStop ? _reach.SocToFirstSite(approach) : 0);
        return new CandidateRoute(index, approach, socToGo, extraMin, disutility);
    }

    private void AddThrough(CandidateRoute[] routes, SocSlice soc, double trips)
    {
        double perAnxietyMin = _scenario.Drivers.SensitivityPerMin * _scenario.Costs.AnxietyPerHour / _scenario.Costs.TimePerHour;
        SocSlice OnEntry(CandidateRoute route) => soc.Shifted(_reach.SocToGo(route.Approach) - route.SocToGo);
        double[] anxietyMin = [.. routes.Select(route => _reach.AnxietyMin(route.Approach.Route.Segments, OnEntry(route)))];
        double[] costs = [.. routes.Select((route, i) => route.Disutility + (perAnxietyMin * anxietyMin[i]))];
        double[] weights = [.. costs.Select(cost => Math.Exp(costs.Min() - cost))];
        for (int i = 0; i < routes.Length; i++)
        {
            double taking = trips * weights[i] / weights.Sum();
            _through = _through.Plus(new ThroughTrips(taking, taking * anxietyMin[i], taking * routes[i].ExtraMin));
        }
    }

    private bool AddStopping(int quickest, CandidateRoute[] routes, SocSlice soc, double trips)
    {
        if (_countsOnly)
        {
            bool stops = Array.Exists(routes, route => _cohorts.AnyStop(route.Approach.First, soc.Mean - route.SocToGo, false));
            _countedStopping += stops ? trips : 0;
            return stops;
        }

        int first = _options.Count;
        foreach (CandidateRoute route in routes)
        {
            SocSlice final = soc.Shifted(-route.SocToGo);

            // The floor keeps a cohort's means defined on routes that almost nobody takes.
            if (_cohorts.Enter(route.Approach.First, final, Math.Max(1e-30, trips * Math.Exp(-route.Disutility))) is { } cohort)
            {
                double anxietyMin = _reach.AnxietyMin(route.Approach.Leg, final.Shifted(_reach.SocToGo(route.Approach)));
                RouteOption option = new(route.Index, new OnwardDrive(0, anxietyMin), route.ExtraMin, route.Disutility);
                _options.Add((option, cohort));
            }
        }

        if (_options.Count > first)
        {
            _groups.Add(new TripsBySoc(quickest, trips, first, _options.Count));
        }

        return _options.Count > first;
    }

    /// <summary>Charges at every site on the quickest route, and names the first stretch that is still too long.</summary>
    private UnservableTrips Gap(Journey journey, CandidateRoute route, double finalSoc)
    {
        RoadGraph graph = _times.Graph;
        (string from, double km, int at) = (graph.Places[journey.Origin], graph.Km(route.Approach.Leg), route.Approach.First);
        (string To, double Km) nearest = ("", double.PositiveInfinity);
        while (at >= 0)
        {
            Waypoint waypoint = _destination.Waypoints.All[at];
            string site = _scenario.Sites.ElementAtOrDefault(waypoint.Site)?.Id ?? RoadBeyond.SiteId;
            bool helps = waypoint.Turning is null
                || (!waypoint.Turning.Trip.OnlyAfterCharging && _reach.FinalAfterCharging(at) > finalSoc);
            if (helps && _reach.Reaches(at, finalSoc))
            {
                finalSoc = Math.Max(finalSoc, _reach.FinalAfterCharging(at));
                (from, km, at) = (site, graph.Km(waypoint.FromSite.Leg), waypoint.FromSite.Next);
                nearest = ("", double.PositiveInfinity);
            }
            else
            {
                nearest = helps && km + graph.Km(waypoint.ToSite) < nearest.Km ? (site, km + graph.Km(waypoint.ToSite)) : nearest;
                (km, at) = (km + graph.Km(waypoint.Leg), waypoint.Next);
            }
        }

        nearest = km < nearest.Km ? (graph.Places[journey.Destination], km) : nearest;
        return new UnservableTrips
        {
            Origin = graph.Places[journey.Origin],
            Destination = graph.Places[journey.Destination],
            Vehicle = _vehicle.Id,
            GapFrom = from,
            GapTo = nearest.To,
            GapKm = Math.Round(nearest.Km, 6),
        };
    }

    /// <summary>A route, with the charge used from where the class's charge is given to the destination.</summary>
    private sealed record CandidateRoute(int Index, WaypointRoute Approach, double SocToGo, double ExtraMin, double Disutility);
}
