namespace Layby.Tests.Search;

[Trait("Tier", "Slow")]
public class AutoSearchTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(101)]
    [InlineData(102)]
    [InlineData(103)]
    public void Auto_finds_what_trying_every_plan_finds(int seed)
    {
        Planner planner = new(Small(seed));

        Result auto = planner.FindPlan(cancellation: Token),
        all = planner.FindPlan(new() { Solver = Solver.Exhaustive }, null, Token);

        Assert.Equal(all.CostPerDay.Total, auto.CostPerDay.Total, 1e-6);
        Assert.False(auto.Search.ProvenOptimal);
        Assert.True(auto.Search.Evaluations < all.Search.Evaluations);
    }

    [Fact]
    public void A_time_limit_gives_the_best_plan_so_far_and_says_so()
    {
        Result result = new Planner(Small(1)).FindPlan(new() { TimeLimit = TimeSpan.Zero }, null, Token);

        Assert.Equal(StopReason.TimeLimit, result.Search.Stopped);
        Assert.Equal(result.Baseline.Plan, result.Plan);
    }

    [Fact]
    public void Margins_are_the_differences_between_evaluations()
    {
        Planner planner = new(Small(2) with { Limits = new() });
        Result result = planner.FindPlan(cancellation: Token);

        foreach ((int i, SiteMargins site) in result.Margins.Index())
        {
            foreach ((Margin margin, int by) in new[] { (site.OneMore, 1), (site.OneFewer, -1) }.Where(
                step => step.Item1 is not null))
            {
                Result other = planner.Evaluate(
                    [.. result.Plan.Select((row, k) => k == i ? row with { Fixed = row.Fixed + by } : row)], null, Token);
                Assert.Equal(other.CostPerDay.Total - result.CostPerDay.Total, margin.CostPerDay, 3e-4 * other.CostPerDay.Total);
                Assert.Equal(other.MeanWaitMin - result.MeanWaitMin, margin.MeanWaitMin, 0.02);
                Assert.True(margin.CostPerDay > 0 || margin.Breaks.Count > 0);
            }
        }
    }

    [Fact]
    public void A_tight_budget_is_named_as_the_limit_that_binds()
    {
        Result result = new Planner(Small(4) with { Limits = new() { Budget = 2 * 175_000 } }).FindPlan(cancellation: Token);

        Assert.All(result.Margins, site => Assert.Contains("budget", site.OneMore.Breaks));
        Assert.Contains(result.Margins, site => site.Binding.Contains("budget"));
    }

    [Theory]
    [InlineData(Solver.Auto)]
    [InlineData(Solver.Spsa)]
    [InlineData(Solver.Erlang)]
    [InlineData(Solver.Exhaustive)]
    public void Locked_sites_keep_their_equipment_and_count_against_the_budget(Solver solver)
    {
        Scenario scenario = Small(5) with
        {
            Limits = new() { Budget = 8 * 175_000 },
            Method = new() { StepMin = 30, SpsaIterations = 30 },
        };
        SitePlan[] locked = [new("s0", 5), new("s1", 0)];

        Result result = new Planner(scenario).FindPlan(new() { Solver = solver, Locked = locked }, null, Token);

        Assert.Equal(locked, result.Plan.Take(2));
        Assert.InRange(result.Investment, 6 * 175_000, 8 * 175_000);
    }

    [Theory]
    [InlineData(0.5, 2)]
    [InlineData(2, 5)]
    [InlineData(10, 14)]
    public void The_Erlang_rule_takes_the_fewest_chargers_with_which_95_per_cent_wait_at_most_10_minutes(
        double erlangs, int chargers)
    {
        // The textbook form, with 20-minute charges.
        double Late(int k)
        {
            double Term(int n) => Enumerable.Range(1, n).Aggregate(1.0, (term, i) => term * erlangs / i);
            double queueing = Term(k) * k / (k - erlangs);
            return queueing / (queueing + Enumerable.Range(0, k).Sum(Term)) * Math.Exp(-(k - erlangs) * 10 / 20);
        }

        Assert.True(Late(chargers) <= 0.05 && Late(chargers - 1) > 0.05);
        Assert.Equal(chargers, Layby.Search.ErlangRule.Chargers(erlangs, 20));
    }

    private static Scenario Small(int seed) => RandomScenario.Small(seed) with { Method = new() { StepMin = 30 } };
}
