using Layby.Costs;
using Layby.Drivers;
using Layby.Roads;
using Layby.Scenarios;

namespace Layby.Equilibrium;

/// <summary>Sites that share drivers with one another and with no others, such as those of one carriageway.</summary>
internal sealed record Part(int[] Sites, int[] Trees);

/// <summary>A checked scenario, with all that no plan changes worked out.</summary>
internal sealed class Model
{
    public Model(Scenario scenario)
    {
        Scenario = scenario;
        Tastes = Tastes.Of(scenario);
        RoadGraph graph = Corridor.Graph(scenario.Road, scenario.Sites);
        DepartureProfile profile = new(scenario.Demand.Profile);
        Day = new DayModel(scenario, new Traffic(graph, scenario.Road, Journeys(graph, profile), profile, scenario.Demand.EvShare));
        (Supplies, Distances) = (new SiteSupplies(scenario), new SiteDistances(graph, scenario.Sites.Count));
        (Ledger, Limits) = (new Ledger(scenario), new LimitCheck(scenario, Day.NeedCharge));
        Clusters =
        [
            .. scenario.Sites.Index().Where(site => scenario.Mobile is not null && !string.IsNullOrEmpty(site.Item.Cluster))
                .GroupBy(site => site.Item.Cluster, site => site.Index).Select(sites => sites.ToArray()).Where(sites => sites.Length > 1),
        ];
        Parts = Split();
    }

    public Scenario Scenario { get; }

    public Tastes Tastes { get; }

    public DayModel Day { get; }

    /// <summary>Each has an equilibrium of its own, so a change to one leaves the others as they were.</summary>
    public Part[] Parts { get; }

    public SiteSupplies Supplies { get; }

    public SiteDistances Distances { get; }

    public Ledger Ledger { get; }

    public LimitCheck Limits { get; }

    /// <summary>The sites of each cluster.</summary>
    public int[][] Clusters { get; }

    private Journey[] Journeys(RoadGraph graph, DepartureProfile profile)
    {
        Demand demand = Scenario.Demand;
        double toDaily = demand.Scale / (demand.Per == DemandPeriod.PeakHour ? profile.PeakHourShare : 1);
        return
        [
            .. from pair in demand.Od
               where pair.Trips > 0 && pair.Origin != pair.Destination
               group pair by graph.Place(pair.Destination) into bound
               let paths = new QuickestPaths(graph, bound.Key)
               from same in bound.GroupBy(pair => graph.Place(pair.Origin))
               select new Journey(same.Key, bound.Key, toDaily * same.Sum(pair => pair.Trips), [new Route(paths.From(same.Key))]),
        ];
    }

    private Part[] Split()
    {
        int[] leader = [.. Enumerable.Range(0, Scenario.Sites.Count)];
        int Leader(int site) => leader[site] == site ? site : leader[site] = Leader(leader[site]);
        int[][] used = [.. Day.Trees.Select(tree => tree.Sites.ToArray())];

        // Spill joins all sites, through the road.
        foreach (int[] together in Clusters.Concat(Tastes.SpillMin > 0 ? [[.. used.SelectMany(sites => sites)]] : used))
        {
            Array.ForEach(together, site => leader[Leader(site)] = Leader(together[0]));
        }

        return
        [
            .. from tree in Enumerable.Range(0, used.Length)
               where used[tree].Length > 0
               group tree by Leader(used[tree][0]) into trees
               select new Part([.. Enumerable.Range(0, leader.Length).Where(site => Leader(site) == trees.Key)], [.. trees]),
        ];
    }
}
