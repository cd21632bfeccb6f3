using Layby.Domain.Plans;
using Layby.Fluid.Equilibrium;
using Layby.Numerics;
using Layby.Search;

namespace Layby.Tests.Search;

public sealed class EquipmentSwapTests : IDisposable
{
    private const int Ordinary = 0, Holiday = 1;

    private readonly SearchRun _run;

    public EquipmentSwapTests()
    {
        Scenario s = FeatureCases.Make(Feature.Days | Feature.Mobile, seed: 1).Scenario;
        s = s with
        {
            Sites = [.. s.Sites.Select(site => site with { Existing = 2, MaxFixed = 9, GridKw = 400, MaxGridKw = 700 })],
            Mobile = s.Mobile with { MaxRatio = 0.5 },
            Grid = new() { PricePerKw = 800 },
        };
        _run = new SearchRun(new PreparedYear(s, Hardware.Widest), new(), null, default);
    }

    public void Dispose() => _run.Dispose();

    [Fact]
    public void A_charger_can_give_way_to_units_that_come_on_the_busiest_days_only()
    {
        Allocation eight = _run.Designs.Least.With(0, SiteDesign.Empty.With(EquipmentTypes.Fixed, 8));

        Allocation[] trades = [.. new EquipmentSwaps(_run).Around(eight, 0)];

        Assert.Contains((7, 0, 2), trades.Select(plan => (plan[0].Fixed, plan[0].MobileOn(Ordinary), plan[0].MobileOn(Holiday))));
        Assert.Contains((7, 80), trades.Select(plan => (plan[0].Fixed, plan[0][EquipmentTypes.Connection])));
    }

    [Fact]
    public void No_run_of_trades_breaks_a_limit_on_equipment_or_touches_another_site()
    {
        (EquipmentSwaps trades, Random random, Allocation plan) = (new(_run), new(1), _run.Designs.Least);
        for (int step = 0; step < 300; step++)
        {
            Allocation[] next = [trades.Perturbed(plan, 0, random), .. trades.Around(plan, 0)];

            Assert.All(next, traded => Assert.Empty(_run.Limits.Violations(traded)));
            Assert.All(next, traded => Assert.All(traded.Differences(_run.Designs.Least), site => Assert.Equal(0, site)));
            plan = next[random.Next(next.Length)];
        }
    }
}
