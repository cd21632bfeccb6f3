using MathNet.Numerics.Distributions;
using static Layby.Tests.Paper;

namespace Layby.Tests.Drivers;

public sealed class ReachTests
{
    [Fact]
    public void The_cut_normal_sorts_trips_into_unservable_stopping_and_non_stop()
    {
        // Reaching the site takes 22 %, floor included; finishing without it takes 60 %.
        static double Below(double soc) => Normal.CDF(0.4, 0.2, soc) - Normal.CDF(0.4, 0.2, 0.1);
        Scenario scenario = OneStop().Soc(new SocDistribution(0.4, 0.2) { Min = 0.1, Max = 0.9 });

        Result result = scenario.Evaluate(Plenty);

        double stopping = 240 * (Below(0.6) - Below(0.22)) / Below(0.9);
        Near(240 * Below(0.22) / Below(0.9), result.Trips.Unservable);
        Near(stopping, result.Trips.NeedCharge);
        Near(stopping, result.Sessions);
        Near(stopping, scenario.Evaluate(0).Trips.Failed);
    }

    [Theory]
    [InlineData(0.6, 0, 0)]
    [InlineData(0.599, 240, 0)]
    [InlineData(0.22, 240, 0)]
    [InlineData(0.219, 0, 240)]
    public void Exactly_enough_charge_is_enough(double soc, double sessions, double unservable)
    {
        Result result = OneStop().Soc(soc).Evaluate(Plenty);

        Near(sessions, result.Sessions);
        Near(unservable, result.Trips.Unservable);
    }

    [Theory]
    [InlineData(new[] { 100.0 }, 200, "A", "s1", 100)]
    [InlineData(new[] { 50.0, 300 }, 400, "s1", "s2", 250)]
    [InlineData(new[] { 50.0, 200 }, 420, "s2", "B", 220)]
    [InlineData(new[] { 200.0 }, 200, "A", "B", 200)]
    public void Unservable_trips_name_their_gap_and_cost_nothing(
        double[] sitesKm, double km, string from, string to, double gapKm)
    {
        Result result = Trip(km, sitesKm).Evaluate(3);

        UnservableTrips row = Assert.Single(result.Unservable);
        Assert.Equal(
            ("A", "B", "car", from, to, gapKm), (row.Origin, row.Destination, row.Vehicle, row.GapFrom, row.GapTo, row.GapKm));
        Near(240, row.Trips);
        Near(0, result.Sessions + result.CostPerDay.Time + result.CostPerDay.Anxiety + result.CostPerDay.Failure);
    }

    [Fact]
    public void A_trip_with_no_itinerary_under_the_plan_fails_before_it_starts()
    {
        Result result = Trip(400, 50, 250).Evaluate(Plenty, 0);

        Near(240, result.Trips.Failed);
        Near(0, result.Sessions + result.CostPerDay.Time + result.CostPerDay.Anxiety);
    }

    [Fact]
    public void A_stop_is_not_offered_to_a_car_that_is_already_that_full()
    {
        Scenario scenario = Trip(330, 30, 150).Soc(0.95) with { Drivers = new() { ExtraStopMin = 0 } };

        Near(0, scenario.Evaluate(Plenty).Sites[0].Sessions);
    }

    [Theory]
    [InlineData("M", "B", 240)]
    [InlineData("M", "A", 240)]
    [InlineData("A", "B", 240)]
    [InlineData("B", "A", 240)]
    [InlineData("A", "M", 0)]
    [InlineData("B", "M", 0)]
    public void A_site_at_an_interchange_serves_trips_that_start_or_pass_there(string origin, string destination, double sessions)
    {
        Scenario scenario =
            Trip(150, 75).Gates(new("B", 150), new("A", 0), new("M", 75)).Od(new OdPair(origin, destination, 240));

        Near(sessions, scenario.Evaluate(Plenty).Sessions);
    }

    [Theory]
    [InlineData(Direction.Both, 240, 100)]
    [InlineData(Direction.Increasing, 240, 0)]
    [InlineData(Direction.Decreasing, 0, 100)]
    public void A_site_serves_only_its_carriageways(Direction direction, double up, double down)
    {
        Scenario scenario =
            Trip(150, 75).EachSite(site => site with { Direction = direction }).Od(new("A", "B", 240), new("B", "A", 100));

        Near(up + down, scenario.Evaluate(Plenty).Sessions);
    }

    [Fact]
    public void Sites_at_the_ends_of_the_road_serve_those_who_join_there()
    {
        Result result = Trip(150, 0, 150).Od(new("A", "B", 240), new("B", "A", 100)).Evaluate(Plenty);

        Near(240 * 30, result.Sites[0].EnergyKwh);
        Near(100 * 30, result.Sites[1].EnergyKwh);
    }

    [Fact]
    public void Twin_sites_at_one_km_share_their_drivers() =>
        Assert.All(Trip(150, 60, 60).Evaluate(Plenty).Sites, site => Near(120, site.Sessions));

    [Fact]
    public void First_site_drivers_stop_though_they_could_finish_unless_they_pass_no_site()
    {
        Scenario scenario =
            Trip(210, 200).Gates(new("A", 0), new("M", 190), new("B", 210)).Od(new("A", "B", 240), new("A", "M", 100))
            .Soc(new SocDistribution(0.3, 0.1) { Min = 0.1, Max = 0.5, At = SocPlace.FirstSite });

        Result result = scenario.Evaluate(Plenty);

        Near(240, result.Sessions);
        Near(240 * (0.8 - 0.3) * 60, result.Sites[0].EnergyKwh);
        Near(340, result.Trips.Completed);
        Near(240, scenario.Evaluate(0).Trips.Failed);
    }

    [Fact]
    public void Their_charge_is_given_at_the_first_candidate_even_if_it_is_closed()
    {
        Scenario scenario = Trip(150, 60, 90).Soc(new SocDistribution(0.3, 0) { At = SocPlace.FirstSite });

        Near(240 * (0.8 - 0.2) * 60, scenario.Evaluate(0, Plenty).Sites[1].EnergyKwh);
    }

    [Fact]
    public void Those_too_full_to_charge_anywhere_drive_through()
    {
        Result result =
            OneStop().Soc(new SocDistribution(0.8, 0.05) { Min = 0.7, Max = 0.9, At = SocPlace.FirstSite }).Evaluate(Plenty);

        Assert.Empty(result.Unservable);
        Near(120, result.Sessions);
        Near(240, result.Trips.Completed);
    }

    [Theory]
    [InlineData(0.5, 0.2, 0.3, 0.3)]
    [InlineData(0.3, 1e-12, 0.05, 1)]
    [InlineData(0.3, 1, 0.299999, 0.300001)]
    public void A_distribution_with_no_width_is_a_single_charge(double mean, double sd, double min, double max) =>
        Near(240 * 42, OneStop().Soc(new SocDistribution(mean, sd) { Min = min, Max = max }).Evaluate(Plenty).Sites[0].EnergyKwh);

    [Theory]
    [InlineData(0.1, 0.05)]
    [InlineData(0.9, 0.1)]
    public void A_mean_outside_the_cuts_leaves_the_tail_between_them(double mean, double sd)
    {
        double[] socs = [.. Enumerable.Range(0, 10_000).Select(i => 0.3 + (0.2 * (i + 0.5) / 10_000))];
        double meanSoc = socs.Sum(soc => soc * Normal.PDF(mean, sd, soc)) / socs.Sum(soc => Normal.PDF(mean, sd, soc));

        Result result = OneStop().Soc(new SocDistribution(mean, sd) { Min = 0.3, Max = 0.5 }).Evaluate(Plenty);

        Near(240 * (0.8 - (meanSoc - (60 / RangeKm))) * 60, result.Sites[0].EnergyKwh);
    }
}
