using Layby.Files;
using Layby.Numerics;
using static Layby.Tests.Paper;

namespace Layby.Tests.Equilibrium;

[Trait("Tier", "Slow")]
public sealed class PropertyTests
{
    public static MatrixTheoryData<int, Information, WhenFull, bool> Kinds =>
        new([1, 2], Enum.GetValues<Information>(), Enum.GetValues<WhenFull>(), [false, true]);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 6)];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void No_trip_or_session_is_lost_or_invented(int seed, Information information, WhenFull whenFull, bool congested)
    {
        seed += 10 * ((int)information + (3 * (int)whenFull));
        Scenario scenario =
            Corridor(seed, congested).Step(15) with { Drivers = new() { Information = information, WhenFull = whenFull } };

        Result result = scenario.Evaluate(AnyPlan(scenario, seed));

        AssertSound(result);
        Near(900, result.Trips.Ev);
        Assert.Equal(congested, result.Road.DelayHours - result.Road.SpillDelayHours > 1);

        // With every site open each failure follows a refusal, so the drivers' books and the sites' must agree.
        double failed = result.Trips.Failed, arrivals = result.Sites.Sum(site => site.HourlyArrivals.Sum());
        Near((500 * failed) + (100 * (result.TurnedAway - failed)), result.CostPerDay.Failure, 0.005);
        if (whenFull == WhenFull.Leave)
        {
            Near(arrivals, result.Sessions + result.TurnedAway);
        }

        Assert.InRange(result.Sessions, (result.Trips.NeedCharge - failed) * 0.999, (arrivals - failed) * 1.001);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Halving_the_time_step_moves_total_cost_by_under_half_a_per_cent(int seed)
    {
        Scenario scenario = Corridor(seed, congested: seed % 3 == 0);
        scenario = seed == 4 ? scenario.Spilling() : seed == 5 ? scenario.Knowing(Information.Live) : scenario;
        SitePlan[] plan = AnyPlan(scenario, seed);

        Near(scenario.Step(2.5).Evaluate(plan).CostPerDay.Total, scenario.Evaluate(plan).CostPerDay.Total, 0.005);
    }

    [Theory]
    [InlineData(1, Information.Expected, WhenFull.Leave)]
    [InlineData(2, Information.Live, WhenFull.Spill)]
    public void Every_vector_width_gives_the_same_day(int seed, Information information, WhenFull whenFull)
    {
        Scenario scenario =
            Corridor(seed, congested: false).Step(20) with { Drivers = new() { Information = information, WhenFull = whenFull } };

        Result[] results =
        [
            .. Enum.GetValues<SimdWidth>()
                .Select(width =>
                    new Planner(scenario, width)
                        .Evaluate(AnyPlan(scenario, seed), cancellation: TestContext.Current.CancellationToken)),
        ];

        Assert.All(results, result => Near(results[0].CostPerDay.Total, result.CostPerDay.Total, 1e-4));
        Assert.All(results, result => Near(results[0].MeanWaitMin, result.MeanWaitMin, 1e-3));
    }

    [Fact]
    public void A_result_does_not_depend_on_the_plans_evaluated_before_it()
    {
        Scenario scenario = Corridor(3, congested: false).Step(15);
        Planner planner = new(scenario);
        string Json(SitePlan[] plan) =>
            ResultFile.ToJson(planner.Evaluate(plan, cancellation: TestContext.Current.CancellationToken));

        string first = Json(AnyPlan(scenario, 1));
        Json(scenario.Plan(0, 1, 30));

        Assert.Equal(first, Json(AnyPlan(scenario, 1)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Moving_the_clock_or_mirroring_the_road_changes_no_cost(bool congested)
    {
        Scenario scenario = Corridor(7, congested).Step(15);
        Scenario mirrored = scenario.EachSite(site => site with { Km = -site.Km })
            .Gates([.. scenario.Road.Interchanges.Select(i => i with { Km = -i.Km })]);
        Scenario later = scenario.Profile([.. scenario.Demand.Profile.Skip(17), .. scenario.Demand.Profile.Take(17)]);

        double total = scenario.Evaluate(5).CostPerDay.Total;

        Near(total, mirrored.Evaluate(5).CostPerDay.Total, 1e-3);
        Near(total, later.Evaluate(5).CostPerDay.Total, 1e-3);
    }

    [Fact]
    public void At_one_site_chargers_and_bays_help_while_traffic_and_irregular_charges_hurt()
    {
        Scenario scenario = OneStop().Cv(0.45).Profile([.. RandomScenario.Corridor(1).Demand.Profile]);
        static void Rises(IEnumerable<double> values) =>
            Assert.All(values.Zip(values.Skip(1)), pair => Assert.True(pair.First < pair.Second));
        int[] sizes = [1, 2, 3, 5, 8];

        Result[] fewerChargers = [.. sizes.Select(size => scenario.Evaluate(10 - size))];

        Rises([.. fewerChargers.Select(result => result.MeanWaitMin)]);
        Rises([.. fewerChargers.Select(result => result.TurnedAway)]);
        Rises([.. sizes.Select(size => scenario.Bays(8 - size).Evaluate(5).TurnedAway)]);
        Rises([.. sizes.Select(size => scenario.Trips(100 * size).Evaluate(5).MeanWaitMin)]);
        Rises([.. sizes.Select(size => scenario.Profile(1).Bays(60).Cv((size - 1) / 4.0).Evaluate(5).MeanWaitMin)]);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Opening_a_site_strands_nobody_new(int seed)
    {
        Scenario scenario = RandomScenario.Corridor(seed, sites: 5, km: 500, evTrips: 200).Step(30);
        int[] plan = new int[5];
        Result before = scenario.Evaluate(plan);
        foreach (int site in Enumerable.Range(0, 5).Select(i => (seed + (2 * i)) % 5))
        {
            plan[site] = Plenty;
            Result after = scenario.Evaluate(plan);
            Assert.True(after.Trips.Failed <= before.Trips.Failed + 1e-6);
            Near(before.Trips.Unservable, after.Trips.Unservable);
            before = after;
        }

        Near(0, before.Trips.Failed);
    }

    [Fact]
    public void Gyeongbus_listed_chargers_reach_an_equilibrium()
    {
        Scenario scenario = ScenarioFile.Load(Repository.Shared("cases/gyeongbu"));

        AssertSound(scenario.Evaluate([.. PlanFile.Load(Repository.Shared("cases/gyeongbu/listed.csv"), scenario)]));
    }

    /// <summary>What must hold of any result.</summary>
    internal static void AssertSound(Result result)
    {
        Assert.True(result.Equilibrium.Converged, result.Equilibrium.ToString());
        Assert.InRange(result.Equilibrium.Gap, 0, 1e-4);
        Near(result.Trips.Ev, result.Trips.Completed + result.Trips.Failed + result.Trips.Unservable, 1e-9);
        Assert.DoesNotMatch("NaN|Infinity", ResultFile.ToJson(result));

        // Margins are changes, and so the only figures that may be negative.
        Assert.DoesNotMatch(@"\s-0\.0*[1-9]|\s-[1-9][0-9.]*,?\n", ResultFile.ToJson(result with { Margins = null }));
    }

    /// <summary>
    /// A congested corridor has the same EVs, among enough other traffic to overfill a single lane at the peak.
    /// </summary>
    private static Scenario Corridor(int seed, bool congested)
    {
        Scenario scenario =
            RandomScenario.Corridor(seed, sites: 5, km: 450, evTrips: 900) with { Mobile = Van with { Trigger = seed % 3 } };
        Demand crowded = scenario.Demand with { EvShare = 0.01, Scale = 20 * scenario.Demand.Scale };
        return congested ? scenario with { Road = scenario.Road with { Lanes = 1 }, Demand = crowded } : scenario;
    }

    private static SitePlan[] AnyPlan(Scenario scenario, int seed)
    {
        Random random = new(seed);
        return [.. scenario.Sites.Select(site => new SitePlan(site.Id, random.Next(2, 9), random.Next(2)))];
    }
}
