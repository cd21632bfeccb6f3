using Layby.Tests.Theory;
using static Layby.Tests.Paper;

namespace Layby.Tests.Search;

public sealed class SolverTests
{
    // Two forced stops. In the peak 30 cars an hour come to each, which is 10 erlangs.
    private static readonly Scenario TwoStops = Trip(400, 50, 250).Trips(480).Profile(1, 3).Step(15);

    [Theory]
    [InlineData(0.8, 13)]
    [InlineData(0.5, 20)]
    [InlineData(0.1, 60)]
    public void The_baseline_sizes_each_site_for_its_peak_hour(double utilisation, int chargers)
    {
        Scenario scenario = TwoStops with { Mobile = Van, Method = TwoStops.Method with { BaselineUtilisation = utilisation } };

        Assert.Equal(scenario.Plan(chargers), scenario.Find(Solver.Proportional).Plan);
    }

    [Fact]
    public void The_baseline_is_scaled_down_to_the_budget()
    {
        // It would like 25 and 13, and can afford half of them.
        Scenario scenario = TwoStops.Gates(new("A", 0), new("M", 150), new("B", 400)).Od(new("A", "B", 480), new("A", "M", 480));
        scenario = scenario with { Drivers = new() { ExtraStopMin = 1000 } };

        Assert.Equal(scenario.Plan(25, 13), scenario.Find(Solver.Proportional).Plan);
        Assert.Equal(scenario.Plan(12, 6), scenario.Budget(18 * 146_000).Find(Solver.Proportional).Plan);
    }

    [Fact]
    public void The_baseline_keeps_what_exists_and_builds_nothing_where_nobody_stops()
    {
        Scenario scenario = Trip(150, 60, 150, 150).EachSite(site => site with { Existing = site.Id == "s2" ? 3 : 0 });

        Assert.Equal(scenario.Plan(5, 3, 0), scenario.Find(Solver.Proportional).Plan);
    }

    [Fact]
    public void Exhaustive_finds_the_optimum_that_Erlang_gives()
    {
        static double Cost(int chargers)
        {
            (double full, double wait) = Erlang.Finite(chargers, 2, 10.0 / 3);
            return (90 * chargers) + (240 * full * 500) + (240 * (1 - full) * (1 + wait) * 10);
        }

        Result result = OneStop(bays: 2).Calm().Step(30).EachSite(site => site with { MaxFixed = 15 }).Find(Solver.Exhaustive);

        Assert.Equal(Enumerable.Range(1, 15).MinBy(Cost), result.Plan[0].Fixed);
        Near(Enumerable.Range(1, 15).Min(Cost), result.CostPerDay.Total, 1e-4);
        Assert.Equal((16, true), (result.Search.Evaluations, result.Search.ProvenOptimal));
    }

    [Fact]
    public void Exhaustive_tries_each_plan_within_the_limits_once()
    {
        Scenario scenario = (Trip(150, 30, 60) with { Mobile = Van }).Step(60).Budget(1_400_000)
            .EachSite(site => site with { Existing = site.Id == "s1" ? 1 : 0, MaxFixed = 3 });
        SitePlan[] Options(string site) =>
            [.. Enumerable.Range(0, 15).Select(i => new SitePlan(site, i / 3, i % 3))];
        Result[] allowed =
            [.. Options("s1").SelectMany(_ => Options("s2"), (a, b) => scenario.Evaluate(a, b)).Where(each => each.Feasible)];

        Result result = scenario.Find(Solver.Exhaustive);

        Assert.Equal(allowed.Length, result.Search.Evaluations);
        Assert.Equal(allowed.MinBy(each => each.CostPerDay.Total).Plan, result.Plan);
    }

    [Theory]
    [InlineData(null, "13,845,841")]
    [InlineData(70 * 146_000.0, "1,147,766")]
    public void Exhaustive_refuses_past_a_million_plans_with_their_count(double? budget, string count)
    {
        // 61⁴ in all. With 70 chargers to share: C(74, 4), less the 4 × C(13, 4) that put over 60 at one site.
        Scenario scenario = Trip(150, 10, 20, 30, 40).Budget(budget);

        Assert.Contains(count, Assert.Throws<InputException>(() => scenario.Find(Solver.Exhaustive)).Message);
    }

    [Theory]
    [InlineData(1, 12)]
    [InlineData(2, 25)]
    [InlineData(3, 60)]
    public void Spsa_keeps_to_the_budget_and_is_no_worse_than_the_baseline(int seed, int chargers)
    {
        Scenario scenario = Small(seed).Budget((chargers + 0.5) * 175_000);

        Result result = scenario.Find(Solver.Spsa);

        Assert.True(result.Feasible);
        Assert.InRange(result.Investment, 0, scenario.Limits.Budget.Value);
        Assert.InRange(result.CostPerDay.Total, 0, result.Baseline.CostPerDay.Total);
        Assert.Equal(scenario.Find(Solver.Proportional).Plan, result.Baseline.Plan);
        Near(scenario.Evaluate([.. result.Plan]).CostPerDay.Total, result.CostPerDay.Total);
    }

    [Theory]
    [InlineData(Solver.Spsa)]
    [InlineData(Solver.Auto)]
    public void One_thread_and_two_find_the_same_plan(Solver solver)
    {
        Result one = Small(4).Find(solver), two = Small(4).Find(solver, threads: 2);

        Assert.Equal(one.Plan, two.Plan);
        Assert.Equal((one.CostPerDay, one.Search), (two.CostPerDay, two.Search));
    }

    [Theory]
    [InlineData(Solver.Spsa)]
    [InlineData(Solver.Auto)]
    [InlineData(Solver.Exhaustive)]
    public void Cancelling_returns_the_best_plan_so_far(Solver solver)
    {
        using CancellationTokenSource source = new();
        Listener listener = new(progress =>
        {
            if (progress.Evaluations > 3)
            {
                source.Cancel();
            }
        });
        Planner planner = new(Small(5).EachSite(site => site with { MaxFixed = 7 }));

        Result result = planner.FindPlan(new SearchOptions { Solver = solver }, listener, source.Token);

        Assert.Equal((StopReason.Cancelled, false), (result.Search.Stopped, result.Search.ProvenOptimal));
        Assert.InRange(result.CostPerDay.Total, 0, result.Baseline.CostPerDay.Total);
        Assert.True(result.Equilibrium.Converged);
    }

    [Fact]
    public void Cancelled_at_once_a_search_gives_the_baseline_and_an_evaluation_throws()
    {
        Planner planner = new(TwoStops);
        CancellationToken cancelled = new(canceled: true);

        Assert.Equal(TwoStops.Plan(13), planner.FindPlan(cancellation: cancelled).Plan);
        Assert.ThrowsAny<OperationCanceledException>(() => planner.Evaluate(TwoStops.Plan(13), cancellation: cancelled));
    }

    [Fact]
    public void Progress_counts_up_and_ends_near_the_result()
    {
        List<SearchProgress> heard = [];

        Result result = new Planner(Small(6)).FindPlan(null, new Listener(heard.Add), TestContext.Current.CancellationToken);

        Assert.Equal(heard.Select(progress => progress.Evaluations).Order(), heard.Select(progress => progress.Evaluations));
        Assert.InRange(heard[^1].Evaluations, 2, result.Search.Evaluations);
        Near(result.CostPerDay.Total, heard[^1].BestCostPerDay, 0.01);
    }

    [Theory]
    [InlineData(Solver.Auto)]
    [InlineData(Solver.Spsa)]
    [InlineData(Solver.Exhaustive)]
    public void With_too_small_a_budget_the_nearest_plan_names_the_limit_and_the_budget_that_would_do(Solver solver)
    {
        int needed = Enumerable.Range(1, 20).First(chargers => Erlang.B(chargers, 10.0 / 3) <= 0.01);
        Scenario scenario = OneStop(bays: 0).Step(30) with { Limits = new() { Budget = 4 * 146_000, TurnedAway = 0.01 } };

        Result result = scenario.Find(solver);

        Assert.Equal((false, 4), (result.Feasible, result.Plan[0].Fixed));
        Assert.Contains(result.Violations, broken => broken is { Limit: "turned_away", Site: "s1" });
        Assert.Equal(needed * 146_000, result.Search.BudgetNeeded);
    }

    [Fact]
    public void Where_no_budget_would_do_none_is_named()
    {
        Scenario scenario = OneStop(bays: 0).Step(30).EachSite(site => site with { MaxFixed = 5 });

        Result result = (scenario with { Limits = new() { Budget = 4 * 146_000, TurnedAway = 0.01 } }).Find(Solver.Auto);

        Assert.Equal((false, null), (result.Feasible, result.Search.BudgetNeeded));
    }

    private static Scenario Small(int seed) =>
        RandomScenario.Corridor(seed, sites: 4, km: 250, evTrips: 800, interchanges: 3) with
        {
            Mobile = Van,
            Method = new() { StepMin = 30, SpsaIterations = 40 },
        };

    /// <summary>Hears each report at once, where <see cref="Progress{T}"/> would post it for later.</summary>
    private sealed class Listener(Action<SearchProgress> hear) : IProgress<SearchProgress>
    {
        public void Report(SearchProgress value) => hear(value);
    }
}
