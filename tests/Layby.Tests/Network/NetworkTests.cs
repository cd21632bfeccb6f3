using Layby.Network;

namespace Layby.Tests.Network;

public class NetworkTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void A_corridor_gives_the_same_result_as_a_network_that_allows_no_detour()
    {
        Scenario corridor = RandomScenario.Corridor(7, sites: 6, km: 400, evTrips: 600);
        Interchange[] gates = [.. corridor.Road.Interchanges];
        Scenario network = corridor with
        {
            Road = Road([.. gates.Zip(gates.Skip(1), (a, b) => (a.Id, b.Id, b.Km - a.Km))]) with { Lanes = 4 },
            Drivers = corridor.Drivers with { MaxDetour = 0 },
            Sites =
            [
                .. from site in corridor.Sites
                   let i = Array.FindLastIndex(gates, gate => gate.Km < site.Km)
                   select site with { From = gates[i].Id, To = gates[i + 1].Id, Km = site.Km - gates[i].Km },
            ],
        };

        Assert.Equal(Evaluate(corridor, 4).CostPerDay.Total, Evaluate(network, 4).CostPerDay.Total, 1e-3);
    }

    [Theory]
    [InlineData(120, 2)]
    [InlineData(126, 1)]
    public void Routes_stay_within_the_detour(double southKm, int routes)
    {
        Scenario scenario = Diamond(100, southKm);

        Assert.Equal(routes, JourneyBuilder.Of(scenario, RoadGraphBuilder.Graph(scenario))[0].Routes.Length);
    }

    [Fact]
    public void Routes_that_overlap_do_not_count_twice()
    {
        // Three routes of 100 km; two share their first 60. Their path sizes are 0.7, 0.7 and 1.
        Scenario scenario = Trips(
            Road(("A", "M", 60), ("M", "N", 20), ("N", "B", 20), ("M", "O", 20), ("O", "B", 20), ("A", "S", 50), ("S", "B", 50)),
            0.36, "N", "O", "S");

        Result result = Evaluate(scenario, 30);

        Assert.Equal(240 * 0.7 / 2.4, result.Sites[0].Sessions, 0.01);
        Assert.Equal(240 * 1.0 / 2.4, result.Sites[2].Sessions, 0.01);
    }

    [Fact]
    public void Drivers_split_between_routes_by_logit_and_the_extra_driving_is_costed()
    {
        Result result = Evaluate(Diamond(100, 110), 30);

        // 10 km is 6 minutes.
        double south = 240 / (1 + Math.Exp(0.6));
        Assert.Equal(south, result.Sites[1].Sessions, 0.01);
        Assert.Equal(25 * ((240 * 20) + (south * 6)) / 60, result.CostPerDay.Time, 0.01);
    }

    [Theory]
    [InlineData(Engine.Fluid)]
    [InlineData(Engine.Events)]
    public void Drivers_leave_the_quickest_route_to_reach_a_charger(Engine engine)
    {
        Result result = new Planner(Diamond(100, 120)).Evaluate([new("S", 30)], new() { Engine = engine, Days = 20 }, Token);

        Assert.Equal(240, result.Sites[1].Sessions, 2.0);
        Assert.Equal(25 * 240 * (20 + 12) / 60.0, result.CostPerDay.Time, 60.0);
    }

    [Fact]
    public void Drivers_leave_the_quickest_route_to_avoid_a_queue_and_both_engines_agree()
    {
        Planner planner = new(Diamond(100, 120));
        SitePlan[] plan = [new("N", 2), new("S", 30)];

        Result fluid = planner.Evaluate(plan, null, Token),
        events = planner.Evaluate(plan, new() { Engine = Engine.Events, Days = 400 }, Token);

        Assert.True(fluid.Sites[1].Sessions > 2 * 240 / (1 + Math.Exp(1.2)));
        Assert.Equal(fluid.Sites[1].Sessions, events.Sites[1].Sessions, 2.0);
    }

    [Fact]
    public void Traffic_too_heavy_for_the_quickest_route_takes_another()
    {
        // One lane carries about 48,000 a day, and at free speed 77 % would go north.
        Scenario scenario = Diamond(100, 120);
        scenario = scenario with
        {
            Road = scenario.Road with { Lanes = 1 },
            Demand = scenario.Demand with { Od = [new("A", "B", 70_000)], EvShare = 0.001 },
        };

        Assert.InRange(Evaluate(scenario, 30).Road.DelayHours, 0, 70_000 * 0.25);
        Assert.Throws<InputException>(() => new Planner(scenario with { Drivers = new() { MaxRoutes = 1 } }));
    }

    [Fact]
    public void Trips_between_unconnected_places_are_reported_and_not_costed()
    {
        Scenario scenario = Trips(Road(("A", "N", 50), ("N", "B", 50), ("X", "Y", 5)), 0.3, "N");

        Result result = Evaluate(
            scenario with { Demand = scenario.Demand with { Od = [new("A", "B", 240), new("A", "Y", 60)] } }, 30);

        Assert.Equal((300, 60), (result.Trips.Ev, result.Trips.Unservable));
        Assert.True(Assert.Single(result.Unservable).Unconnected);
        Assert.Equal(0, result.CostPerDay.Failure, 1e-6);
    }

    [Theory]
    [InlineData(Engine.Fluid)]
    [InlineData(Engine.Events)]
    public void Trips_with_an_hour_leave_in_it(Engine engine)
    {
        Scenario scenario = Trips(Road(("A", "N", 1), ("N", "B", 99)), 0.3, "A");
        scenario = scenario with
        {
            Demand = new() { Od = [new("A", "B", 30) { Hour = 7 }, new("A", "B", 10) { Hour = 20 }], EvShare = 1 },
        };

        IReadOnlyList<double> hourly = new Planner(scenario)
            .Evaluate([new("A", 30)], new() { Engine = engine, Days = 2000 }, Token).Sites[0].HourlyArrivals;

        Assert.Equal(30, hourly[7], 0.5);
        Assert.Equal(10, hourly[20], 0.5);
    }

    private static Result Evaluate(Scenario scenario, int chargers) =>
        new Planner(scenario).Evaluate([.. scenario.Sites.Select(site => new SitePlan(site.Id, chargers))], null, Token);

    private static Scenario Diamond(double northKm, double southKm) =>
        Trips(Road(("A", "N", northKm / 2), ("N", "B", northKm / 2), ("A", "S", southKm / 2), ("S", "B", southKm / 2)), 0.3,
            "N", "S");

    private static Road Road(params (string A, string B, double Km)[] roads) => new()
    {
        Nodes = [.. roads.SelectMany(road => new[] { road.A, road.B }).Distinct().Select(id => new RoadNode(id))],
        Links = [.. roads.SelectMany(road => new RoadLink[] { new(road.A, road.B, road.Km), new(road.B, road.A, road.Km) })],
    };

    /// <summary>240 calm drivers from A to B, evenly through the day, with a range of 300 km when full.</summary>
    private static Scenario Trips(Road road, double soc, params string[] sites) => RandomScenario.Corridor(1) with
    {
        Road = road,
        Sites = [.. sites.Select(node => new Site(node) { Node = node })],
        Demand = new Demand { Od = [new("A", "B", 240)], Profile = [1], EvShare = 1 },
        Vehicles = [new("car") { BatteryKwh = 60, KwhPer100Km = 20, Soc = new(soc, 0) }],
        Drivers = new() { ComfortSoc = 0 },
        Charging = new() { Minutes = 20 },
    };
}
