using Layby.Tests.Theory;
using static Layby.Tests.Paper;

namespace Layby.Tests.Queues;

public sealed class SpillTests
{
    // 3,000 vehicles in one hour on two lanes, a tenth of them EVs that must all stop at km 60.
    private static readonly Scenario Rush = OneStop(bays: 0).Trips(3000).EvShare(0.1).AllInHour(8);

    [Fact]
    public void A_spilling_site_takes_a_lane_and_so_becomes_a_bottleneck()
    {
        Result result = Rush.Spilling().Evaluate(1);

        // One lane passes 2,000 an hour: a queue of 1,000 builds in an hour and clears in half an hour.
        Near(1000 * 1.5 / 2, result.Road.SpillDelayHours, 0.05);
        Near(result.Road.SpillDelayHours, result.Road.DelayHours);
        Assert.True(result.Equilibrium.Converged);
    }

    [Fact]
    public void It_holds_up_traffic_that_turns_off_just_before_it()
    {
        double DelayHours(double exitKm) => Rush.Gates(new("A", 0), new("exit", exitKm), new("B", 150))
            .Od(new("A", "B", 3000), new("A", "exit", 800)).Spilling().Evaluate(1).Road.SpillDelayHours;

        Near(750, DelayHours(exitKm: 5), 0.05);
        Assert.InRange(DelayHours(exitKm: 59), 750 + 100, 750 + (800 * 0.25));
    }

    [Fact]
    public void The_road_runs_free_if_drivers_leave_or_all_find_a_bay()
    {
        Near(0, Rush.Evaluate(1).Road.DelayHours);
        Near(0, Rush.Spilling().Evaluate(200).Road.DelayHours);
    }

    [Fact]
    public void Its_delay_and_the_time_waited_in_vain_are_costed()
    {
        Result result = Rush.Spilling(giveUpMin: 90).Evaluate(2);

        double hours =
            (result.Sessions * (20 + result.MeanWaitMin) / 60) + (1.5 * result.Trips.Failed) + result.Road.SpillDelayHours;
        Near(30 * hours, result.CostPerDay.Time, 1e-4);
    }

    [Fact]
    public void Patient_drivers_queue_as_if_there_were_room_for_all()
    {
        Result result = OneStop(2, bays: 2).Spilling(giveUpMin: 720).Evaluate(3);

        Near(Erlang.C(3, 2) * 20, result.MeanWaitMin, 1e-3);
        Near(144 * Erlang.C(3, 2) * Math.Pow(2.0 / 3, 2), result.TurnedAway, 1e-3);
        Near(100 * result.TurnedAway, result.CostPerDay.Failure, 1e-3);
        Near(144, result.Trips.Completed, 1e-5);
    }

    [Theory]
    [InlineData(0.9, 120)]
    [InlineData(1.2, 120)]
    [InlineData(1.2, 40)]
    [InlineData(0.6, 20)]
    [InlineData(2, 60)]
    [InlineData(4, 120)]
    public void The_share_who_give_up_and_the_mean_wait_are_those_of_Barrers_queue(double load, double giveUpMin)
    {
        double decay = Math.Exp((load - 1) * giveUpMin / 20), lost = (1 - load) * load * decay / (1 - (load * load * decay));

        Result result = OneStop(load, bays: 0).Spilling(giveUpMin).Evaluate(1);

        // Against an idle charger, a wait of x charges has the density load × exp((load − 1) x), up to the patience.
        double rise = load - 1, waited = load * ((decay * giveUpMin / 20 / rise) - ((decay - 1) / (rise * rise)));
        Assert.Equal(lost, result.Trips.Failed / result.Trips.Ev, 0.005);
        Near(20 * waited / (1 + (load * (decay - 1) / rise)), result.MeanWaitMin, 0.05);
    }

    [Fact]
    public void A_driver_with_another_site_in_reach_drives_on_and_does_not_spill()
    {
        Scenario scenario = Trip(150, 30, 60).Bays(0).Knowing(Information.None);

        Result result = scenario.Spilling().Evaluate(1, Plenty);

        Assert.True(result.TurnedAway > 50);
        Near(0, result.MeanWaitMin);
        Near(scenario.Evaluate(1, Plenty).CostPerDay.Total, result.CostPerDay.Total, 1e-4);
    }

    [Fact]
    public void A_site_that_spills_all_day_leaves_the_road_able_to_clear()
    {
        Result result = OneStop(bays: 0).Trips(80_000).EvShare(0.01).Spilling().Evaluate(1);

        Assert.True(result.Equilibrium.Converged);
        Near(72, result.Sessions, 0.01);
        Near(800 - 72, result.Trips.Failed, 0.01);
    }
}
