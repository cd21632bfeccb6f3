using Layby.Evaluation;
using Layby.Files;
using Layby.Fluid.Equilibrium;
using Layby.Numerics;
using Layby.Search;
using Layby.Tests.Simulation;

namespace Layby.Tests.Network;

/// <summary>
/// 240 calm drivers go from A to B at 100 km/h, with a range of 300 km. They charge to 80 %, must reach a site with 2 % and
/// leave the road with 10 %.
/// </summary>
public class SideTripTests
{
    private static readonly (string, string, double)[] Spur = [("A", "J", 100), ("J", "B", 150), ("J", "S", 15), ("S", "J", 15)];

    [Fact]
    public void Two_sites_on_slip_roads_are_planned_like_two_on_the_main_line()
    {
        Result result = ScenarioFile.Load(Repository.PathTo("tests/cases/answers/slip-road-sites")).Find(Solver.Auto);

        Assert.Empty(result.Unservable);
        Assert.Equal([4, 4], result.Plan.Select(site => site.Fixed));
        Assert.Equal(200, result.Sites.Sum(site => site.Sessions), 0.1);
        Assert.Equal(1572, result.CostPerDay.Total - (200 * 0.12 * 20 / 60), 1.0);
    }

    [Theory]
    [InlineData(10, 1)]
    [InlineData(30, 5)]
    public void Slip_roads_in_a_row_draw_the_traffic_of_sites_with_a_detour(int count, int maxRoutes)
    {
        double apartKm = 800.0 / (count + 1);
        Scenario slips = SlipRoads(count, apartKm).Soc(new SocDistribution(0.6, 0.1) { Min = 0.35 });
        slips = slips with { Drivers = new() { MaxRoutes = maxRoutes } };
        Scenario corridor = Paper.Trip(800, [.. Enumerable.Range(1, count).Select(i => (i * apartKm) + 0.5)])
            .EachSite(site => site with { DetourMin = 0.12 });
        corridor = corridor with { Vehicles = slips.Vehicles };

        (Result expected, Result actual) = (corridor.Evaluate(6), slips.Evaluate(6));

        Assert.InRange(actual.Sites.Sum(site => site.Sessions), 3 * 240, 5 * 240);
        Assert.All(expected.Sites.Zip(actual.Sites), both => Assert.Equal(both.First.Sessions, both.Second.Sessions, 1.0));
        Paper.Near(expected.CostPerDay.Total, actual.CostPerDay.Total, 0.002);
    }

    [Theory]
    [InlineData(WhenFull.Leave)]
    [InlineData(WhenFull.Spill)]
    public void A_car_turned_away_at_the_end_of_a_spur_has_spent_the_charge_to_get_there(WhenFull whenFull)
    {
        // Its 150 km reach T, 130 km along the route, unless it has first driven 30 km to S and back.
        Scenario scenario = Trips([Spur[0], ("J", "T", 30), ("T", "B", 120), .. Spur[2..]], 0.5, "S", "T")
            .EachSite(site => site with { WaitingBays = 0 }).Cv(1);
        scenario = scenario with
        {
            Drivers = scenario.Drivers with { Information = Information.None, SensitivityPerMin = 0.01, WhenFull = whenFull },
        };
        SitePlan[] plan = [new("S", 1), new("T", Paper.Plenty)];

        (Result fluid, Result events) = (scenario.Evaluate(plan), scenario.Replay(400, plan));

        Assert.InRange(fluid.Sites[0].TurnedAway, 50, 150);
        Assert.Equal(events.Sites[1].Sessions, fluid.Sites[1].Sessions, 2.0);
        Assert.Equal(240, fluid.Trips.Completed + fluid.Trips.Failed, 1e-6);
        Assert.True(whenFull == WhenFull.Spill || Math.Abs(fluid.Sites[0].TurnedAway - fluid.Trips.Failed) < 1e-3);
    }

    [Fact]
    public void A_spur_costs_its_time_and_its_charge() => Check(Trips(Spur, 0.5, "S"), extraKm: 30, kwh: 18 + 23);

    [Fact]
    public void A_loop_may_rejoin_before_where_it_left() => Check(
        Trips([("A", "J", 90), ("J", "K", 10), ("K", "B", 150), ("K", "S", 5), ("S", "J", 5)], 0.5, "S"), extraKm: 20, kwh: 39);

    [Fact]
    public void A_site_may_stand_part_way_along_a_slip_road() => Check(
        Trips([("A", "J", 100), ("J", "K", 4), ("K", "B", 150), ("J", "S", 5), ("S", "K", 5)], 0.5) with
        {
            Sites = [new("S") { From = "S", To = "K", Km = 2 }],
        },
        extraKm: 6, kwh: 39.4);

    [Theory]
    [InlineData(Direction.Increasing, 20)]
    [InlineData(Direction.Both, 0)]
    public void A_site_on_the_other_carriageway_is_reached_by_turning_at_junctions(Direction direction, double extraKm) => Check(
        Trips([("A", "J", 100), ("J", "K", 10), ("K", "J", 10), ("K", "B", 150)], 0.5) with
        {
            Sites = [new("S") { From = "K", To = "J", Km = 4, Direction = direction }],
        },
        extraKm, kwh: 18 + (0.2 * (extraKm > 0 ? 114 : 106)));

    [Fact]
    public void A_car_turns_round_at_a_site_that_serves_both_sides_of_a_spur() => Check(
        Trips(Spur, 0.5) with { Sites = [new("S") { From = "J", To = "S", Km = 5 }] }, extraKm: 10, kwh: 39);

    [Fact]
    public void A_trip_may_stop_twice_on_one_side_road()
    {
        Scenario scenario = Trips(
            [("A", "J", 50), ("J", "K", 300), ("K", "B", 50), ("J", "S", 60), ("S", "T", 200), ("T", "K", 60)], 0.5, "S", "T");

        Check(scenario with { Drivers = new() { ComfortSoc = 0, MaxRoutes = 1 } }, extraKm: 20, kwh: 40 + 40, stops: 2);
    }

    [Fact]
    public void A_side_road_may_have_spurs_of_its_own()
    {
        Scenario scenario = Trips(
            [
                ("A", "B", 400), ("A", "J", 100), ("J", "K", 200), ("K", "B", 110),
                ("J", "S", 5), ("S", "J", 5), ("K", "T", 5), ("T", "K", 5),
            ],
            0.5, "S", "T");

        Check(scenario with { Drivers = new() { ComfortSoc = 0, MaxRoutes = 1 } }, extraKm: 30, kwh: 39 + 42, stops: 2);
    }

    [Theory]
    [InlineData(0.12, 0.5, 150, "")]
    [InlineData(0.119, 0.5, 150, "A to B: 250")]
    [InlineData(0, 0.5, 150, "A to B: 250")]
    [InlineData(0.25, 121 / 300.0, 150, "")]
    [InlineData(0.25, 120 / 300.0, 150, "A to S: 115")]
    [InlineData(0.25, 0.5, 195, "")]
    [InlineData(0.25, 0.5, 196, "S to B: 211")]
    public void A_spur_serves_only_within_the_detour_and_the_charge(double maxDetour, double soc, double onwardKm, string gap)
    {
        Scenario scenario = Trips([Spur[0], ("J", "B", onwardKm), .. Spur[2..]], soc, "S") with
        {
            Drivers = new() { MaxDetour = maxDetour },
        };

        Assert.Equal(gap, string.Concat(scenario.Evaluate(9).Unservable.Select(r => $"{r.GapFrom} to {r.GapTo}: {r.GapKm}")));
        Assert.Equal(gap.Length == 0 ? 0 : 240, scenario.Replay(5, 9).Trips.Unservable, 1e-6);
    }

    [Fact]
    public void The_first_site_may_be_on_a_spur() =>
        Check(Trips(Spur, 0, "S").Soc(new SocDistribution(0.3, 0) { At = SocPlace.FirstSite }), extraKm: 30, kwh: 30);

    [Fact]
    public void A_spur_is_weighed_against_a_site_on_the_route_by_logit()
    {
        Scenario scenario = Trips(Spur, 0.5, "S", "J");

        // The spur takes 18 minutes. A second stop costs 70 more, and the two may be made in either order.
        double both = 2 * Math.Exp(-1.8 - 7), expected = 240 * (Math.Exp(-1.8) + both) / (1 + Math.Exp(-1.8) + both);
        Assert.Equal(expected, scenario.Evaluate(Paper.Plenty).Sites[0].Sessions, 1e-3);
        Assert.Equal(expected, scenario.Replay(200, Paper.Plenty).Sites[0].Sessions, 1.5);
        Assert.Equal(240, scenario.Evaluate(Paper.Plenty, 0).Sites[0].Sessions, 1e-6);
    }

    [Fact]
    public void Two_routes_may_be_combined_under_a_plan_that_closes_the_main_line()
    {
        Scenario scenario = Trips(
            [
                ("A", "M", 100), ("M", "J", 100), ("J", "N", 100), ("N", "B", 100),
                ("A", "S", 105), ("S", "J", 105), ("J", "T", 105), ("T", "B", 105),
            ],
            0.5, "S", "T", "M", "N");

        Assert.Equal([240, 240, 0, 0], scenario.Evaluate(40, 40, 0).Sites.Select(site => Math.Round(site.Sessions, 6)));
        Assert.Equal(0, scenario.Replay(5, 40, 40, 0).Trips.Failed);
    }

    [Fact]
    public void Cars_reach_a_site_on_a_spur_later_than_its_junction()
    {
        Scenario scenario = Trips([("A", "J", 100), ("J", "B", 100), ("J", "S", 50), ("S", "J", 50)], 0.6, "S").AllInHour(6);
        scenario = scenario with { Drivers = new() { MaxDetour = 0.5 } };

        Assert.Equal(120, scenario.Evaluate(60).Sites[0].HourlyArrivals[8], 1e-6);
        Assert.Equal(120, scenario.Replay(200, 60).Sites[0].HourlyArrivals[8], 3.0);
    }

    [Fact]
    public void Slip_roads_carry_no_through_traffic_but_their_sites_are_passed_and_are_neighbours()
    {
        PreparedYear year = new(SlipRoads(3, 100), SimdWidth.Bits128);

        Assert.Single(year.Days[0].Model.Trips.Traffic.Flows);
        Assert.Empty(new ScenarioSummary(year).SitesNeverPassed);
        Assert.Equal([1, 2], SiteNeighbours.Of(year)[0]);
    }

    [Theory]
    [InlineData(101, 1, "")]
    [InlineData(101, 0, "From S1 to S3 is 200.2 km")]
    [InlineData(201, 0, "")]
    public void Sites_on_slip_roads_count_for_the_gap_between_chargers(double mostKm, int middle, string broken)
    {
        Scenario scenario = SlipRoads(3, 100) with { Limits = new() { Spacing = new() { MaxGapKm = mostKm } } };

        Assert.Equal(
            broken, string.Concat(scenario.Evaluate(9, middle, 9).Violations.Select(v => v.Message.Split(" with")[0])));
    }

    [Fact]
    public void A_corridor_allows_no_turning_back() => Assert.Equal(
        240, Paper.Trip(200, 50).EachSite(site => site with { Direction = Direction.Decreasing }).Evaluate(9).Trips.Unservable);

    /// <summary>Holds both engines, with and without signs, to each trip's extra drive and its charges.</summary>
    private static void Check(Scenario scenario, double extraKm, double kwh, int stops = 1)
    {
        foreach (Scenario informed in new[] { scenario.Cv(0), scenario.Cv(0).Knowing(Information.Live) })
        {
            foreach (Result result in new[] { informed.Evaluate(Paper.Plenty), informed.Replay(20, Paper.Plenty) })
            {
                Paper.Near(240, result.Trips.Completed);
                Paper.Near(240 * stops, result.Sites.Sum(site => site.Sessions));
                Paper.Near(240 * kwh, result.Sites.Sum(site => site.EnergyKwh));
                Paper.Near(240 * ((20 * stops) + (0.6 * extraKm)) * 30 / 60, result.CostPerDay.Time);
            }
        }
    }

    /// <summary>Each slip road is 1.2 km long, beside 1 km of the main line.</summary>
    private static Scenario SlipRoads(int count, double apartKm) => Trips(
        [
            ("A", "J1", apartKm),
            .. Enumerable.Range(1, count).SelectMany(i => new[]
            {
                ($"J{i}", $"K{i}", 1), ($"J{i}", $"S{i}", 0.6), ($"S{i}", $"K{i}", 0.6),
                ($"K{i}", i < count ? $"J{i + 1}" : "B", apartKm - 1),
            }),
        ],
        0.5, [.. Enumerable.Range(1, count).Select(i => $"S{i}")]);

    private static Scenario Trips((string From, string To, double Km)[] links, double soc, params string[] sites) =>
        Paper.Trip(100).Soc(soc).Calm() with
        {
            Road = new Road
            {
                Nodes = [.. links.SelectMany(link => new[] { link.From, link.To }).Distinct().Select(id => new RoadNode(id))],
                Links = [.. links.Select(link => new RoadLink(link.From, link.To, link.Km))],
            },
            Sites = [.. sites.Select(node => new Site(node) { Node = node })],
        };
}
