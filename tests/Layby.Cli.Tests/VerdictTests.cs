using System.Net;
using System.Text.Json.Nodes;

namespace Layby.Cli.Tests;

/// <summary>The first sentences never call a plan sound when it is not.</summary>
[Trait("Tier", "Slow")]
public sealed class VerdictTests : Answers
{
    private JsonNode Written => JsonNode.Parse(File.ReadAllText(Path.Combine(Out, "result.json")));

    [Fact]
    public void Trips_that_a_design_day_makes_unservable_are_named()
    {
        Run plan = Planned("design-day-unservable-hidden").Exits(0);
        Run check = Layby("check", Case("design-day-unservable-hidden")).Exits(0);

        Assert.Contains(
            "meets every limit, but 100 trips a day are unservable on the day type 'cold'", (string)Written["verdict"]);
        Assert.All([plan, check], run => Assert.Contains("100 EV trips a day on the day type 'cold'", run.Error));
        Assert.All([plan, check], run => Assert.Contains("A to B cold A to s1 75.0 100", run.Words));
    }

    [Fact]
    public void A_standard_that_is_met_by_closing_a_site_is_named_in_every_output()
    {
        Run run = Planned("wait-limit-met-by-closing").Exits(0);
        string verdict = (string)Written["verdict"];

        Assert.Contains(
            "all 240 trips a day that need a charge fail, and the waiting standard is met by leaving s1 closed", verdict);
        Assert.StartsWith(verdict, run.Words);
        Assert.Contains(verdict, WebUtility.HtmlDecode(File.ReadAllText(Path.Combine(Out, "report.html"))));
        Assert.Contains("limits.turned_away", run.Error);
        Assert.Contains("limits.turned_away", (string)Assert.Single(Written["warnings"].AsArray()));
    }

    [Fact]
    public void So_is_one_site_closed_among_several()
    {
        Planned(
            "wait-limit-met-by-closing",
            "--set", "sites=[{id: s1, km: 60, max_fixed: 4, direction: increasing}, {id: s2, km: 90, direction: decreasing}]",
            "--set", "demand.od=[{origin: A, destination: B, trips: 240}, {origin: B, destination: A, trips: 100}]").Exits(0);

        Assert.Contains("240 of the 340 trips a day that need a charge fail", (string)Written["verdict"]);
        Assert.Contains("by leaving s1 closed", (string)Written["verdict"]);
    }

    [Theory]
    [InlineData("exhaustive")]
    [InlineData("auto")]
    public void What_the_budget_leaves_buys_connection_and_no_proof_is_claimed(string solver)
    {
        Run run = Planned("grid-step-false-proof", "--solver", solver).Exits(0);

        double byHand = (double)Evaluated("grid-step-false-proof").Json["cost_per_day"]["total"];
        Assert.InRange((double)Written["cost_per_day"]["total"], 0, byHand);
        Assert.False((bool)Written["search"]["proven_optimal"]);
        Assert.DoesNotContain("proved", run.Words);
        Assert.Equal(solver == "exhaustive", ((string)Written["verdict"]).Contains("steps of 175 kW", StringComparison.Ordinal));
    }

    [Fact]
    public void A_plan_keeps_its_limit_in_a_simulation_that_the_search_never_saw()
    {
        Planned("limit-broken-in-replay", "--days", "10000").Exits(0);
        string[] evaluate = ["evaluate", Case("limit-broken-in-replay"), "--plan", Path.Combine(Out, "plan.csv"), "--json"];

        Assert.True((bool)Written["verification"]["confirmed"]);
        Assert.True((bool)Layby([.. evaluate, "--engine", "events", "--days", "10000", "--seed", "99"]).Json["feasible"]);
        Assert.True(JsonNode.DeepEquals(Layby(evaluate).Json["cost_per_day"], Written["cost_per_day"]));
    }

    [Fact]
    public void Without_a_simulation_the_verdict_says_so()
    {
        Planned("limit-broken-in-replay", "--no-verify").Exits(0);

        Assert.EndsWith("It has not been simulated.", (string)Written["verdict"]);
        Assert.Null(Written["verification"]);
    }

    [Fact]
    public void A_scenarios_warnings_are_in_the_result_with_their_lines() => Assert.Contains(
        "scenario.yaml:19: per_year adds up to 300",
        (string)Assert.Single(Evaluated("day-costs-do-not-add").Json["warnings"].AsArray()));

    [Fact]
    public void A_study_simulates_its_plans_unless_told_not_to()
    {
        JsonNode replayed = Layby("study", Case("study-not-replayed"), "--out", Out, "--json").Exits(0).Json;
        JsonNode skipped = Layby("study", Case("study-not-replayed"), "--out", Out, "--json", "--no-verify").Exits(0).Json;

        // 0.1.0 gave 1,108 for a plan that costs about 8,000 when simulated.
        Assert.All(replayed["results"].AsArray(), row => Assert.InRange((double)row["replay_total"], 5000, 15_000));
        Assert.All(replayed["results"].AsArray(), row => Assert.True(
            (bool)row["confirmed"] ? Math.Abs(((double)row["total"] / (double)row["replay_total"]) - 1) <= 0.05
                : ((string)replayed["verdict"]).StartsWith("The simulation does not confirm", StringComparison.Ordinal)));
        Assert.Contains("No plan was simulated", (string)skipped["verdict"]);
    }
}
