using Layby.Tests.Equipment;
using static Layby.Tests.Paper;

namespace Layby.Tests.Network;

public sealed class BeyondTests
{
    [Theory]
    [InlineData(Engine.Fluid, 40)]
    [InlineData(Engine.Fluid, 150)]
    [InlineData(Engine.Events, 80)]
    public void A_trip_needs_a_charge_if_its_two_exponential_ends_outrun_its_range(Engine engine, double meanKm)
    {
        // From 80 % to 10 % is 210 km, of which the road takes 100. The sum of two exponentials has an Erlang distribution.
        Result result = Beyond(Trip(100, 25, 75).Soc(0.8), meanKm).On(engine, Plenty);

        Assert.Equal(Math.Exp(-110 / meanKm) * (1 + (110 / meanKm)), result.Trips.NeedCharge / 240, 0.03);
        Near(result.Trips.Ev, result.Trips.Completed);
        Assert.True(result.Sessions + result.Trips.SessionsBeyond >= 0.99 * result.Trips.NeedCharge);
    }

    [Fact]
    public void A_road_that_goes_on_may_have_no_EVs()
    {
        Scenario scenario = Paper.Trip(150, 60).EvShare(0);
        scenario = scenario with { Road = scenario.Road with { BeyondKm = 50 } };

        Assert.Equal(0, scenario.Evaluate(2).Sessions);
        Assert.Equal(0, scenario.Find(Solver.Auto).Investment);
    }

    [Fact]
    public void An_interchange_s_own_distance_overrides_the_road_s()
    {
        Scenario s = Beyond(Trip(100, 25, 75).Soc(0.8), 80).Gates(new("A", 0) { BeyondKm = 0 }, new("B", 100));

        Assert.Equal(Math.Exp(-110.0 / 80), s.Evaluate(Plenty).Trips.NeedCharge / 240, 0.03);
    }

    [Fact]
    public void A_distance_of_zero_changes_nothing() =>
        Assert.Equal(OneStop().Evaluate(4).CostPerDay, Beyond(OneStop(), 0).Evaluate(4).CostPerDay);

    [Theory]
    [InlineData(20_000, null, true)]
    [InlineData(20_000, 0.0, false)]
    [InlineData(2000, null, false)]
    public void Heavy_traffic_that_ends_with_the_road_brings_a_warning(double trips, double? beyondKm, bool warns)
    {
        Result result = Beyond(OneStop().Trips(trips).EvShare(0.01), beyondKm).Evaluate(4);

        Assert.Equal(warns, result.Warnings.Any(line => line.Contains("beyond_km")));
    }

    [Theory]
    [Trait("Tier", "Slow")]
    [InlineData(40, 100, 8)]
    public void A_stretch_of_an_even_road_has_the_sessions_that_it_has_in_the_whole(int siteKm, double tripKm, int chargers) =>
        Assert.All(
            new EvenRoad(siteKm, tripKm, chargers).StretchOverWhole(goesOn: true), ratio => Assert.InRange(ratio, 0.85, 1.15));

    [Theory]
    [Trait("Tier", "Slow")]
    [InlineData(Information.Expected, WhenFull.Spill)]
    [InlineData(Information.None, WhenFull.Leave)]
    public void With_every_such_key_the_engines_count_the_same_sessions(Information information, WhenFull whenFull)
    {
        Scenario s = Real(Trip(100, 25, 75)).Knowing(information);
        s = s with { Drivers = s.Drivers with { WhenFull = whenFull } };

        (Result fluid, Result events) = (s.On(Engine.Fluid, 2), s.On(Engine.Events, 2));

        Near(events.Sessions, fluid.Sessions, 0.04);
        Near(events.Trips.SessionsBeyond.Value, fluid.Trips.SessionsBeyond.Value, 0.04);
        Near(240, fluid.Trips.Completed + fluid.Trips.Failed + fluid.Trips.Unservable);
    }

    [Fact]
    [Trait("Tier", "Slow")]
    public void With_every_such_key_the_search_finds_the_cheapest_plan()
    {
        Scenario s = Real(Trip(100, 25, 75)).Step(30).EachSite(site => site with { MaxFixed = 5 });

        Near(s.Find(Solver.Exhaustive).CostPerDay.Total, s.Find(Solver.Auto).CostPerDay.Total);
    }

    private static Scenario Beyond(Scenario s, double? meanKm) => s with { Road = s.Road with { BeyondKm = meanKm } };

    private static Scenario Real(Scenario s) => Beyond(s.Soc(0.7), 100) with
    {
        Demand = s.Demand with { DayCv = 0.15 },
        Drivers = new() { DriveOnShare = 0.5, PartialChargeShare = 0.3 },
        Charging = s.Charging with { HandoverMin = 2.6 },
    };
}
