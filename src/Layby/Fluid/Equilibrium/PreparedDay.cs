using Layby.Fluid.Drivers;
using Layby.Network;

namespace Layby.Fluid.Equilibrium;

/// <summary>Sites that share drivers with one another and with no others, such as those of one carriageway.</summary>
internal sealed record NetworkPart(int[] Sites, int[] Trees)
{
    /// <summary>How many threads a full evaluation of it can use; see <see cref="TripBatches"/>.</summary>
    public int Batches { get; init; } = 1;
}

/// <summary>A checked scenario, with all that no plan changes worked out.</summary>
internal sealed class PreparedDay
{
    private readonly Journey[] _journeys;

    /// <param name="scenario">One day.</param>
    /// <param name="preparation">How to work it out.</param>
    /// <param name="like">A day with the same OD pairs and vehicles, whose routes can be shared.</param>
    public PreparedDay(Scenario scenario, PreparationOptions preparation, PreparedDay? like = null)
    {
        Scenario = scenario;
        ChoiceParameters = ChoiceParameters.Of(scenario);
        RoadGraph graph = like?.Trips.Traffic.Graph ?? RoadGraphBuilder.Graph(scenario);
        _journeys = JourneyBuilder.Of(scenario, graph, preparation.Threads, like?._journeys);
        ILookup<bool, Journey> joined = _journeys.ToLookup(journey => journey.Routes.Length > 0);
        TrafficAssignment traffic = new(graph, scenario, [.. joined[true]]);
        Trips = new DayTrips(scenario, traffic, [.. Unconnected(joined[false], graph)], preparation);
        Beyond = SitesBeyond.Of(scenario, graph);
        Equipment = new SiteEquipmentBuilder(scenario, _journeys);
        Distances = new SiteDistances(graph, scenario.Sites.Count);
        Clusters =
        [
            .. scenario.Sites.Index().Where(site => scenario.Mobile is not null && !string.IsNullOrEmpty(site.Item.Cluster))
                .GroupBy(site => site.Item.Cluster, site => site.Index)
                .Select(sites => sites.ToArray()).Where(sites => sites.Length > 1),
        ];
        Parts = [.. Split().Select(part => part with { Batches = TripBatches.CountFor(Trips.Trees, part.Trees) })];
    }

    public Scenario Scenario { get; }

    public ChoiceParameters ChoiceParameters { get; }

    public DayTrips Trips { get; }

    /// <summary>The road's sites, and one for all those beyond it.</summary>
    public int SiteCount => Scenario.Sites.Count + (Beyond is null ? 0 : 1);

    /// <summary>Null where no trip drives beyond the road.</summary>
    public SitesBeyond? Beyond { get; }

    /// <summary>Each has an equilibrium of its own, so a change to one leaves the others as they were.</summary>
    public NetworkPart[] Parts { get; }

    public SiteEquipmentBuilder Equipment { get; }

    public SiteDistances Distances { get; }

    /// <summary>The sites of each cluster.</summary>
    public int[][] Clusters { get; }

    /// <summary>Infinite unless roads join the two sites both ways.</summary>
    public double RoundTripKm(int from, int to) => Distances.Between(from, to).Km + Distances.Between(to, from).Km;

    private static IEnumerable<UnservableTrips> Unconnected(IEnumerable<Journey> journeys, RoadGraph graph) =>
        from journey in journeys
        from vehicle in journey.Group.Vehicles
        let ends = (Origin: graph.Places[journey.Origin], Destination: graph.Places[journey.Destination])
        select new UnservableTrips
        {
            Origin = ends.Origin,
            Destination = ends.Destination,
            Vehicle = vehicle.Id,
            Trips = journey.Trips * journey.Group.ShareOf(vehicle),
            GapFrom = ends.Origin,
            GapTo = ends.Destination,
            Unconnected = true,
        };

    private NetworkPart[] Split()
    {
        // The sites beyond the road are like all those on it, and so join them.
        if (Beyond is not null)
        {
            return [new NetworkPart(
                [.. Enumerable.Range(0, Scenario.Sites.Count)], [.. Enumerable.Range(0, Trips.Trees.Length)])];
        }

        int[] leader = [.. Enumerable.Range(0, Scenario.Sites.Count)];
        int Leader(int site) => leader[site] == site ? site : leader[site] = Leader(leader[site]);
        int[][] used = [.. Trips.Trees.Select(tree => tree.Sites.ToArray())];

        // Spill joins all sites, through the road.
        foreach (int[] together in Clusters.Concat(ChoiceParameters.SpillMin > 0 ? [[.. used.SelectMany(sites => sites)]] : used))
        {
            Array.ForEach(together, site => leader[Leader(site)] = Leader(together[0]));
        }

        return
        [
            .. from tree in Enumerable.Range(0, used.Length)
               where used[tree].Length > 0
               group tree by Leader(used[tree][0]) into trees
               let sites = Enumerable.Range(0, leader.Length).Where(site => Leader(site) == trees.Key)
               select new NetworkPart([.. sites], [.. trees]),
        ];
    }
}
