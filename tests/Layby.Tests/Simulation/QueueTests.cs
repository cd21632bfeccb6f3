using Layby.Fluid.Queues;
using Layby.Simulation.Sites;
using Layby.Simulation.Statistics;
using Layby.Tests.Theory;
using static Layby.Tests.Paper;
using static Layby.Tests.Simulation.Simulated;

namespace Layby.Tests.Simulation;

[Trait("Tier", "Slow")]
public sealed class QueueTests
{
    [Theory]
    [InlineData(1, 3, 0.8)]
    [InlineData(4, 6, 10.0 / 3)]
    [InlineData(12, 5, 15)]
    [InlineData(1, 60, 1.1)]
    public void Steady_traffic_gives_the_finite_Erlang_queue(int chargers, int bays, double erlangs)
    {
        (double full, double wait) = Erlang.Finite(chargers, bays, erlangs);

        Result result = OneStop(erlangs, bays).Replay(3000 / chargers, chargers);

        Holds(20 * wait, result.Intervals["mean_wait_min"]);
        Holds(72 * erlangs * full, result.Intervals["turned_away"]);
        Near(result.TurnedAway, result.Trips.Failed);
        Assert.InRange(result.Sites[0].PeakTurnedAwayShare, 0.9 * full, full + 0.06);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(1.5)]
    public void Any_spread_of_charges_gives_Pollaczek_Khinchine_and_Erlang_B(double cv)
    {
        Holds(20 * 0.6 / 0.4 * (1 + (cv * cv)) / 2, OneStop(0.6, 200).Cv(cv).Replay(3000, 1).Intervals["mean_wait_min"]);
        Holds(216 * Erlang.B(3, 3), OneStop(3, 0).Cv(cv).Replay(500, 3).Intervals["turned_away"]);
    }

    [Theory]
    [InlineData(2, 2, 4, 0, 3)]
    [InlineData(3, 2, 5, 2, 3.5)]
    [InlineData(1, 3, 0, 1, 2)]
    [InlineData(0, 2, 3, 2, 1.5)]
    public void Mobile_units_follow_their_exact_chain(int chargers, int mobile, int bays, int trigger, double erlangs)
    {
        CallOutChain exact = new(chargers, mobile, bays, chargers == 0 ? 0 : trigger, erlangs);
        Scenario scenario = OneStop(erlangs, bays) with { Mobile = Van with { Trigger = trigger } };

        Result result = scenario.Replay(1000, new SitePlan("s1", chargers, mobile));

        double callOuts = 72 * erlangs * exact.CallsPerArrival;
        Holds(20 * exact.Wait, result.Intervals["mean_wait_min"]);
        Holds((40 * chargers) + (240 * exact.Working) + (1.5 * callOuts), result.Intervals["cost_per_day.operation"]);
        Near(callOuts, result.Sites[0].CallOuts, 0.03);

        // Each charge is 42 kWh in 20 minutes, and mobile units draw nothing from the grid.
        Near(24 * 126 * exact.Working, result.Sites[0].MobileKwh, 0.03);
        Near(126 * ((erlangs * (1 - exact.Full)) - exact.Working), result.Sites[0].PeakKw, 0.1);
    }

    [Fact]
    public void Spilled_cars_give_the_queue_whose_drivers_leave_after_a_fixed_time()
    {
        // Barrer's M/M/1 with patience τ loses (1 − ρ)ρe / (1 − ρ²e), where e = exp(−(μ − λ)τ).
        double e = Math.Exp(-(1 - 0.9) * 40 / 20), lost = (1 - 0.9) * 0.9 * e / (1 - (0.81 * e));

        Result result = OneStop(0.9, 0).Spilling(giveUpMin: 40).Replay(3000, 1);

        Holds(64.8 * lost, result.Intervals["trips.failed"]);
        Holds(64.8 * 0.9 * (1 - lost), result.Intervals["turned_away"]);
        Near((500 * result.Trips.Failed) + (100 * (result.TurnedAway - result.Trips.Failed)), result.CostPerDay.Failure);
        Assert.InRange(result.P95WaitMin, 30, 40);
    }

    [Fact]
    public void Cars_are_served_in_order_and_a_spilled_one_gives_up_on_time()
    {
        SiteLog log = new(new WaitLimit(5));
        UniformSite site = new(new SiteEquipment(1, 0, 1, 20, 0) { SpillMin = 25 }, log);
        SiteVisit[] cars = [.. Enumerable.Range(0, 4).Select(car => new SiteVisit(car, Counted: true, 1430 + car, 20, 10))];

        Assert.Equal([true, true, false, false], cars.Select(car => site.Arrive(car)));
        site.Spill(cars[2]);
        site.Spill(cars[3]);

        Assert.Equal(
            [new(0, 1450, 0, true), new(3, 1458, 25, false), new(1, 1470, 19, true), new(2, 1490, 38, true)],
            new[] { site.Step(), site.Step(), site.Step(), site.Step() });
        Assert.Equal(double.PositiveInfinity, site.NextMin);
        Assert.Equal(
            new HourCounts { Arrivals = 4, Refused = 2, Sessions = 3, WaitedMin = 57, Over15Min = 2, OverLimit = 2 },
            log.Counts.Hours[23]);
        Assert.Equal(1, log.Profile.DrawKw(1).Max(), 1e-9);
    }

    [Fact]
    public void Intervals_hold_the_truth_as_often_as_they_claim_though_queues_last_from_day_to_day()
    {
        Planner planner = new(OneStop(0.9, 40).Step(60));
        double truth = 20 * Erlang.Finite(1, 40, 0.9).Wait;

        int held = Enumerable.Range(1, 100).Count(seed =>
            planner.Evaluate([new("s1", 1)], For(320, seed), TestContext.Current.CancellationToken).Intervals["mean_wait_min"]
                is var wait
            && wait.Low <= truth && truth <= wait.High);

        Assert.InRange(held, 88, 99);
    }
}
