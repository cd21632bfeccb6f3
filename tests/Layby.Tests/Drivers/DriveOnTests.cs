using Layby.Tests.Equipment;
using Layby.Tests.Theory;
using static Layby.Tests.Paper;

namespace Layby.Tests.Drivers;

public sealed class DriveOnTests
{
    private const double Erlangs = 10.0 / 3;

    [Theory]
    [InlineData(Engine.Fluid)]
    [InlineData(Engine.Events)]
    public void If_nobody_will_wait_the_first_site_loses_erlang_s_share_to_the_second(Engine engine)
    {
        Scenario s = AllTryTheFirst(driveOnShare: 1);

        Result result = s.On(engine, s.Plan(3, Plenty));

        engine.Near(240 * Erlang.B(3, Erlangs), result.Sites[0].DroveOn.Value);
        engine.Near(240 * Erlang.B(3, Erlangs), result.Sites[1].Sessions);
        Assert.Equal(0, result.MeanWaitMin + result.TurnedAway + result.CostPerDay.Failure, 1e-3);
    }

    [Theory]
    [InlineData(Engine.Fluid)]
    [InlineData(Engine.Events)]
    public void If_half_will_wait_the_line_grows_at_half_the_rate(Engine engine)
    {
        // With 3 chargers, the states below 3 weigh 1, a and a²/2. From there on they fall geometrically.
        double ratio = Erlangs / 2 / 3, allBusy = Math.Pow(Erlangs, 3) / 6 / (1 - ratio);
        double found = allBusy / (1 + Erlangs + (Erlangs * Erlangs / 2) + allBusy);
        Scenario s = AllTryTheFirst(driveOnShare: 0.5).Bays(40);

        SiteResult first = s.On(engine, s.Plan(3, Plenty)).Sites[0];

        engine.Near(240 * found / 2, first.DroveOn.Value);
        engine.Near(found / 2 / (1 - (found / 2)) * (20.0 / 3) / (1 - ratio), first.MeanWaitMin, noise: 0.05);
    }

    [Theory]
    [InlineData(Engine.Fluid)]
    [InlineData(Engine.Events)]
    public void A_driver_with_nothing_else_in_reach_waits(Engine engine)
    {
        Result result = (OneStop(bays: 2) with { Drivers = new() { DriveOnShare = 1 } }).On(engine, 4);

        Assert.Equal(0, result.Sites[0].DroveOn.Value, 1e-6);
        engine.Near(20 * Erlang.Finite(4, 2, Erlangs).Wait, result.MeanWaitMin, noise: 0.05);
    }

    private static Scenario AllTryTheFirst(double driveOnShare) =>
        Trip(150, 30, 60).EachSite(site => site with { AttractionMin = site.Id == "s1" ? 200 : 0 }) with
        {
            Drivers = new() { Information = Information.None, ComfortSoc = 0, ExtraStopMin = 300, DriveOnShare = driveOnShare },
        };
}
