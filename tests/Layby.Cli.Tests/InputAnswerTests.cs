using System.Text.Json.Nodes;
using Layby.Tests;

namespace Layby.Cli.Tests;

/// <summary>Inputs that were once misread, or met with wrong advice, and others of their kinds.</summary>
public sealed class InputAnswerTests : Workspace
{
    [Fact]
    public void A_matrix_that_is_cut_off_is_warned_of() =>
        Assert.Matches(@"od\.csv:4: This row has 2 cells where the header has 4.*cut off", OnlyWarning("od-cut-off"));

    [Fact]
    public void A_plan_that_is_cut_off_is_warned_of()
    {
        string plan = Write("plan.csv", "site,fixed,mobile\ns1,12,0\ns2,1");

        Run run = Layby("evaluate", Case("slip-road-sites"), "--plan", plan, "--json").Exits(0);

        Assert.Contains("plan.csv:3: This row has 2 cells", run.Error);
        Assert.Contains(run.Json["warnings"].AsArray(), warning => ((string)warning).Contains("plan.csv:3"));
    }

    [Fact]
    public void A_profile_beside_trips_by_hour_is_warned_of() =>
        Assert.Matches(@"scenario\.yaml:19: .*profile has no effect, because every row", OnlyWarning("day-profile-ignored"));

    [Fact]
    public void A_tariff_below_zero_is_accepted() => Assert.Empty(Warnings("negative-tariff"));

    [Fact]
    public void A_key_in_miles_is_told_how_to_convert() =>
        Layby("check", Case("per-100-miles-advice")).IsRefused("divide by 1.609", "19.88");

    [Fact]
    public void A_catalogue_in_miles_is_converted() =>
        Assert.Contains("kwh_per_100km: 19.9", Layby("import", "vehicles", Case("per-100-miles-advice/fleet.csv")).Exits(0).Out);

    [Fact]
    public void A_stay_is_the_time_between_two_instants()
    {
        Run run = Layby("import", "charges", Case("import-time-zones/log.csv")).Exits(0);

        Assert.Contains("charging: {minutes: 30, cv: 0,", run.Out);
        Assert.Contains("log.csv:4: The time is in UTC", run.Error);
    }

    [Theory]
    [InlineData("start,end", "2024-11-03T01:45-04:00,2024-11-03T01:15-05:00")]
    [InlineData("start,end", "2024-11-03 01:45:00 -0400,2024-11-03 01:15:00 -0500")]
    [InlineData("start,end", "2024-11-03 1:45 AM EDT,2024-11-03 1:15 AM EST")]
    [InlineData("start,end", "2024-10-27 02:45 CEST,2024-10-27 02:15 CET")]
    [InlineData("start,end", "2024-10-27 12:00:00.5+05:30,2024-10-27 09:00:00.5 UTC+2")]
    [InlineData("date,start,end", "2024-10-27,02:45+02:00,02:15+01:00")]
    public void Offsets_are_read_in_their_usual_forms(string header, string row) => Assert.Contains(
        "minutes: 30,", Layby("import", "charges", Write("log.csv", $"{header}\n{row}\n{row}\n{row}\n")).Exits(0).Out);

    [Theory]
    [InlineData("count", 400)]
    [InlineData("Flow (veh/h)", 100)]
    public void An_hour_that_the_clocks_repeat_is_no_conflict(string heading, double meanHour)
    {
        DateTimeOffset change = new(2024, 10, 27, 1, 0, 0, TimeSpan.Zero);
        IEnumerable<string> rows = Enumerable.Range(-700, 1400).Select(quarter => change.AddMinutes(15 * quarter))
            .Select(time => $"{time.ToOffset(TimeSpan.FromHours(time < change ? 2 : 1)):O},50\n");
        string file = Write("counts.csv", $"date,{heading}\n{string.Concat(rows.Select(lane => lane + lane))}");

        JsonNode figures = Layby("import", "counts", file, "--sum", "--json").Exits(0).Json;

        Assert.Equal(meanHour, (double)figures["mean_hour"]);
        Assert.Equal(349, (int)figures["hours"]);
    }

    private static string Case(string path) => Repository.PathTo($"tests/cases/answers/{path}");

    private static JsonArray Warnings(string name) => Layby("check", Case(name), "--json").Exits(0).Json["warnings"].AsArray();

    private static string OnlyWarning(string name) => (string)Assert.Single(Warnings(name));
}
