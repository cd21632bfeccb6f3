using System.Text.Json.Nodes;

namespace Layby.Cli.Tests;

[Trait("Tier", "Slow")]
public sealed class SimulatedPlanTests : Workspace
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
    public void Plan_simulates_its_plan_unless_told_not_to()
    {
        JsonObject verified = Plan("--json", "--days", "50").Exits(0).Json.AsObject();

        Assert.Equal(50, (int)verified["verification"]["replay"]["days"]);
        Assert.True(JsonNode.DeepEquals(verified["plan"], verified["verification"]["replay"]["plan"]));
        JsonNode skipped = Plan("--json", "--no-verify").Json;
        Assert.Equal((1, 0), ((int)verified["search"]["replays"], (int)skipped["search"]["replays"]));
        Assert.All(
            verified.Where(field => field.Key is not ("verification" or "verdict" or "search" or "caveats")),
            field => Assert.True(JsonNode.DeepEquals(field.Value, skipped[field.Key]), field.Key));
        Assert.Contains("The simulation confirms these figures", Plan().Words);
    }

    [Fact]
    public void A_simulation_that_is_just_over_a_limit_says_so()
    {
        // M/M/2/5 at a load of 5/3 turns away 11.5 %, so a short simulation falls on either side of this limit by chance.
        JsonNode Replayed(int seed) => Plan(
            "--set", "sites=[{id: s1, km: 60, existing: 2, max_fixed: 2, waiting_bays: 3}]", "--set", "limits.turned_away=0.116",
            "--days", "50", "--seed", $"{seed}", "--json").Json;

        JsonNode over = Enumerable.Range(1, 20).Select(Replayed)
            .First(result => !(bool)result["verification"]["replay"]["feasible"]);

        Assert.Equal((true, false), ((bool)over["feasible"], (bool)over["verification"]["confirmed"]));
        Assert.Matches(
            "the simulation does not confirm it: .* a limit of 11.6 %, though that may be sampling error",
            (string)over["verdict"]);
    }

    [Fact]
    public void A_disagreement_is_a_warning()
    {
        // With constant charges and few bays, the fluid model turns too many away.
        Run run = Plan("--set", "charging.cv=0", "--set", "sites.s1.max_fixed=2", "--json").Exits(0);

        Assert.Contains("warning: The simulation disagrees", run.Error);
        Assert.Contains(
            run.Json["verification"]["disagreements"].AsArray(), found => (string)found["figure"] == "cost_per_day.total");
    }

    [Fact]
    public void Stopping_a_long_simulation_keeps_the_plan()
    {
        using CancellationTokenSource source = new(TimeSpan.FromSeconds(1));

        Run run = Layby(source.Token, "plan", Folder, "--out", Out, "--solver", "proportional", "--days", "10000000", "--json")
            .Exits(0);

        Assert.Null(run.Json["verification"]);
        Assert.Contains("has not been simulated", run.Error);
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
    [InlineData("{minutes: 15, share: 1}", "no plan can meet the limit for every driver")]
    [InlineData("{share: 0.9}", "limits.wait.minutes is missing")]
    [InlineData("{minutes: 15, hourly: 2}", "true or false")]
    [InlineData("15", "minutes, share")]
    public void A_bad_standard_is_refused(string wait, string message) =>
        Layby("check", Folder, "--set", $"limits.wait={wait}").IsRefused(message);
}
