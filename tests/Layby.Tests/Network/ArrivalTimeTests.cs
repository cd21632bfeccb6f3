using static Layby.Tests.Paper;

namespace Layby.Tests.Network;

public sealed class ArrivalTimeTests
{
    // Within a step the model cannot tell when a car comes, so each edge of a peak may lose a quarter of one step's cars.
    private const double Blur = 2 * 0.25 * 5 / 60;

    [Theory]
    [InlineData(200, 250, 8)]
    [InlineData(150, 250, 8)]
    [InlineData(200, 250, 22)]
    [InlineData(150, 250, 22)]
    public void A_peak_arrives_as_sharp_as_it_left(double siteKm, double km, int hour) =>
        AssertArrivals(Trip(km, siteKm).Soc(0.8).AllInHour(hour).Evaluate(Plenty).Sites[0], hour + (siteKm / 100), 1, 1e-9);

    [Theory]
    [InlineData(104, 251)]
    [InlineData(100, 254)]
    [InlineData(197.3, 233.3)]
    public void Between_steps_it_is_blurred_by_less_than_a_step(double siteKm, double km) =>
        AssertArrivals(Trip(km, siteKm).Soc(0.8).AllInHour(8).Evaluate(Plenty).Sites[0], 8 + (siteKm / 100), 1, Blur);

    [Fact]
    public void Each_stretch_has_its_own_speed()
    {
        Scenario scenario = Trip(250, 170).Gates(new("A", 0) { SpeedKmh = 50 }, new("M", 50) { SpeedKmh = 120 }, new("B", 250));

        AssertArrivals(scenario.Soc(0.8).AllInHour(8).Evaluate(Plenty).Sites[0], 10, 1, 1e-9);
    }

    [Fact]
    public void A_stop_makes_the_next_arrival_later_by_its_detour_and_charge()
    {
        Scenario scenario = Trip(400, 50, 250).Cv(0).Trips(20).EachSite(site => site with { DetourMin = 10 }).AllInHour(8);

        AssertArrivals(scenario.Evaluate(Plenty).Sites[1], 8 + 2.5 + 0.5, 1, 1e-6);
    }

    [Theory]
    [InlineData(3, 200, 10, 1.5)]
    [InlineData(1, 200, 10, 1.5)]
    [InlineData(3, 50, 8.5, 1)]
    [InlineData(3, 55, 8.55, 1)]
    public void A_bottleneck_meters_the_cars_after_it_and_not_those_before(
        int lanesBefore, double siteKm, double firstHour, double hours)
    {
        Scenario scenario =
            Trip(250, siteKm).Gates(new("A", 0) { Lanes = lanesBefore }, new("neck", 150) { Lanes = 1 }, new("B", 250));

        Result result = scenario.Soc(0.8).Trips(3000).EvShare(0.01).AllInHour(8).Evaluate(Plenty);

        Near(30, result.Sessions);
        AssertArrivals(result.Sites[0], firstHour, hours, Blur);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(25)]
    [InlineData(96)]
    [InlineData(1440)]
    public void Demand_is_constant_within_each_period_of_any_profile(int periods)
    {
        double[] weights = [.. Enumerable.Range(0, periods).Select(period => (double)(1 + (period * 7 % 5)))];
        double Overlap(int period, int hour) =>
            Math.Max(0, Math.Min(period + 1, (hour + 1) * periods / 24.0) - Math.Max(period, hour * periods / 24.0));

        Result result = Trip(200, 0).Profile(weights).Evaluate(Plenty);

        Assert.All(result.Sites[0].HourlyArrivals, (cars, hour) =>
            Near(240 * weights.Select((weight, period) => weight * Overlap(period, hour)).Sum() / weights.Sum(), cars));
    }

    private static void AssertArrivals(SiteResult site, double firstHour, double hours, double tolerance)
    {
        double Share(int hour) => Math.Max(0, Math.Min(hour + 1, firstHour + hours) - Math.Max(hour, firstHour)) / hours;
        Assert.All(site.HourlyArrivals, (cars, hour) =>
            Assert.Equal(Share(hour) + Share(hour + 24), cars / site.HourlyArrivals.Sum(), tolerance));
    }
}
