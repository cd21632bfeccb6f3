using System.Text.Json.Nodes;

namespace Layby.Cli.Tests;

public sealed class CheckTests : Workspace
{
    [Fact]
    public void Counts_are_set_against_their_estimate()
    {
        Write("scenario.yaml", Tiny.Replace(
            "od: [{origin: A, destination: B, trips: 1200}]",
            "counts: [{km: 20, count: 1000, name: Mill}, {km: 90, count: 600}]\n  mean_trip_km: 150"));

        var fit = Layby("check", Folder, "--json").Exits(0).Json["counts"];

        Assert.Equal((800, 150), ((double)fit["counters"][1]["estimate"], (double)fit["mean_trip_km"]));
        Assert.Equal(150, (double)fit["wanted_trip_km"]);
        Assert.Contains("Mill both 20.0 1,000 800 -20.0 %", Layby("check", Folder).Words);
        Assert.Contains("2 counts: the largest error is 33.3 %", Plan("--no-verify").Error);
    }

    [Fact]
    public void Totals_units_and_defaults_are_read_back()
    {
        string words = Layby("check", Folder).Exits(0).Words;

        Assert.Contains("150 km, 2 interchanges", words);
        Assert.Contains("1,200 trips a day, 50 in the peak hour", words);
        Assert.Contains("120 trips a day, of which 120 need a charge", words);
        Assert.Contains("300 km when full", words);
        Assert.Contains("road.lanes 2", words);
    }

    [Fact]
    public void Each_setting_applies()
    {
        JsonNode json = Layby("check", "--set", "demand.scale=2", Folder, "--set=demand.ev_share=0.25", "--json").Exits(0).Json;

        Assert.Equal(2400, (double)json["trips"]["all"], 1e-6);
        Assert.Equal(600, (double)json["trips"]["ev"], 1e-6);
    }

    [Fact]
    public void Every_error_is_listed_with_its_line()
    {
        Write("scenario.yaml", Tiny.Replace("km: 60", "km: 162").Replace("price: 36500", "price: -1"));

        Layby("check", Folder, "--json").IsRefused("scenario.yaml:7:", "scenario.yaml:15:", "2 errors");
    }

    [Fact]
    public void A_road_that_cannot_clear_its_demand_is_placed_in_the_file() =>
        Layby("check", Write("jam.yaml", Tiny.Replace("trips: 1200", "trips: 900000"))).IsRefused("jam.yaml:");

    [Fact]
    public void A_missing_scenario_is_named() => Layby("check", At("@nowhere.yaml")).IsRefused("@nowhere.yaml");

    [Fact]
    public void Unservable_trips_come_with_their_gap()
    {
        // At 30 % the cars have 84 km above their floor.
        Write("scenario.yaml", Tiny.Replace("km: 60", "km: 120"));

        Assert.Contains("A to B A to s1 120.0 120", Layby("check", Folder).Exits(0).Words);
    }

    [Fact]
    public void A_site_on_the_empty_carriageway_is_pointed_out()
    {
        Write("scenario.yaml", Tiny.Replace("increasing", "decreasing"));

        Assert.Contains("No trip passes s1", Layby("check", Folder).Exits(0).Words);
    }
}
