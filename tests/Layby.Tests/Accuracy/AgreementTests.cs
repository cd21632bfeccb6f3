using Layby.Files;
using Layby.Tests.Simulation;
using static Layby.Tests.Paper;

namespace Layby.Tests.Accuracy;

[Trait("Tier", "Slow")]
public sealed class AgreementTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 4)];

    [Theory]
    [InlineData("starter")]
    [InlineData("nei-yi")]
    public void The_engines_agree_on_the_examples(string name) =>
        AssertAgreeOnBaseline(ScenarioFile.Load(Repository.PathTo($"examples/{name}")));

    [Fact]
    public void They_agree_on_Gyeongbu() => AssertAgreeOnBaseline(ScenarioFile.Load(Repository.Shared("cases/gyeongbu")));

    [Theory]
    [MemberData(nameof(Seeds))]
    public void They_agree_where_trips_stop_several_times(int seed) =>
        AssertAgreeOnBaseline(RandomScenario.Corridor(seed, sites: 10, km: 800, evTrips: 800));

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void They_agree_where_those_stops_are_overloaded(int seed)
    {
        Scenario scenario = RandomScenario.Corridor(seed, sites: 8, km: 720, evTrips: 900);
        SitePlan[] plan = [.. scenario.Find(Solver.Proportional).Plan];
        Scenario busier = scenario with { Demand = scenario.Demand with { Scale = 1.6 * scenario.Demand.Scale } };

        Result fluid = busier.Evaluate(plan);

        Assert.InRange(fluid.Trips.Failed / fluid.Trips.NeedCharge, 0.01, 1);
        Near(busier.Replay(300, plan).CostPerDay.Total, fluid.CostPerDay.Total, 0.03);
    }

    [Theory]
    [InlineData(2, 1, 2)]
    [InlineData(4, 2, 5)]
    public void Their_waits_agree_where_mobile_units_have_a_trigger(int chargers, int mobile, int trigger)
    {
        Scenario scenario = OneStop(0.4 * (chargers + mobile)).Cv(0.5).Profile([.. RandomScenario.Corridor(3).Demand.Profile]);
        scenario = scenario with { Mobile = Van with { Trigger = trigger } };
        SitePlan plan = new("s1", chargers, mobile);

        Near(scenario.Replay(2000, plan).MeanWaitMin, scenario.Evaluate(plan).MeanWaitMin, 0.1);
    }

    [Fact]
    public void They_agree_hour_by_hour_where_emptier_cars_come_later()
    {
        // A handover has an error of its own while a long queue clears; docs/accuracy.md gives it.
        Scenario holiday = ScenarioFile.Load(Repository.PathTo("examples/holiday"), ["charging.handover_min=0"]);
        SitePlan[] plan = holiday.Plan(7, 8, 8, 8);

        SiteResult Meadow(Result year) => year.DayTypes[1].Sites[0];
        (SiteResult fluid, SiteResult events) = (Meadow(holiday.Evaluate(plan)), Meadow(holiday.Replay(1000, plan)));

        Assert.All(
            fluid.HourlyWaitMin.Zip(events.HourlyWaitMin),
            hour => Assert.Equal(hour.Second, hour.First, Math.Max(0.5, 0.25 * hour.Second)));
    }

    [Fact]
    public void The_day_repeats_though_a_cluster_s_units_seldom_visit_a_site()
    {
        (Scenario scenario, SitePlan[] plan) = FeatureCases.Make(Feature.All, 2);

        Assert.True(scenario.Evaluate(plan).Equilibrium.Converged);
    }

    [Fact]
    public void A_replay_reports_what_signs_do_that_the_fluid_model_misses()
    {
        // Signs pool twin sites almost into one, which mean waits cannot show.
        Scenario scenario = Trip(150, 30, 31).Knowing(Information.Live);

        Disagreement found = Assert.Single(Verify(scenario, 2).Disagreements, d => d is { Figure: "mean_wait_min", Site: null });

        Assert.True(found.Events < 0.7 * found.Fluid);
    }

    [Fact]
    public void A_replay_reports_a_limit_that_only_it_breaks()
    {
        // All who come to s2 were turned away at s1, and the fluid model allows for only part of such bursts.
        Scenario scenario = Trip(150, 30, 60).Trips(1440).Bays(0).Knowing(Information.None);
        scenario = scenario with { Drivers = scenario.Drivers with { SensitivityPerMin = 5 } };
        Result fluid = scenario.Evaluate(20, 6);
        Limits justMet = new() { TurnedAway = fluid.Sites[1].PeakTurnedAwayShare + 0.005 };

        Verification check = Verify(scenario with { Limits = justMet }, 20, 6);

        Disagreement found = Assert.Single(check.Disagreements, d => d.Figure == "limits.turned_away");
        Assert.Equal(("s2", fluid.Sites[1].PeakTurnedAwayShare), (found.Site, found.Fluid));
    }

    private static Verification Verify(Scenario scenario, params int[] chargers) =>
        new Planner(scenario).Verify(scenario.Evaluate(chargers), Simulated.For(200), TestContext.Current.CancellationToken)
            .Verification;

    private static void AssertAgreeOnBaseline(Scenario scenario)
    {
        Result fluid = scenario.Find(Solver.Proportional);

        Verification check =
            new Planner(scenario).Verify(fluid, cancellation: TestContext.Current.CancellationToken).Verification;

        Near(check.Replay.CostPerDay.Total, fluid.CostPerDay.Total, 0.03);
        Assert.Equal(check.Replay.MeanWaitMin, fluid.MeanWaitMin, Math.Max(0.1, 0.1 * check.Replay.MeanWaitMin));
        Assert.DoesNotContain(check.Disagreements, found => found.Site is null);
    }
}
