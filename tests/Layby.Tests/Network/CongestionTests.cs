using static Layby.Tests.Paper;

namespace Layby.Tests.Network;

public sealed class CongestionTests
{
    // Three lanes narrow to one, which passes 2,000 an hour, at km 100.
    private static readonly Scenario Narrowing = Trip(250, 200)
        .Gates(new("A", 0) { Lanes = 3 }, new("neck", 100) { Lanes = 1 }, new("B", 250)).EvShare(0).AllInHour(8);

    [Theory]
    [InlineData(2200)]
    [InlineData(3000)]
    [InlineData(5500)]
    public void A_bottlenecks_delay_is_the_triangle_between_arrivals_and_departures(double trips) =>
        Near(Triangle(trips, 2000), Narrowing.Trips(trips).Evaluate(0).Road.DelayHours, 0.002);

    [Theory]
    [InlineData(22)]
    [InlineData(23)]
    public void A_queue_is_carried_past_midnight(int hour) =>
        Near(Triangle(5000, 2000), Narrowing.Trips(5000).AllInHour(hour).Evaluate(0).Road.DelayHours, 0.002);

    [Fact]
    public void Traffic_that_cannot_enter_waits_at_its_ramp() =>
        Near(Triangle(9000, 4000), Trip(150, 60).Trips(9000).EvShare(0).AllInHour(23).Evaluate(0).Road.DelayHours, 0.002);

    [Fact]
    public void A_ramp_and_the_main_line_share_the_road_after_a_merge()
    {
        // The ramp's traffic comes an hour before the main line's, and leaves 1,000 queueing. The queue then holds steady
        // for an hour.
        Scenario scenario = Narrowing.Od(new("neck", "B", 3000), new("A", "B", 2000));

        Near(500 + 1000 + 250, scenario.Evaluate(0).Road.DelayHours, 0.005);
    }

    [Fact]
    public void Just_under_capacity_nobody_is_delayed()
    {
        Near(0, Narrowing.Trips(1999).Evaluate(0).Road.DelayHours);
        Near(0, Narrowing.Trips(1999 * 24).Profile(1).Evaluate(0).Road.DelayHours);
    }

    [Fact]
    public void A_queue_on_one_carriageway_delays_nobody_on_the_other() =>
        Near(750, Narrowing.Od(new("A", "B", 3000), new("B", "A", 1999)).Evaluate(0).Road.DelayHours, 0.002);

    [Fact]
    public void Sites_close_together_do_not_choke_the_road()
    {
        Scenario scenario = Narrowing with { Sites = Trip(250, 99.99, 100, 100.001, 100.01, 100.3, 101).Sites };

        Near(750, scenario.Trips(3000).Evaluate(0).Road.DelayHours, 0.002);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(1)]
    public void Capacity_comes_from_the_share_weighted_headway(double evShare)
    {
        Scenario scenario = Narrowing with { Road = Narrowing.Road with { FuelHeadwayS = 2, EvHeadwayS = 1.2 } };

        Result result = scenario.Trips(4000).EvShare(evShare).Evaluate(0);

        Near(Triangle(4000, 3600 / double.Lerp(2, 1.2, evShare)), result.Road.DelayHours, 0.002);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2.5)]
    [InlineData(5)]
    [InlineData(50)]
    public void A_queue_that_backs_up_past_an_off_ramp_holds_those_who_turn_off(double km)
    {
        Scenario scenario = Narrowing
            .Gates(new("A", 0) { Lanes = 3 }, new("off", 100 - km) { Lanes = 2 }, new("neck", 100) { Lanes = 1 }, new("B", 250))
            .Od(new("A", "B", 3000), new("A", "off", 1000));

        // By kinematic waves, the queue's tail reaches the ramp 0.14 h into the rush for each km of two lanes.
        // From then on the delay there grows by half an hour each hour.
        double blockedHours = Math.Max(0, 1 - (0.14 * km));
        Near(750 + (1000 * blockedHours * blockedHours / 4), scenario.Evaluate(0).Road.DelayHours, 0.015);
    }

    [Fact]
    public void A_road_that_cannot_clear_is_refused_by_name()
    {
        Fault fault = Assert.Single(Assert.Throws<InputException>(() => new Planner(Narrowing.Trips(48_100))).Faults);

        Assert.Contains("from neck to B", fault.Cause);
        Assert.Equal("road.interchanges[1]", fault.Key);
    }

    [Fact]
    public void A_road_whose_queue_blocks_an_off_ramp_for_too_long_is_refused_for_that()
    {
        // Traffic that joins at M holds back A's, even the cars that turn off there, and A's lane has too little spare
        // capacity to catch up. The road back is busier, but clears.
        Scenario scenario = Narrowing.Gates(new("A", 0) { Lanes = 1 }, new("M", 10) { Lanes = 1 }, new("B", 250)).Profile(1, 0)
            .Od(new("A", "M", 26_000), new("A", "B", 20_000), new("M", "B", 27_000), new("B", "A", 47_500));

        Fault fault = Assert.Single(Assert.Throws<InputException>(() => new Planner(scenario)).Faults);

        Assert.Contains("from M to B", fault.Cause);
        Assert.Contains("queues block the interchanges", fault.Cause);
    }

    [Fact]
    public void A_road_that_only_just_clears_is_accepted() =>
        Near(Triangle(47_000, 2000, hours: 12), Narrowing.Trips(47_000).Profile(0, 1).Evaluate(0).Road.DelayHours, 0.002);

    [Fact]
    public void Congestion_that_no_plan_changes_is_not_costed() => Near(0, Narrowing.Trips(3000).Evaluate(0).CostPerDay.Total);

    /// <summary>The queue peaks as the rush ends, and lasts until all have passed.</summary>
    private static double Triangle(double trips, double perHour, double hours = 1) =>
        (trips - (perHour * hours)) * (trips / perHour) / 2;
}
