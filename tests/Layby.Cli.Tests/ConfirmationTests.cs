using System.Text.Json.Nodes;

namespace Layby.Cli.Tests;

/// <summary>
/// With two chargers and constant charges of 20 minutes, 41 % wait over 10 minutes. The fluid model smooths the waits and gives
/// 38 %, so a limit of 39.5 % is met only there. Chargers are so dear that nothing but the limit calls for a third.
/// </summary>
[Trait("Tier", "Slow")]
public sealed class ConfirmationTests : Workspace
{
    private static readonly string[] Road =
    [
        "--set", "charging.cv=0", "--set", "fixed.price=3650000", "--set", "costs.failure=50",
        "--set", "limits={turned_away: 0.2, wait: {minutes: 10, share: 0.605}}", "--json",
    ];

    [Fact]
    public void The_search_goes_on_until_the_simulation_confirms_a_plan()
    {
        JsonNode skipped = Plan([.. Road, "--no-verify"]).Exits(0).Json, result = Plan(Road).Exits(0).Json;

        Assert.Equal((2, 3), (Chargers(skipped), Chargers(result)));
        Assert.Equal((true, 2), ((bool)result["verification"]["confirmed"], (int)result["search"]["replays"]));
        Assert.Equal("wait", (string)Assert.Single(result["margins"][0]["binding"].AsArray()));
        Assert.True(JsonNode.DeepEquals(Evaluate("s1,3,0", Road).Json["sites"], result["sites"]));
    }

    [Fact]
    public void Threads_change_nothing() =>
        Assert.Equal(Plan([.. Road, "--threads", "1"]).Out, Plan([.. Road, "--threads", "3"]).Out);

    [Fact]
    public void A_corrected_plan_is_not_called_proven()
    {
        JsonNode result = Plan([.. Road, "--solver", "exhaustive"]).Exits(0).Json;

        Assert.Equal((3, false), (Chargers(result), (bool)result["search"]["proven_optimal"]));
    }

    [Fact]
    public void A_limit_that_the_simulation_clearly_breaks_is_broken()
    {
        JsonNode result = Plan([.. Road, "--set", "limits.budget=8000000"]).Exits(3).Json;

        Assert.Equal((false, false), ((bool)result["feasible"], (bool)result["verification"]["confirmed"]));
        Assert.Equal("wait", (string)Assert.Single(result["violations"].AsArray())["limit"]);
        Assert.Matches(
            @"^No plan was found that meets the limits\. .* 4\d\.\d\d % wait over 10 min at s1, "
            + @"against 3\d\.\d\d % in the fluid model",
            (string)result["verdict"]);
        Assert.Equal(3 * 3_650_000, (double)result["search"]["budget_needed"]);
    }

    [Fact]
    public void A_cost_that_the_simulation_does_not_confirm_is_given_twice_in_the_first_sentence()
    {
        // Nearly all the cost is that of the drivers turned away, of whom the fluid model has too many.
        JsonNode result = Plan("--set", "charging.cv=0", "--set", "sites.s1.max_fixed=2", "--json").Exits(0).Json;
        string Total(JsonNode of) => FormattableString.Invariant($"{(double)of["cost_per_day"]["total"]:N0}");

        Assert.Equal((true, false), ((bool)result["feasible"], (bool)result["verification"]["confirmed"]));
        Assert.StartsWith(
            "This is the cheapest plan found, but the simulation does not confirm it: the total cost is "
            + $"{Total(result["verification"]["replay"])} EUR a day, against {Total(result)} in the fluid model.",
            (string)result["verdict"]);
    }

    [Theory]
    [InlineData("vary: {costs.time_per_hour: [20, 25]}")]
    [InlineData("stages: [{year: 2030}, {year: 2035, set: {costs.time_per_hour: 20}}]")]
    [InlineData("futures: [{id: low, set: {demand.ev_share: 0.09}}, {id: high}]")]
    public void A_study_corrects_its_plans_too(string kind)
    {
        string[] study = ["study", Write("study.yaml", $"format: 1\n{kind}\n"), "--out", Out, .. Road];

        JsonNode skipped = Layby([.. study, "--no-verify"]).Exits(0).Json, replayed = Layby(study).Exits(0).Json;

        Assert.All(skipped["results"].AsArray(), row => Assert.Equal(2, (int)row["fixed"]));
        Assert.All(replayed["results"].AsArray(), row => Assert.Equal(3, (int)row["fixed"]));
        Assert.True((bool)replayed["confirmed"]);
    }

    private static int Chargers(JsonNode result) => (int)result["plan"][0]["fixed"];
}
