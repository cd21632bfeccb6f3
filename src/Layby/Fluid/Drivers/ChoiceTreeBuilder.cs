using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Layby.Network;

namespace Layby.Fluid.Drivers;

/// <summary>How closely a tree follows the cars.</summary>
/// <param name="BandSoc">The widest range of charge that is treated as one.</param>
/// <param name="Sample">Null to follow every slice.</param>
/// <param name="CountsOnly">If set, the tree has no cohorts, and all trips that must stop are one group.</param>
internal sealed record TreeDetail(double BandSoc, SliceSample? Sample, bool CountsOnly);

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
    private readonly TreeDetail _detail;
    private readonly List<double> _cuts = [];
    private ThroughTrips _through;
    private double _countedStopping;
    private int _picks;

    private ChoiceTreeBuilder(
        Scenario scenario, VehicleClass vehicle, TravelTimes times, DestinationRoutes destination, TreeDetail detail)
    {
        (_scenario, _vehicle, _times, _destination, _detail) = (scenario, vehicle, times, destination, detail);
        _reach = new VehicleReach(vehicle, times, destination.Waypoints, new RangeAnxiety(scenario.Drivers.ComfortSoc));
        _cohorts = new CohortTable(scenario, vehicle, destination.Waypoints, _reach, detail.BandSoc);
    }

    private enum Fate
    {
        Stops,
        DrivesThrough,
        Unservable,
    }

    private bool MustStop => _vehicle.Soc.At == SocPlace.FirstSite;

    /// <summary>There must be memory for as many such trees as are built at once.</summary>
    public static ChoiceTree Build(
        Scenario scenario, VehicleClass vehicle, TravelTimes times, DestinationRoutes destination, int index, TreeDetail detail,
        int builtAtOnce)
    {
        bool countsOnly = detail.CountsOnly;
        ChoiceTreeBuilder builder = new(scenario, vehicle, times, destination, detail) { _picks = 7919 * index };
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

        // Where the routes fail them, cars take the first fallback that serves.
        CandidateRoute[][] tiers = [routes, .. fallbacks.Select(route => new[] { route })];
        ReadOnlySpan<SocSlice> slices = CollectionsMarshal.AsSpan(SocSlice.Cut(_vehicle.Soc, Cuts(all)));
        for (int first = 0, end; first < slices.Length; first = end)
        {
            (Fate fate, int tier) = FateOf(tiers, slices[first].Mean);
            for (end = first + 1; end < slices.Length && FateOf(tiers, slices[end].Mean) == (fate, tier);)
            {
                end++;
            }

            ReadOnlySpan<SocSlice> alike = slices[first..end];
            foreach (SocSlice slice in fate != Fate.Unservable && _detail.Sample is { } sample
                ? CollectionsMarshal.AsSpan(sample.Of(alike, trips, ref _picks))
                : alike)
            {
                if (fate == Fate.Unservable)
                {
                    _unservable.Add(Gap(journey, routes[0], slice.Mean - routes[0].SocToGo) with { Trips = trips * slice.Share });
                }
                else if (_detail.CountsOnly)
                {
                    _countedStopping += fate == Fate.Stops ? trips * slice.Share : 0;
                }
                else if (fate == Fate.Stops)
                {
                    AddStopping(firstApproach, tiers[tier], slice, trips * slice.Share);
                }
                else
                {
                    AddThrough(tiers[tier], slice, trips * slice.Share);
                }
            }
        }
    }

    /// <summary>The charges at which a journey's cars are sliced.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<double> Cuts(CandidateRoute[] routes)
    {
        // Bands of final charge line up across origins, so that their cohorts can merge.
        _cuts.Clear();
        for (int band = 0; band < (int)(1 / _cohorts.BandSoc) + 2; band++)
        {
            _cuts.Add((routes[0].SocToGo % _cohorts.BandSoc) + (band * _cohorts.BandSoc));
        }

        foreach (CandidateRoute route in routes)
        {
            _reach.AddThresholds(route.Approach, route.SocToGo, _cuts);
        }

        return _cuts;
    }

    /// <summary>A driver who wants a charge, but is too full for one at every site, drives through if the charge lasts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Fate Fate, int Tier) FateOf(CandidateRoute[][] tiers, double soc)
    {
        for (int tier = 0; tier < tiers.Length; tier++)
        {
            (bool lasts, bool mayStop) = (false, false);
            foreach (CandidateRoute route in tiers[tier])
            {
                lasts |= _reach.Reaches(-1, soc - route.SocToGo);
            }

            for (int i = 0; (MustStop || !lasts) && !mayStop && i < tiers[tier].Length; i++)
            {
                mayStop = _cohorts.AnyStop(tiers[tier][i].Approach.First, soc - tiers[tier][i].SocToGo, hasCharged: false);
            }

            if (mayStop || lasts)
            {
                return (mayStop ? Fate.Stops : Fate.DrivesThrough, tier);
            }
        }

        return (Fate.Unservable, 0);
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
        routes = Array.FindAll(routes, route => _reach.Reaches(-1, soc.Mean - route.SocToGo));
        double perAnxietyMin = _scenario.Drivers.SensitivityPerMin * _scenario.Costs.AnxietyPerHour / _scenario.Costs.TimePerHour;
        SocSlice OnEntry(CandidateRoute route) => soc.Shifted(_reach.SocToGo(route.Approach) - route.SocToGo);
        double[] anxietyMin = [.. routes.Select(route => _reach.AnxietyMin(route.Approach.Route.Segments, OnEntry(route)))];
        double[] costs = [.. routes.Select((route, i) => route.Disutility + (perAnxietyMin * anxietyMin[i]))];
        double least = costs.Min();
        double[] weights = Array.ConvertAll(costs, cost => Math.Exp(least - cost));
        double sum = weights.Sum();
        for (int i = 0; i < routes.Length; i++)
        {
            double taking = trips * weights[i] / sum;
            _through = _through.Plus(new ThroughTrips(taking, taking * anxietyMin[i], taking * routes[i].ExtraMin));
        }
    }

    private void AddStopping(int quickest, CandidateRoute[] routes, SocSlice soc, double trips)
    {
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

        _groups.Add(new TripsBySoc(quickest, trips, first, _options.Count));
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
