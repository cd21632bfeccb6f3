using System.Text.Json.Nodes;
using Layby.Files;
using Layby.Tests.Theory;
using static Layby.Tests.Paper;
using static Layby.Tests.Simulation.Simulated;

namespace Layby.Tests.Simulation;

[Trait("Tier", "Slow")]
public sealed class TripTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 6)];

    [Theory]
    [MemberData(nameof(ExactCaseTests.Cases), MemberType = typeof(ExactCaseTests))]
    public void The_exact_cases_lie_within_its_intervals(string name)
    {
        string folder = Repository.PathTo($"tests/cases/exact/{name}");
        Scenario scenario = ScenarioFile.Load(folder);

        Result result = scenario.Replay(1000, PlanFile.Load(Path.Combine(folder, "plan.csv"), scenario));

        JsonNode json = JsonNode.Parse(ResultFile.ToJson(result));
        Assert.All(JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "expected.json"))).AsObject(), field =>
        {
            (JsonNode owner, string key) = field.Key.Split('.') is ["sites", var id, var rest]
                ? (json["sites"].AsArray().Single(site => (string)site["id"] == id), rest)
                : (json, field.Key);
            double value = (double)key.Split('.').Aggregate(owner, (node, step) => node[step]);
            double margin = (double?)owner["intervals"]?[key]?["high"] - value ?? 0;
            Assert.InRange(value, (double)field.Value[0] - margin, (double)field.Value[1] + margin);
        });
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Choices_equal_a_listing_of_the_itineraries(int seed)
    {
        Scenario scenario = RandomScenario.Corridor(seed, sites: 6, km: 500, evTrips: 200, interchanges: 3);
        SocDistribution papers = new(0.3, 0.1) { Min = 0.1, Max = 0.5, At = SocPlace.FirstSite };
        scenario = scenario.Step(15).Knowing(seed % 2 == 0 ? Information.Expected : Information.Live) with
        {
            Vehicles = [scenario.Vehicles[0] with { Share = 0.7 },
                Car with { Id = "small", Share = 0.3, TargetSoc = 0.9, Soc = papers }],
        };
        scenario = scenario with { Drivers = scenario.Drivers with { ExtraStopMin = 10 * (seed % 3) } };
        bool[] open = [.. scenario.Sites.Select((_, site) => site != seed)];
        Itineraries listed = new(scenario, open);

        Result result = scenario.Replay(300, [.. open.Select(isOpen => isOpen ? Plenty : 0)]);

        Holds(listed.Failed, result.Intervals["trips.failed"]);
        Holds(listed.Unservable, result.Intervals["trips.unservable"]);
        Holds(37.5 * listed.AnxietyHours, result.Intervals["cost_per_day.anxiety"]);
        Assert.All(result.Sites.Index().Where(site => open[site.Index]), site =>
        {
            Assert.Equal(
                listed.Sessions[site.Index], site.Item.Sessions, 4 * Math.Sqrt((listed.Sessions[site.Index] + 0.01) / 300));
            Assert.Equal(listed.EnergyKwh[site.Index], site.Item.EnergyKwh,
                4 * 50 * Math.Sqrt((listed.Sessions[site.Index] + 0.01) / 300));
        });
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_trip_is_lost_and_threads_change_nothing(int seed)
    {
        Scenario scenario = RandomScenario.Corridor(seed, sites: 7, km: 500, evTrips: 300)
            .Bays(1).Step(15).Knowing((Information)(seed % 3));
        Planner planner = new((seed % 2 == 0 ? scenario.Spilling() : scenario) with { Mobile = Van });
        SitePlan[] plan = [.. scenario.Sites.Select((site, i) => new SitePlan(site.Id, (i + seed) % 4, i % 2))];
        Result With(int threads, int random = 1) =>
            planner.Evaluate(plan, For(37, random) with { Threads = threads }, TestContext.Current.CancellationToken);

        Result result = With(1);

        Near(300, result.Trips.Completed + result.Trips.Failed + result.Trips.Unservable);
        Assert.True(result.TurnedAway > 0);
        Assert.Equal(ResultFile.ToJson(result), ResultFile.ToJson(With(3)));
        Assert.NotEqual(result.MeanWaitMin, With(1, random: 2).MeanWaitMin);
    }

    [Fact]
    public void Trips_that_never_stop_still_run_up_anxiety()
    {
        Result result = Trip(90, 30).Soc(0.45).Replay(2, 0);

        Near(240, result.Trips.Completed);
        Near(240 * 45 * Itineraries.Anxiety(0.3, 0.45, 0.15, 0.9), result.CostPerDay.Anxiety, 1e-3);
    }

    [Fact]
    public void A_driver_too_full_for_any_site_drives_through()
    {
        Result result = Trip(90, 30).Soc(new SocDistribution(0.9, 0) { At = SocPlace.FirstSite }).Replay(2, 3);

        Near(240, result.Trips.Completed);
        Assert.Equal(0, result.Trips.NeedCharge + result.Trips.Unservable + result.Sessions);
    }

    [Fact]
    public void Late_trips_arrive_after_midnight()
    {
        // 90 km takes 54 minutes.
        SiteResult site = Trip(200, 90).Soc(0.4).AllInHour(23).Replay(100, 200).Sites[0];

        Near(24, site.HourlyArrivals[23], 0.1);
        Near(216, site.HourlyArrivals[0], 0.02);
    }

    [Fact]
    public void A_jam_spreads_the_arrivals_to_the_roads_capacity()
    {
        // 12,000 vehicles set out in an hour, on a road that carries 4,000.
        SiteResult site = Trip(150, 50).Trips(12_000).EvShare(0.01).AllInHour(8).Replay(200, Plenty).Sites[0];

        Assert.All([9, 10], hour => Near(40, site.HourlyArrivals[hour], 0.05));
    }

    [Fact]
    public void Signs_show_the_actual_queue_so_nobody_tries_a_full_site_with_another_free()
    {
        Scenario scenario = Trip(150, 30, 60).Bays(0);

        Result result = scenario.Knowing(Information.Live).Replay(50, 1, Plenty);

        Assert.Equal(0, result.TurnedAway);
        Assert.True(result.Sites[0].Sessions > 30);
        Assert.True(scenario.Knowing(Information.None).Replay(50, 1, Plenty).TurnedAway > 30);
    }

    [Fact]
    public void It_can_be_cancelled_and_refuses_no_days()
    {
        using CancellationTokenSource source = new(TimeSpan.FromMilliseconds(200));
        Planner planner = new(OneStop());

        Assert.ThrowsAny<OperationCanceledException>(() => planner.Evaluate([new("s1", 4)], For(10_000_000), source.Token));
        Assert.Throws<ArgumentOutOfRangeException>(() => planner.Evaluate([], For(0), TestContext.Current.CancellationToken));
    }
}
