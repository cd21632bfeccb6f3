using Layby.Domain.Plans;
using Layby.Fluid.Queues;
using Layby.Numerics;
using Layby.Simulation.Sites;
using Layby.Simulation.Statistics;

namespace Layby.Tests.Queues;

/// <summary>Three pools of fixed chargers. A session takes 20 minutes at 150 kW, and in proportion on the others.</summary>
public sealed class PoolTests : IRoadside
{
    private const double NewKw = 150, SessionMin = 20;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Fact]
    public void A_site_that_is_always_full_serves_the_sum_of_its_pools_speeds()
    {
        // 2 × 2 + 3 × 1 + 3 × ⅓ = 8 chargers' worth, at 3 sessions an hour each.
        SiteEquipment site = Site([Pool(2, 300), Pool(3, 150), Pool(3, 50)], cv: 1, bays: 20);

        Paper.Near(8 * 3 * 24, Fluid(site, [.. Enumerable.Repeat(240.0, 24)]).Sessions, 1e-3);
    }

    [Theory]
    [Trait("Tier", "Slow")]
    [MemberData(nameof(Seeds))]
    public void The_fluid_model_is_near_the_simulation_with_three_pools(int seed)
    {
        Random random = new(seed);
        ChargerPool[] pools = [Pool(random.Next(1, 5), 300), Pool(random.Next(1, 7), 150), Pool(random.Next(1, 5), 50)];
        SiteEquipment site = Site(pools, cv: 0.3 + (0.7 * random.NextDouble()), bays: random.Next(4, 15));
        double peak = (0.8 + (0.4 * random.NextDouble())) * pools.Sum(pool => pool.Count * pool.Speed) * 60 / SessionMin;
        double[] hourly = [.. Enumerable.Range(0, 24).Select(hour => peak * Math.Exp(-Math.Pow((hour - 14) / 4.0, 2) / 2))];

        (SiteTotals fluid, SiteCounts seen) = (Fluid(site, hourly), Simulated(site, hourly, days: 1500));

        HourCounts day = seen.WholeDay;
        Paper.Near(day.WaitedMin / day.Sessions, fluid.WaitedMin / fluid.Sessions, 0.1);
        Assert.Equal(day.Refused / day.Arrivals, fluid.TurnedAway / hourly.Sum(), 0.003);

        // Cars are shared among the pools as at the peak, which overstates the use of slow ones; see docs/accuracy.md.
        Assert.InRange((SessionMin + (fluid.SlowedMin / fluid.Sessions)) / (seen.ChargedMin / day.Sessions), 1, 1.08);
    }

    double IRoadside.MeanChargeMin(int car, double kw) => SessionMin * NewKw / kw;

    void IRoadside.Send(SimulatedUnit unit) => Assert.Fail("This site has no mobile unit.");

    private static ChargerPool Pool(int count, double kw) => new(count, kw) { Speed = kw / NewKw };

    private static SiteEquipment Site(ChargerPool[] pools, double cv, int bays) =>
        new(pools.Sum(pool => pool.Count), 0, bays, SessionMin, cv) { Supply = new SiteSupply { Pools = pools } };

    private static SiteTotals Fluid(SiteEquipment site, double[] hourly)
    {
        SiteQueue queue = new(Day.Steps(5));
        Day.Resample(hourly, queue.Arrivals.Length).CopyTo(queue.Arrivals, 0);
        queue.Equip(site);
        QueueSolver.For(SimdWidth.Scalar).SolveRepeatingDay([queue], 1e-8);
        return new SiteTotals(queue, queue.Arrivals, new double[queue.Arrivals.Length], 0, 0);
    }

    private SiteCounts Simulated(SiteEquipment equipment, double[] hourly, int days)
    {
        Scenario scenario = Paper.OneStop();
        (SiteLog log, RandomStream random, ChargeTimes times) = (new(null), new(1, 0, 0), new(equipment.Cv));
        PowerLimitedSite site = new(scenario with { Fixed = scenario.Fixed with { Kw = NewKw } }, equipment, log, this);
        for (int day = 0; day < days; day++)
        {
            for (PoissonDay arrivals = new(hourly, 1, day * Day.Minutes); arrivals.Next(random, out double minute);)
            {
                while (site.NextMin <= minute)
                {
                    site.Step();
                }

                site.Arrive(new SiteVisit(0, Counted: true, minute, times.Draw(random, SessionMin), 0));
            }
        }

        return log.Counts;
    }
}
