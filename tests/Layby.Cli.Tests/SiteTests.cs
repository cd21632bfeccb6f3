using System.Text.Json.Nodes;

namespace Layby.Cli.Tests;

public sealed class SiteTests : Workspace
{
    private static readonly string Steady =
        "hour,arrivals\n" + string.Concat(Enumerable.Range(0, 24).Select(hour => $"{hour},5\n"));

    [Theory]
    [InlineData("fluid", 0.01)]
    [InlineData("events", 0.5)]
    public void It_starts_empty_and_settles_to_queueing_theory(string engine, double tolerance)
    {
        // M/M/2/5 at a load of 5/3 has a mean wait of 10.68 minutes, and is full 11.5 % of the time.
        JsonNode json =
            Site(Steady, "--chargers", "2", "--waiting-bays", "3", "--minutes", "20", "--cv", "1", "--engine", engine, "--json")
            .Exits(0).Json;

        Assert.Equal(10.68, (double)json["hourly_wait_min"][20], tolerance);
        Assert.InRange((double)json["hourly_wait_min"][0], 1, 6);
        Assert.InRange((double)json["turned_away_share"], 0.105, 0.1151);
        Assert.Equal(engine == "events", json["intervals"] is not null);
    }

    [Theory]
    [InlineData("fluid", "15", 4)]
    [InlineData("fluid", "0", 5)]
    [InlineData("events", "0", 5)]
    public void Without_chargers_it_marks_the_smallest_size(string engine, string minutes, int smallest)
    {
        // Erlang C at a load of 5/3: with 3, 4 and 5 chargers 30, 10 and 3 % wait, and 11, 1.8 and 0.2 % over 15 minutes.
        string[] flags = ["--cv", "1", "--wait-minutes", minutes, "--engine", engine, "--days", "500"];

        JsonNode json = Site(Steady, [.. flags, "--json"]).Exits(0).Json;

        Assert.Equal(smallest, (int)json["chargers"]);
        Assert.All(json["sizes"].AsArray(), size => Assert.Equal((int)size["chargers"] >= smallest, (bool)size["feasible"]));
        Assert.Contains($"meets the standard has {smallest} chargers", Site(Steady, flags).Words);
    }

    [Theory]
    [InlineData("fluid")]
    [InlineData("events")]
    public void If_all_drive_on_the_share_who_find_it_busy_is_erlang_s_loss_and_varied_days_raise_a_small_one(string engine)
    {
        double Busy(params string[] flags) => (double)Site(
            Steady, ["--chargers", "4", "--drive-on-share", "1", "--engine", engine, "--days", "2000", "--json", .. flags])
            .Exits(0).Json["all_busy_share"];

        // Erlang B for 4 chargers at a load of 5/3 is 0.0624. The empty start of the day takes off a little.
        Assert.Equal(0.0615, Busy(), 0.003);
        Assert.InRange(Busy("--day-cv", "0.3"), 0.075, 0.1);
    }

    [Theory]
    [InlineData("fluid")]
    [InlineData("events")]
    public void A_handover_lowers_what_a_full_site_serves(string engine)
    {
        string[] flags =
            ["--chargers", "1", "--waiting-bays", "5", "--minutes", "50", "--handover-min", "10", "--engine", engine];

        JsonNode json = Site(Steady, [.. flags, "--json"]).Exits(0).Json;

        // One car an hour, and those that are there at midnight.
        Assert.Equal(24 + 5.5, (double)json["sessions"], 1.0);
        Assert.Contains("handover 10 min", Site(Steady, flags).Words);
    }

    [Fact]
    public void A_site_cannot_meet_the_standard_by_turning_drivers_away() =>
        // Erlang B at a load of 5/3 is 5.2 % with 4 chargers and more with fewer.
        Assert.Equal(5, (int)Site(Steady, "--waiting-bays", "0", "--json").Json["chargers"]);

    [Theory]
    [InlineData("hour,arrivals\n7,2.5\n8,0\n", 7)]
    [InlineData("Counts\n\nArrivals;Hour\n2,5;07:00:00\n", 7)]
    [InlineData("hour,arrivals\n23:00-00:00,2.5\n", 23)]
    [InlineData("hour,arrivals\n7:00 PM,2.5\n", 19)]
    [InlineData("hour,arrivals\n12 am,2.5\n", 0)]
    [InlineData("hour,arrivals\n1,0\n24,2.5\n", 23)]
    public void Hours_are_read_as_people_write_them(string table, int hour)
    {
        Run run = Site(table, "--chargers", "2", "--json").Exits(0);

        Assert.Equal(2.5, (double)run.Json["hourly_arrivals"][hour], 1e-9);
        Assert.Contains("Hours with no row", run.Error);
    }

    [Theory]
    [InlineData("hour,arrivals\n7,1\n7,2\n", "arrivals.csv:3: Hour 7 is listed twice")]
    [InlineData("hour,arrivals\n7:15,1\n", "arrivals.csv:2: hour is '7:15'")]
    [InlineData("hour,arrivals\n7-9,1\n", "arrivals.csv:2: hour is '7-9'")]
    [InlineData("hour,arrivals\n0,1\n24,1\n", "both hour 0 and hour 24")]
    [InlineData("hour,arrivals\n7,-1\n", "arrivals.csv:2: arrivals is -1")]
    [InlineData("hour,cars\n7,1\n", "no column 'arrivals'")]
    [InlineData("hour,arrivals\n", "no rows")]
    public void An_error_in_the_table_is_placed(string table, string message) => Site(table).IsRefused(message);

    [Theory]
    [InlineData("--chargers", "0")]
    [InlineData("--cv", "0,5")]
    [InlineData("--minutes", "NaN")]
    [InlineData("--wait-share", "95")]
    [InlineData("--days", "0")]
    public void A_bad_flag_is_refused(string flag, string value) => Site(Steady, flag, value).IsRefused(flag, value);

    [Fact]
    public void Every_field_is_on_the_results_page()
    {
        string page = File.ReadAllText(global::Layby.Tests.Repository.PathTo("docs/results.md")).Split("## site --json")[1];

        Assert.All(
            Site(Steady, "--engine", "events", "--days", "2", "--json").Json.AsObject(),
            field => Assert.Contains($"`{field.Key}`", page));
    }

    private Run Site(string table, params string[] flags) =>
        Layby(["site", "--arrivals", Write("arrivals.csv", table), .. flags]);
}
