using Layby.Tests.Theory;
using static Layby.Tests.Paper;

namespace Layby.Tests.Costs;

public sealed class CostTermTests
{
    // Over 36 minutes the shortfall grows steadily from 0 to 2/3, so its square has a mean of 4/27.
    private const double AnxietyHoursToSite = 0.6 * 4 / 27;

    [Theory]
    [InlineData(0, 1.0 / 8, 1.0 / 5)]
    [InlineData(0.08, 0.17401476, 0.25045645)]
    public void Capital_is_the_annuity_on_new_units_and_upkeep_is_paid_on_all(
        double rate, double factor8Years, double factor5Years)
    {
        Scenario scenario = OneStop().EvShare(0).EachSite(site => site with { Existing = 2 }) with { Mobile = Van };

        Result result =
            (scenario with { Costs = scenario.Costs with { DiscountRate = rate } }).Evaluate(new SitePlan("s1", 5, 2));

        Near((3 * 146_000) + (2 * 730_000), result.Investment);
        Near((3 * 400 * factor8Years) + (2 * 2000 * factor5Years), result.CostPerDay.Capital);
        Near(5 * 40, result.CostPerDay.Operation);
    }

    [Fact]
    public void Time_anxiety_energy_and_failure_at_one_queueing_site()
    {
        (double full, double wait) = Erlang.Finite(4, 3, 10.0 / 3);
        double sessions = 240 * (1 - full), waitHours = sessions * wait / 3;

        Result result = OneStop(bays: 3).EachSite(site => site with { DetourMin = 6 }).Evaluate(4);

        DailyCost cost = result.CostPerDay;
        Near(30 * (waitHours + (sessions / 3) + (240 * 0.1)), cost.Time, 1e-4);
        Near(45 * ((240 * AnxietyHoursToSite) + (waitHours * 4 / 9)), cost.Anxiety, 1e-4);
        Near(500 * 240 * full, cost.Failure, 1e-4);
        Near((4 * 50) + (4 * 40) + cost.Time + cost.Anxiety + cost.Failure, cost.Total);
        Near(42 * sessions, result.Sites[0].EnergyKwh, 1e-4);
        Near(42 * sessions / 24, result.Sites[0].PeakKw, 1e-4);
    }

    [Fact]
    public void Trips_that_never_stop_run_up_anxiety_too() =>
        Near(45 * 240 * AnxietyHoursToSite, OneStop().Soc(0.6).Evaluate(0).CostPerDay.Anxiety);

    [Fact]
    public void Anxiety_ends_where_a_trip_fails()
    {
        // Those who get a charge end the trip on 10 %, and so go through the same anxiety again.
        Result result = Trip(270, 60).Bays(0).Evaluate(2);

        Near(45 * 240 * AnxietyHoursToSite * (2 - Erlang.B(2, 10.0 / 3)), result.CostPerDay.Anxiety, 1e-4);
    }

    [Fact]
    public void A_comfort_level_of_zero_turns_anxiety_off() => Near(0, OneStop().Calm().Evaluate(3).CostPerDay.Anxiety);

    [Fact]
    public void Reluctance_to_stop_is_never_costed() => Near(
        OneStop().Evaluate(4).CostPerDay.Total,
        (OneStop() with { Drivers = new() { ExtraStopMin = 900 } }).Evaluate(4).CostPerDay.Total);

    [Theory]
    [InlineData(null, 100)]
    [InlineData(7.0, 7)]
    public void A_refusal_that_the_driver_recovers_from_has_its_own_price(double? given, double price)
    {
        Scenario scenario = Trip(150, 60, 60).Bays(0).Knowing(Information.None);

        Result result = (scenario with { Costs = scenario.Costs with { TurnedAway = given } }).Evaluate(1, Plenty);

        Near(price * 120 * Erlang.B(1, 5.0 / 3), result.CostPerDay.Failure, 1e-4);
        Near(240, result.Trips.Completed);
    }

    [Fact]
    public void A_table_for_the_peak_hour_is_scaled_to_the_day()
    {
        Scenario scenario = OneStop().Profile(1, 3).EvShare(0.1);

        Result result =
            (scenario with { Demand = scenario.Demand with { Per = DemandPeriod.PeakHour, Scale = 0.5 } }).Evaluate(0);

        Near(((12 * 240) + (12 * 80)) * 0.5 * 0.1, result.Trips.Ev);
    }
}
