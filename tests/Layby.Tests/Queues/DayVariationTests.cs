using Layby.Tests.Simulation;
using Layby.Tests.Theory;
using static Layby.Tests.Paper;
using Gamma = MathNet.Numerics.Distributions.Gamma;

namespace Layby.Tests.Queues;

public sealed class DayVariationTests
{
    [Theory]
    [InlineData(Engine.Fluid, 0.1, 0.002)]
    [InlineData(Engine.Fluid, 0.3, 0.01)]
    [InlineData(Engine.Events, 0.3, 0.04)]
    public void A_site_s_figures_are_erlang_s_mixed_over_a_gamma_of_days(Engine engine, double cv, double tolerance)
    {
        double refused = 0, waited = 0;
        for (double quantile = 0.00025; quantile < 1; quantile += 0.0005)
        {
            double scale = Gamma.InvCDF(1 / (cv * cv), 1 / (cv * cv), quantile);
            (double full, double wait) = Erlang.Finite(4, 3, 3 * scale);
            (refused, waited) = (refused + (0.0005 * scale * full), waited + (0.0005 * scale * (1 - full) * wait));
        }

        Scenario s = Varying(OneStop(erlangs: 3, bays: 3), cv);
        Result result = engine == Engine.Fluid ? s.Evaluate(4) : s.Replay(2000, 4);

        Near(216 * refused, result.TurnedAway, tolerance);
        Near(20 * waited / (1 - refused), result.MeanWaitMin, tolerance);
    }

    [Fact]
    public void Waits_rise_with_the_variation_and_no_trip_is_lost()
    {
        Result[] results = [.. new[] { 0, 0.1, 0.2, 0.4 }.Select(cv => Varying(OneStop(bays: 30), cv).Evaluate(6))];

        Assert.All(results.Zip(results.Skip(1)), pair => Assert.True(pair.Second.MeanWaitMin > pair.First.MeanWaitMin));
        Assert.All(results, result => Near(240, result.Sessions + result.TurnedAway));
    }

    [Fact]
    [Trait("Tier", "Slow")]
    public void Drivers_who_drive_on_reach_the_next_site_on_its_busy_days()
    {
        Scenario s = Varying(Trip(150, 30, 60).Trips(500).Bays(6), 0.25)
            .EachSite(site => site with { AttractionMin = site.Id == "s1" ? 15 : 0 });
        s = s with { Drivers = new() { Information = Information.None, ComfortSoc = 0, ExtraStopMin = 300, DriveOnShare = 1 } };

        (Result fluid, Result events) = (s.Evaluate(7, 4), s.Replay(3000, 7, 4));

        Near(events.Sites[1].MeanWaitMin, fluid.Sites[1].MeanWaitMin, 0.1);
        Near(events.Trips.Failed, fluid.Trips.Failed, 0.2);
    }

    private static Scenario Varying(Scenario s, double cv) => s with { Demand = s.Demand with { DayCv = cv } };
}
