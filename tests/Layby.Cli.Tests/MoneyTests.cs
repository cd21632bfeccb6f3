using System.Text.Json.Nodes;

namespace Layby.Cli.Tests;

/// <summary>Costs against arithmetic. In most cases 240 cars a day each take 42 kWh: 420 kW, if traffic is level.</summary>
[Trait("Tier", "Slow")]
public sealed class MoneyTests : Answers
{
    private const double PerKwDay = 10.0 * 12 / 365;

    [Theory]
    [InlineData(250, 50)]
    [InlineData(260, 104)]
    public void Day_types_add_up_to_the_year(int weekdays, int weekends)
    {
        JsonNode year = Evaluated(
            "day-costs-do-not-add",
            "--set", $"days.weekday.per_year={weekdays}", "--set", $"days.weekend.per_year={weekends}").Json;
        JsonNode weekend = year["day_types"][1];

        Assert.Equal((double)year["cost_per_year"], year["day_types"].AsArray().Sum(day => (double)day["cost_per_year"]), 1e-6);
        Assert.Equal(weekends, (double)weekend["per_year"]);
        double weekendDays = 365.0 * weekends / (weekdays + weekends);
        Assert.Equal((double)weekend["cost_per_day"]["total"] * weekendDays, (double)weekend["cost_per_year"], 1e-6);
    }

    [Fact]
    public void The_demand_charge_falls_on_the_day_type_with_the_highest_peak() =>
        Assert.Equal(216 * 42 / 4.0 * PerKwDay, Operation(Evaluated("demand-charge-wrong-day").Json), 0.1);

    [Theory]
    [InlineData("fluid", 1e-4)]
    [InlineData("events", 0.02)]
    public void Each_site_is_billed_on_its_own_busiest_day_type(string engine, double tolerance)
    {
        // The weekday is busier on the whole road. The weekend's 4 spells set 4 months at s2, and the weekday the other 8.
        Write("plan.csv", "site,fixed\ns1,30\ns2,30\n");
        JsonNode year = Layby(
            "evaluate", Case("demand-charge-wrong-day"), "--plan", At("plan.csv"), "--json", "--engine", engine,
            "--set", "sites=[{id: s1, km: 60, direction: increasing}, {id: s2, km: 90, direction: decreasing}]",
            "--set", "demand.od=[{origin: A, destination: B, trips: 720}, {origin: B, destination: A, trips: 120}]",
            "--set", "days=[{id: weekday, per_year: 355}, {id: weekend, per_year: 10, spells: 4, "
                + "od: [{origin: A, destination: B, trips: 240}, {origin: B, destination: A, trips: 480}]}]").Exits(0).Json;

        Assert.Equal(1, Operation(year) / ((1260 + (840 * 4 / 12.0) + (210 * 8 / 12.0)) * PerKwDay), tolerance);
    }

    [Theory]
    [InlineData(10, 0.1)]
    [InlineData(100, 0.03)]
    [InlineData(1000, 0.015)]
    public void A_simulated_demand_charge_does_not_drift_with_the_days(int days, double tolerance)
    {
        JsonNode result = Evaluated("events-demand-charge-interval", "--engine", "events", "--days", $"{days}").Json;
        JsonNode interval = result["intervals"]["cost_per_day.operation"];

        Assert.InRange(420 * PerKwDay, (double)interval["low"], (double)interval["high"]);
        Assert.Equal(1, Operation(result) / (420 * PerKwDay), tolerance);
    }

    [Theory]
    [InlineData("fluid")]
    [InlineData("events")]
    public void Each_period_of_a_tariff_has_its_own_price(string engine) =>
        Assert.Equal(
            1449.6 * ((0.88 * 0.1) + (0.12 * 0.5)), Operation(Evaluated("half-hour-tariff", "--engine", engine).Json), 3.0);

    [Theory]
    [InlineData("fluid", "[0.2, -0.05, 0.3, 0.2]", 0.1625)]
    [InlineData("fluid", "[0.7, 0, 0, 0, 0, 0, 0]", 0.1)]
    [InlineData("events", "[0.2, -0.05, 0.3, 0.2]", 0.1625)]
    [InlineData("events", "[-0.5, -0.1]", -0.3)]
    public void A_tariff_may_fall_below_zero(string engine, string tariff, double mean)
    {
        JsonNode result = Evaluated("negative-tariff", "--engine", engine, "--set", $"grid.tariff_per_kwh={tariff}").Json;

        Assert.Equal(1, Operation(result) / (240 * 42 * mean), engine == "fluid" ? 1e-6 : 0.01);
        Assert.True(engine == "fluid" || (double)result["intervals"]["cost_per_day.operation"]["low"] < Operation(result));
    }

    [Fact]
    public void A_mobile_unit_does_not_cross_where_no_road_is()
    {
        JsonNode bought = Evaluated("mobile-crosses-no-road").Json;

        // The weekday's unit is worth buying at 100 a day, and the weekend's is not.
        JsonNode mixed = Evaluated("mobile-crosses-no-road", "--set", "mobile.rent_per_day=200").Json;

        Assert.Equal((1_530_000, 2), ((double)bought["investment"], (int)bought["fleet"]["owned"]));
        Assert.Equal((1, 1), ((int)mixed["fleet"]["owned"], (int)mixed["fleet"]["rented"]));
        Assert.Equal(200 * 104 / 365.0, Operation(mixed), 1e-6);
    }

    [Fact]
    public void A_cluster_that_no_road_joins_is_warned_of() => Assert.Contains(
        "No road joins s1, s2",
        Layby("check", Case("mobile-crosses-no-road"), "--set", "sites.s1.cluster=x", "--set", "sites.s2.cluster=x")
            .Exits(0).Error);

    private static double Operation(JsonNode result) => (double)result["cost_per_day"]["operation"];
}
