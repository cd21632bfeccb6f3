using System.Text.Json.Nodes;

namespace Layby.Cli.Tests;

[Trait("Tier", "Slow")]
public sealed class PlanTests : Workspace
{
    [Fact]
    public void The_printed_json_the_files_and_a_second_opinion_agree()
    {
        JsonNode found = Plan("--json").Exits(0).Json;
        JsonNode judged = Layby("evaluate", Folder, "--plan", At("out/plan.csv"), "--json").Exits(0).Json;

        Assert.True(JsonNode.DeepEquals(found, JsonNode.Parse(File.ReadAllText(At("out/result.json")))));
        Assert.True(JsonNode.DeepEquals(found["plan"], judged["plan"]));
        Assert.Equal((double)found["cost_per_day"]["total"], (double)judged["cost_per_day"]["total"], 0.01);
        Assert.Equal(
            ["plan.csv", "report.html", "result.json", "results.xlsx"],
            Directory.GetFileSystemEntries(Out).Select(Path.GetFileName).Order());
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("SPSA")]
    [InlineData("proportional")]
    [InlineData("exhaustive")]
    public void The_solver_and_seed_reach_the_search(string solver)
    {
        Plan("--solver", solver, "--seed", "7", "--threads", "1", "--set", "method.spsa_iterations=5").Exits(0);

        JsonNode search = JsonNode.Parse(File.ReadAllText(At("out/result.json")))["search"];
        Assert.Equal((solver.ToLowerInvariant(), 7), ((string)search["solver"], (int)search["seed"]));
    }

    [Fact]
    public void The_plan_is_set_beside_the_baseline()
    {
        // The budget buys four chargers, at 10 a day each. The baseline rounds 5/3 ÷ 0.8 to two or three.
        string words = Plan("--set", "limits.budget=146000").Exits(0).Words;

        Assert.Contains("It adds 4 fixed chargers at 1 site, for 146,000 EUR", words);
        Assert.Matches(@"Capital 40 (20 \+100.0|30 \+33.3) %", words);
        Assert.All(
            ["Operation 20", "Range anxiety", "Drivers' time", "Failed or turned away", "Total cost a day, EUR",
                "Mean wait, min"],
            row => Assert.Contains(row, words));
        Assert.DoesNotContain("Mobile", words);
    }

    [Fact]
    public void Mobile_units_that_lose_are_mentioned()
    {
        Write("scenario.yaml", Tiny + MobileOnOffer);

        Assert.Contains("Mobile units were available, but the best plan found has none.", Plan().Exits(0).Words);
    }

    [Fact]
    public void Too_small_a_budget_gives_3_the_nearest_plan_and_a_budget_that_does()
    {
        Run run = Plan("--set", "limits.budget=73000", "--set", "limits.turned_away=0.05", "--json").Exits(3);

        // M/M/2/5 at a load of 5/3 is full 11.5 % of the time, and M/M/3/6 2.4 %.
        double needed = (double)run.Json["search"]["budget_needed"];
        Assert.InRange(needed, 3 * 36500, 8 * 36500);
        Assert.Matches("turned_away: .*s1", run.Error);
        Assert.Contains(FormattableString.Invariant($"A budget of {needed:N0} EUR is enough to meet the limits."), run.Error);
        Assert.Contains("s1,2,0", File.ReadAllText(At("out/plan.csv")));
        Plan("--set", FormattableString.Invariant($"limits.budget={needed}"), "--set", "limits.turned_away=0.05").Exits(0);
    }

    [Fact]
    public void Where_no_budget_would_do_none_is_offered()
    {
        Write("scenario.yaml", Tiny.Replace("max_fixed: 8", "max_fixed: 1") + "limits: {turned_away: 0.05}");

        string words = Plan().Exits(3).Words;

        Assert.Contains("Allow more equipment", words);
        Assert.DoesNotContain("is enough to meet", words);
    }

    [Fact]
    public void A_zero_budget_builds_nothing() =>
        Assert.Contains("It builds nothing new.", Plan("--set", "limits.budget=0").Exits(0).Words);

    [Fact]
    public void A_cancelled_search_says_so_and_writes_its_plan()
    {
        Run run = Layby(new CancellationToken(canceled: true), "plan", Folder, "--out", Out).Exits(0);

        Assert.Contains("Stopped early", run.Words);
        Assert.True(File.Exists(At("out/plan.csv")));
    }

    [Fact]
    public void A_search_that_is_refused_leaves_no_folder()
    {
        string more = string.Concat(Enumerable.Range(2, 5).Select(n => $"  - {{id: s{n}, km: {60 + n}}}\n"));
        Write("scenario.yaml", Tiny.Replace("demand:", more + "demand:"));

        Plan("--solver", "exhaustive").IsRefused("plans");

        Assert.False(Path.Exists(Out));
    }
}
