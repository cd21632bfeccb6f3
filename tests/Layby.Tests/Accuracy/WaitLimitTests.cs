using Layby.Tests.Simulation;
using Layby.Tests.Theory;
using static Layby.Tests.Paper;

namespace Layby.Tests.Accuracy;

[Trait("Tier", "Slow")]
public sealed class WaitLimitTests
{
    [Theory]
    [InlineData(Engine.Fluid, 10, 1e-3)]
    [InlineData(Engine.Fluid, 0, 1e-3)]
    [InlineData(Engine.Events, 10, 0.04)]
    [InlineData(Engine.Events, 0, 0.02)]
    public void The_tail_is_Erlang_Cs(Engine engine, double minutes, double share)
    {
        // Waits are exponential at the rate (5 − 10/3) / 20 a minute, for the share that wait at all.
        Scenario scenario = Held(OneStop(bays: 100), new WaitLimit(minutes));
        double waiting = Erlang.C(5, 10.0 / 3), p95 = 12 * Math.Log(waiting / 0.05), over = waiting * Math.Exp(-minutes / 12);

        Result result = engine == Engine.Fluid ? scenario.Evaluate(5) : scenario.Replay(6000, 5);

        SiteResult site = result.Sites[0];
        Assert.All([result.P95WaitMin, site.P95WaitMin, site.HourlyP95WaitMin.Average()], value => Near(p95, value, share));
        Assert.All([result.OverLimitShare.Value, site.HourlyOverLimitShare.Average()], value => Near(over, value, share));
        Near(waiting * Math.Exp(-15.0 / 12), site.HourlyOver15MinShare.Average(), 1.5 * share);
        Violation broken = Assert.Single(result.Violations);
        Assert.Equal(("wait", "s1", null, site.OverLimitShare.Value, 0.05),
            (broken.Limit, broken.Site, broken.Hour, broken.Value, broken.Allowed));
    }

    [Fact]
    public void Where_few_wait_the_95th_percentile_is_0() =>
        Assert.All([OneStop().Evaluate(9), OneStop().Replay(100, 9)], result => Assert.Equal(0, result.P95WaitMin));

    [Theory]
    [InlineData(Solver.Auto, 0.95)]
    [InlineData(Solver.Auto, 0.9999)]
    [InlineData(Solver.Exhaustive, 0.999)]
    public void Solvers_buy_the_fewest_chargers_that_meet_it(Solver solver, double share)
    {
        // Chargers are so dear that only the standard makes them worth having.
        Scenario scenario = Held(OneStop(bays: 100).Step(30), new WaitLimit(5) { Share = share });
        scenario =
            scenario.EachSite(site => site with { MaxFixed = 16 }) with { Fixed = scenario.Fixed with { UpkeepPerDay = 3000 } };
        int fewest =
            Enumerable.Range(4, 13).First(k => Erlang.C(k, 10.0 / 3) * Math.Exp(-(k - (10.0 / 3)) * 5 / 20) <= 1 - share);

        Result result = scenario.Find(solver);

        Assert.True(result.Feasible);
        Assert.Equal(fewest, result.Plan[0].Fixed);
    }

    [Fact]
    public void Held_in_every_hour_it_catches_a_peak_that_the_day_hides()
    {
        // The rush sets out from 08:00, and reaches the site 36 minutes later.
        Scenario scenario = OneStop().Profile([.. Enumerable.Range(0, 24).Select(hour => hour == 8 ? 2.5 : 1)]).Step(15);
        Scenario hourly = Held(scenario, new WaitLimit(10) { Hourly = true });

        Assert.True(Held(scenario, new WaitLimit(10)).Evaluate(7).Feasible);
        Assert.All(
            [hourly.Evaluate(7), hourly.Replay(1000, 7)], result => Assert.Equal(9, Assert.Single(result.Violations).Hour));
        Assert.InRange(hourly.Find(Solver.Auto).Sites[0].HourlyOverLimitShare.Max(), 0, 0.05);
    }

    private static Scenario Held(Scenario scenario, WaitLimit wait) => scenario with { Limits = new Limits { Wait = wait } };
}
