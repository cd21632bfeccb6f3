using Layby.Evaluation;
using Layby.Tests.Simulation;
using static Layby.Tests.Paper;

namespace Layby.Tests.Queues;

public sealed class HandoverTests
{
    private const double HandoverMin = 3;

    /// <summary>The first service of a busy period has no handover. A grid connection picks the other kind of site.</summary>
    [Theory]
    [Trait("Tier", "Slow")]
    [InlineData(Engine.Fluid, 1.0, null)]
    [InlineData(Engine.Fluid, 0.45, null)]
    [InlineData(Engine.Events, 0.45, null)]
    [InlineData(Engine.Events, 1.0, 5000.0)]
    public void One_charger_has_the_waits_of_a_queue_with_exceptional_first_service(Engine engine, double cv, double? gridKw)
    {
        const double PerMin = 0.03, First = 20, Later = First + HandoverMin;
        double variance = cv * cv * First * First, idle = (1 - (PerMin * Later)) / (1 - (PerMin * Later) + (PerMin * First));
        double squares = (idle * (variance + (First * First))) + ((1 - idle) * (variance + (Later * Later)));
        double waitMin = (PerMin * squares / (2 * (1 - (PerMin * Later)))) + ((1 - idle) * HandoverMin);
        Scenario s = WithHandover(OneStop(PerMin * First, bays: 60).Cv(cv)).EachSite(site => site with { GridKw = gridKw });

        Result result = engine == Engine.Fluid ? s.Evaluate(1) : s.Replay(10_000, 1);

        Near(waitMin, result.MeanWaitMin, 0.04);
        Near(result.Sessions * (result.MeanWaitMin + First) / 60 * s.Costs.TimePerHour, result.CostPerDay.Time, 0.01);
    }

    [Theory]
    [InlineData(Engine.Fluid, null, 4 * 1440 / 23.0)]
    [InlineData(Engine.Events, null, 4 * 1440 / 23.0)]
    [InlineData(Engine.Fluid, 210.0, 210 * 24 / 42.0)]
    [InlineData(Engine.Events, 210.0, 210 * 24 / 42.0)]
    public void A_full_site_loses_the_handover_unless_its_connection_limits_it(Engine engine, double? gridKw, double sessions)
    {
        Scenario s = WithHandover(OneStop(erlangs: 12)).EachSite(site => site with { GridKw = gridKw });

        Result result = engine == Engine.Fluid ? s.Evaluate(4) : s.Replay(300, 4);

        Near(sessions, result.Sessions, 0.015);
    }

    [Fact]
    public void It_changes_nothing_where_nobody_waits() =>
        Near(OneStop(bays: 0).Evaluate(4).CostPerDay.Total, WithHandover(OneStop(bays: 0)).Evaluate(4).CostPerDay.Total, 1e-4);

    /// <summary>At a large site a handover outlasts the queue, which the fluid model misses; see docs/accuracy.md.</summary>
    [Theory]
    [InlineData(1, 0.05)]
    [InlineData(2, 0.05)]
    [InlineData(4, 0.05)]
    [InlineData(8, 0.05)]
    [InlineData(16, 0.05)]
    [InlineData(32, 0.07)]
    public void The_engines_agree_on_a_peaked_day(int chargers, double tolerance)
    {
        double[] hourly = [.. Enumerable.Range(0, 24).Select(h => 2.0 * chargers * Math.Exp(-Math.Pow((h - 14) / 4.0, 2) / 2))];
        SingleSite site = new(hourly, 10, 28, 0.47) { HandoverMin = 2.6, Standard = new() { Wait = new(0.001) } };
        SiteResult With(EvaluationOptions options) =>
            site.Evaluate(chargers, options, TestContext.Current.CancellationToken).Site;

        (SiteResult fluid, SiteResult seen) = (With(new()), With(Simulated.For(40_000 / chargers)));

        Near(seen.MeanWaitMin, fluid.MeanWaitMin, tolerance);
        Assert.Equal(seen.Over15MinShare, fluid.Over15MinShare, 0.02);
        Assert.Equal(seen.OverLimitShare.Value, fluid.OverLimitShare.Value, 0.02);
    }

    private static Scenario WithHandover(Scenario s) => s with { Charging = s.Charging with { HandoverMin = HandoverMin } };
}
