using Layby.Tests.Events;
using static Layby.Tests.Paper;

namespace Layby.Tests.Accuracy;

public sealed class FeatureAgreementTests
{
    public static TheoryData<string> Names => [.. FeatureCases.Named.Select(named => named.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_engines_agree_within_five_percent_on_total_cost(string name)
    {
        (Scenario scenario, SitePlan[] plan) = FeatureCases.Make(FeatureCases.Named.Single(n => n.Name == name).Features, seed: 1);

        (Result fluid, Result events) = (scenario.Evaluate(plan), scenario.Replay(160, plan));

        Assert.True(fluid.Equilibrium.Converged);
        Near(events.CostPerDay.Total, fluid.CostPerDay.Total, 0.05);
        Near(events.Sites.Sum(site => site.EnergyKwh), fluid.Sites.Sum(site => site.EnergyKwh), 0.02);
        Near(events.Sites.Sum(site => site.Revenue ?? 0), fluid.Sites.Sum(site => site.Revenue ?? 0), 0.02);
    }
}
