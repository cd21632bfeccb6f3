using System.Text.Json.Nodes;

namespace Layby.Cli.Tests;

public sealed class EvaluateTests : Workspace
{
    [Fact]
    public void The_table_shows_the_figures_of_queueing_theory()
    {
        // M/M/2/5 at a load of 5/3: full 11.51 % of the time, with 0.7875 waiting; 5 arrive an hour.
        string words = Evaluate("s1,2,0", "--threads", "1").Exits(0).Words;

        Assert.Contains("s1 60.0↑ 2 106 10.7 11.5 %", words);
        Assert.Contains("Capital 20 Operation 10", words);
    }

    [Fact]
    public void Nothing_is_written_without_out()
    {
        Assert.Empty(Evaluate("s1,3,0").Exits(0).Error);
        Assert.Equal(2, Directory.GetFileSystemEntries(Folder).Length);
    }

    [Fact]
    public void A_plan_past_the_limits_is_judged_all_the_same()
    {
        Run run = Evaluate("s1,9,0", "--set", "limits.budget=1000", "--out", Out).Exits(0);

        Assert.Contains("This plan breaks 2 limits.", run.Words);
        Assert.Matches("max_fixed: .*s1", run.Words);
        Assert.False((bool)JsonNode.Parse(File.ReadAllText(At("out/result.json")))["feasible"]);
    }

    [Fact]
    public void An_error_in_the_plan_is_placed() => Evaluate("s9,3,0").IsRefused("given.csv:2:", "s9");
}
