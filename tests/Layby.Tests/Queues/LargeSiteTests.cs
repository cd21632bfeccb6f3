using Layby.Fluid.Queues;

namespace Layby.Tests.Queues;

public sealed class LargeSiteTests
{
    [Theory]
    [InlineData(700, 300, 0, 0.4, 700)]
    [InlineData(1000, 1000, 0, 28, 300)]
    [InlineData(1000, 1000, 1000, 0, 1000)]
    [InlineData(200, 5, 3, 0, 200)]
    [InlineData(500, 1, 0, 0.4, 500)]
    [InlineData(0, 1000, 0, 0.01, 0)]
    public void Units_at_work_keep_within_the_cars_and_the_fleet(int chargers, int mobile, int trigger, double delay, double grid)
    {
        MobileChainRates rules = new(chargers, mobile, trigger, chargers + mobile + 1000, 0.8, grid, delay);

        MobileActivity.Level[] levels = new LargeSiteActivity(rules).Levels();

        Assert.All(levels.Index(), state =>
        {
            Assert.InRange(state.Item.Working, 0, mobile + 1e-9);
            Assert.InRange(state.Item.Busy, Math.Min(state.Index, chargers) - 1e-9, Math.Min(state.Index, rules.Units) + 1e-9);
            Assert.InRange(state.Item.Queueing, 0, 1 + 1e-9);
        });
        Assert.Equal(mobile, levels[^1].Working, tolerance: 0.01 * mobile);
    }

    [Fact]
    public void Days_with_chargers_out_are_a_few_cases_with_the_right_mean()
    {
        SiteEquipment site = new(1000, 0, 10, 25, 0.5) { Supply = new SiteSupply { Uptime = 0.95 } };

        (double Chance, SiteEquipment Site)[] cases = [.. Outages.Cases(site)];

        Assert.InRange(cases.Length, 4, 8);
        Assert.Equal(1, cases.Sum(kind => kind.Chance), 9);
        Assert.Equal(950, cases.Sum(kind => kind.Chance * kind.Site.Fixed), tolerance: 0.5);
    }
}
