using System.Text.Json.Nodes;

namespace Layby.Cli.Tests;

public sealed class ReplayTests : Workspace
{
    [Fact]
    public void Evaluate_simulates_with_margins()
    {
        // M/M/2/5 at a load of 5/3 has a mean wait of 10.68 minutes.
        JsonNode json = Evaluate("s1,2,0", "--engine", "events", "--days", "2000", "--seed", "7", "--json").Exits(0).Json;

        Assert.Equal(("events", 2000, 7), ((string)json["engine"], (int)json["days"], (int)json["seed"]));
        Assert.Equal(10.68, (double)json["mean_wait_min"], 0.3);
        Assert.InRange((double)json["intervals"]["mean_wait_min"]["high"] - (double)json["mean_wait_min"], 0.03, 0.3);
        Assert.Matches(@"Mean wait, min 1\d\.\d\d ±0\.\d\d", Evaluate("s1,2,0", "--engine", "events").Words);
    }

    [Fact]
    public void One_day_has_no_margins_and_the_fluid_engine_no_days()
    {
        Assert.Contains("One day is too few", Evaluate("s1,2,0", "--engine", "events", "--days", "1").Exits(0).Words);
        Assert.Contains("--days is ignored", Evaluate("s1,2,0", "--days", "9").Exits(0).Error);
    }

    [Fact]
    public void Plan_replays_its_plan_unless_told_not_to()
    {
        JsonObject verified = Plan("--json", "--days", "50").Exits(0).Json.AsObject();

        Assert.Equal(50, (int)verified["verification"]["replay"]["days"]);
        Assert.True(JsonNode.DeepEquals(verified["plan"], verified["verification"]["replay"]["plan"]));
        verified.Remove("verification");
        Assert.True(JsonNode.DeepEquals(verified, Plan("--json", "--no-verify").Json));
        Assert.Contains("The replay bears the fluid model out", Plan().Words);
    }

    [Fact]
    public void A_replay_that_is_just_over_a_limit_says_so()
    {
        // M/M/2/5 at a load of 5/3 turns away 11.5 %. Its busiest spell in a short replay is above that by chance alone.
        string words = Plan(
            "--set", "sites=[{id: s1, km: 60, existing: 2, max_fixed: 2, waiting_bays: 3}]", "--set", "limits.turned_away=0.116",
            "--days", "50").Exits(0).Words;

        Assert.Contains("goes over a limit", words);
        Assert.Contains("At its busiest s1 turns away", words);
        Assert.DoesNotContain("bears the fluid model out", words);
    }

    [Fact]
    public void A_disagreement_is_a_warning()
    {
        // Two sites side by side, with signs: drivers pool them, which the fluid model cannot show.
        Run run = Plan(
            "--set", "sites=[{id: a, km: 60, existing: 1, max_fixed: 1}, {id: b, km: 61, existing: 1, max_fixed: 1}]",
            "--set", "drivers.information=live", "--json").Exits(0);

        Assert.Contains("warning: The replay disagrees", run.Error);
        Assert.Contains(run.Json["verification"]["disagreements"].AsArray(), found => (string)found["figure"] == "mean_wait_min");
    }

    [Fact]
    public void Stopping_a_long_replay_keeps_the_plan()
    {
        using CancellationTokenSource source = new(TimeSpan.FromSeconds(1));

        Run run = Layby(source.Token, "plan", Folder, "--out", Out, "--solver", "proportional", "--days", "10000000", "--json")
            .Exits(0);

        Assert.Null(run.Json["verification"]);
        Assert.Contains("has not been replayed", run.Error);
        Assert.True(File.Exists(At("out/plan.csv")));
    }

    [Fact]
    public void A_waiting_standard_is_read_back_and_held()
    {
        string[] standard = ["--set", "limits.wait={minutes: 10, share: 0.9, hourly: true}"];

        Assert.Contains("90 % wait at most 10 min in every hour", Layby(["check", Folder, .. standard]).Words);
        Assert.Matches(@"wait: At s1 \d+\.\d+ % of drivers who come in the hour from \d\d:00 wait over 10 min",
            Evaluate("s1,2,0", standard).Words);
    }

    [Theory]
    [InlineData("{minutes: 15, share: 95}", "write 0.95")]
    [InlineData("{minutes: 15, share: 1}", "no plan can promise")]
    [InlineData("{share: 0.9}", "limits.wait.minutes is missing")]
    [InlineData("{minutes: 15, hourly: 2}", "true or false")]
    [InlineData("15", "minutes, share")]
    public void A_bad_standard_is_refused(string wait, string message) =>
        Layby("check", Folder, "--set", $"limits.wait={wait}").IsRefused(message);
}
