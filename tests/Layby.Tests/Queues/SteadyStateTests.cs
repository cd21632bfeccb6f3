using Layby.Tests.Theory;
using static Layby.Tests.Paper;

namespace Layby.Tests.Queues;

public sealed class SteadyStateTests
{
    // What mobile units do is tabulated by load, and interpolated.
    private const double Tabulated = 0.005;

    [Theory]
    [InlineData(1, 0.5, 1)]
    [InlineData(4, 3, 1)]
    [InlineData(10, 14, 1)]
    [InlineData(60, 55, 1)]
    [InlineData(4, 3, 0)]
    [InlineData(4, 3, 0.45)]
    [InlineData(4, 3, 3)]
    public void With_no_bays_the_loss_is_Erlang_B_whatever_the_spread_of_charges(int chargers, double erlangs, double cv)
    {
        Result result = OneStop(erlangs, bays: 0).Cv(cv).Evaluate(chargers);

        Near(Erlang.B(chargers, erlangs), result.TurnedAway / result.Trips.Ev, 1e-4);
        Near(Erlang.B(chargers, erlangs), result.Sites[0].PeakTurnedAwayShare, 1e-4);
        Near(0, result.MeanWaitMin);
    }

    [Theory]
    [InlineData(1, 0.6)]
    [InlineData(3, 2.4)]
    [InlineData(12, 10)]
    public void With_room_for_all_waits_are_Erlang_C(int chargers, double erlangs)
    {
        double waits = Erlang.C(chargers, erlangs), meanMinOfThose = 20 / (chargers - erlangs);

        Result result = OneStop(erlangs, bays: 120).Evaluate(chargers);

        Near(waits * meanMinOfThose, result.MeanWaitMin, 1e-4);
        Near(waits * Math.Exp(-15 / meanMinOfThose), result.Over15MinShare, 1e-3);
        Near(erlangs * 72, result.Sessions);
    }

    [Theory]
    [InlineData(1, 3, 0.9)]
    [InlineData(2, 10, 2)]
    [InlineData(4, 6, 3.3)]
    [InlineData(5, 4, 20)]
    [InlineData(30, 10, 31)]
    public void With_some_bays_the_site_is_M_M_K_C(int chargers, int bays, double erlangs)
    {
        (double full, double wait) = Erlang.Finite(chargers, bays, erlangs);

        Result result = OneStop(erlangs, bays).Evaluate(chargers);

        Near(full * erlangs * 72, result.TurnedAway, 1e-4);
        Near(full * erlangs * 72, result.Trips.Failed, 1e-4);
        Near(20 * wait, result.MeanWaitMin, 1e-4);
        Assert.All(result.Sites[0].HourlyWaitMin, minutes => Near(20 * wait, minutes, 1e-4));
    }

    [Theory]
    [InlineData(0.3, 0)]
    [InlineData(0.5, 0)]
    [InlineData(0.8, 0)]
    [InlineData(0.5, 0.45)]
    [InlineData(0.8, 0.45)]
    [InlineData(0.5, 1.5)]
    [InlineData(0.3, 2)]
    [InlineData(0.3, 3)]
    [InlineData(0.5, 3)]
    public void One_charger_is_near_Pollaczek_Khinchine(double load, double cv) =>
        Near(20 * load / (1 - load) * (1 + (cv * cv)) / 2, OneStop(load, bays: 100).Cv(cv).Evaluate(1).MeanWaitMin, 0.05);

    [Theory]
    [InlineData(3, 2, 4, 0, 3.5)]
    [InlineData(6, 3, 0, 0, 7)]
    [InlineData(0, 3, 4, 0, 2)]
    [InlineData(3, 2, 4, 1, 3.5)]
    [InlineData(2, 1, 8, 3, 2.4)]
    [InlineData(8, 4, 10, 2, 9.17)]
    [InlineData(4, 2, 2, 3, 5)]
    [InlineData(4, 2, 2, 9, 5)]
    public void Mobile_units_follow_the_chain_of_cars_and_units_working(
        int chargers, int mobile, int bays, int trigger, double erlangs)
    {
        CallOutChain exact = new(chargers, mobile, bays, trigger, erlangs);
        double cars = 72 * erlangs, hours = 24 * exact.Working, callOuts = cars * exact.CallsPerArrival;
        Scenario scenario = OneStop(erlangs, bays) with { Mobile = Van with { Trigger = trigger, CallOutKm = 2 } };

        Result result = scenario.Evaluate(new SitePlan("s1", chargers, mobile));

        Near(20 * exact.Wait, result.MeanWaitMin, Tabulated);
        Near(cars * exact.Full, result.TurnedAway, Tabulated);
        Near(hours, result.Sites[0].MobileHours, Tabulated);
        Near(callOuts, result.Sites[0].CallOuts, Tabulated);
        Near(hours * 3 * 42, result.Sites[0].MobileKwh, Tabulated);
        Near((40 * chargers) + (240 * hours / 24) + (3 * 2 * callOuts), result.CostPerDay.Operation, Tabulated);
    }

    [Fact]
    public void With_no_fixed_charger_the_first_car_calls_a_unit_whatever_the_trigger()
    {
        Result result = (OneStop(2, bays: 4) with { Mobile = Van with { Trigger = 3 } }).Evaluate(new SitePlan("s1", 0, 3));

        Near(20 * Erlang.Finite(3, 4, 2).Wait, result.MeanWaitMin, 1e-4);
        Near(result.Sites[0].EnergyKwh, result.Sites[0].MobileKwh, 1e-4);
        Assert.Equal(0, result.Sites[0].PeakKw, 0.01);
    }
}
