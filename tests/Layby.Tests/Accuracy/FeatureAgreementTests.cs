using Layby.Tests.Simulation;
using static Layby.Tests.Paper;

namespace Layby.Tests.Accuracy;

[Trait("Tier", "Slow")]
public sealed class FeatureAgreementTests
{
    public static TheoryData<string> Names => [.. FeatureCases.Named.Select(named => named.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_engines_agree_within_five_percent_on_total_cost(string name)
    {
        (Scenario scenario, SitePlan[] plan) = FeatureCases.Make(
            FeatureCases.Named.Single(n => n.Name == name).Features, seed: 1);

        (Result fluid, Result events) = (scenario.Evaluate(plan), scenario.Replay(160, plan));

        Assert.True(fluid.Equilibrium.Converged);
        Near(events.CostPerDay.Total, fluid.CostPerDay.Total, 0.05);
        Near(events.Sites.Sum(site => site.EnergyKwh), fluid.Sites.Sum(site => site.EnergyKwh), 0.02);
        Near(events.Sites.Sum(site => site.Revenue ?? 0), fluid.Sites.Sum(site => site.Revenue ?? 0), 0.02);
    }

    [Theory]
    [InlineData(2.0, 4, 2, 380, 200, 120)]
    [InlineData(1.4, 3, 1, 300, 300, 60)]
    [InlineData(2.6, 4, 2, 800, 100, 60)]
    public void They_agree_at_one_busy_site_whose_units_run_flat(
        double erlangs, int chargers, int mobile, double gridKw, double batteryKwh, double rechargeKw)
    {
        Scenario s = OneStop(erlangs, bays: 8).Cv(0.45).Profile([.. RandomScenario.Corridor(3).Demand.Profile]);
        s = s.EachSite(site => site with { GridKw = gridKw });
        s = s with { Mobile = Van with { BatteryKwh = batteryKwh, RechargeKw = rechargeKw } };
        SitePlan plan = new("s1", chargers, mobile);

        (Result fluid, Result events) = (s.Evaluate(plan), s.Replay(1000, plan));

        Near(events.CostPerDay.Total, fluid.CostPerDay.Total, 0.05);
        Near(events.Sites[0].MobileKwh, fluid.Sites[0].MobileKwh, 0.1);
        Near(events.Sites[0].CallOuts, fluid.Sites[0].CallOuts, 0.2);
    }
}
