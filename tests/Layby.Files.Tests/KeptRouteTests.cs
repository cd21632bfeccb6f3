namespace Layby.Files.Tests;

/// <summary>West, Fork and East lie in a line, and North on a branch from Fork.</summary>
public sealed class KeptRouteTests : Folder
{
    private const string Route = "road.route=[Fork, East]";

    public KeptRouteTests() => Write("scenario.yaml", """
        road:
          nodes: [{id: West}, {id: Fork}, {id: East}, {id: North}]
          links:
            - {from: West, to: Fork, km: 150}
            - {from: Fork, to: West, km: 150}
            - {from: Fork, to: East, km: 120}
            - {from: East, to: Fork, km: 120}
            - {from: Fork, to: North, km: 90}
            - {from: North, to: Fork, km: 90}
        sites:
          - {id: w1, from: West, to: Fork, km: 40}
          - {id: w2, from: West, to: Fork, km: 110}
          - {id: e1, from: Fork, to: East, km: 30}
          - {id: e2, from: Fork, to: East, km: 90}
          - {id: n1, from: Fork, to: North, km: 45}
        demand:
          od:
            - {origin: West, destination: East, trips: 100}
            - {origin: East, destination: North, trips: 80}
            - {origin: West, destination: North, trips: 500}
          profile: [1]
          ev_share: 1
        vehicles: [{id: car, battery_kwh: 60, kwh_per_100km: 20, soc: {mean: 0.6, sd: 0.2, min: 0.3}}]
        charging: {minutes: 20}
        fixed: {kw: 160, price: 175000, life_years: 8, upkeep_per_day: 40}
        costs: {time_per_hour: 25, anxiety_per_hour: 37.5, failure: 500, discount_rate: 0.08}
        method: {step_min: 60}
        """);

    [Fact]
    public void It_keeps_the_route_s_sites_and_the_trips_that_use_it()
    {
        Scenario kept = Load(Route);

        Assert.Equal(["e1", "e2"], kept.Sites.Select(site => site.Id));
        Assert.Equal([100, 80], kept.Demand.Od.Select(pair => pair.Trips));
    }

    [Theory]
    [InlineData(Engine.Fluid, 1e-3)]
    [InlineData(Engine.Events, 0.04)]
    public void With_no_queues_its_sites_have_the_sessions_that_they_have_in_the_network(Engine engine, double share)
    {
        static Result Ample(Scenario s, Engine on) => new Planner(s).Evaluate(
            [.. s.Sites.Select(site => new SitePlan(site.Id, 30))],
            new() { Engine = on, Days = on == Engine.Events ? 300 : null });

        Result whole = Ample(Load(), Engine.Fluid), route = Ample(Load(Route), engine);

        Assert.All(route.Sites, site =>
            Assert.Equal(1, site.Sessions / whole.Sites.Single(same => same.Id == site.Id).Sessions, share));
    }

    [Fact]
    [Trait("Tier", "Slow")]
    public void The_search_plans_only_its_sites()
    {
        Planner planner = new(Load(Route, "sites.e1.max_fixed=5", "sites.e2.max_fixed=5", "limits.spacing.max_gap_km=100"));
        Result Best(Solver solver) => planner.FindPlan(new() { Solver = solver }, null, TestContext.Current.CancellationToken);

        (Result auto, Result exhaustive) = (Best(Solver.Auto), Best(Solver.Exhaustive));

        Assert.True(auto.Feasible);
        Assert.Equal(["e1", "e2"], auto.Plan.Select(row => row.Site));
        Assert.Equal(exhaustive.CostPerDay.Total, auto.CostPerDay.Total, 1e-3);
    }

    [Theory]
    [InlineData("[Fork, Est]", "not a node")]
    [InlineData("[Fork]", "two different nodes")]
    public void A_route_that_is_none_is_an_error(string nodes, string words) =>
        Assert.Contains(words, Assert.Single(Faults($"road.route={nodes}")).ToString());
}
