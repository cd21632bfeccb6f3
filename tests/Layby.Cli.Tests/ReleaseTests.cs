using System.Text.Json.Nodes;
using Layby.Tests;

namespace Layby.Cli.Tests;

/// <summary>Files that release 0.1.0 read and wrote. They are never to be written again by a later version.</summary>
[Trait("Tier", "Slow")]
public sealed class ReleaseTests : Workspace
{
    private static readonly string Saved = Repository.PathTo("tests/cases/release-0.1.0");

    private static JsonNode SavedResult => JsonNode.Parse(File.ReadAllText(Path.Combine(Saved, "result.json")));

    [Theory]
    [InlineData("plan.csv")]
    [InlineData("result.json")]
    public void A_saved_scenario_and_plan_open_whole(string plan)
    {
        JsonNode now = Layby("evaluate", Saved, "--plan", Path.Combine(Saved, plan), "--json").Exits(0).Json;

        Assert.True(JsonNode.DeepEquals(SavedResult["plan"], now["plan"]));
        Assert.Equal((double)SavedResult["investment"], (double)now["investment"]);
        Assert.Equal(1, (double)now["cost_per_year"] / (double)SavedResult["cost_per_year"], 0.005);
    }

    [Fact]
    public void Every_field_of_a_saved_result_is_still_written()
    {
        static IEnumerable<string> Fields(JsonNode node, string path) => node switch
        {
            JsonObject fields => fields.SelectMany(field => Fields(field.Value, $"{path}.{field.Key}")),
            JsonArray items => items.SelectMany(item => Fields(item, $"{path}[]")),
            _ => [$"{path}: {node.GetValueKind().ToString().Replace("False", "True")}"],
        };

        JsonNode now = Layby("plan", Saved, "--out", Out, "--days", "20", "--json").Exits(0).Json;

        Assert.Empty(Fields(SavedResult, "").Except(Fields(now, "")));
    }

    [Fact]
    public void A_half_run_study_is_finished_and_loses_no_job()
    {
        string halfRun = Path.Combine(Saved, "half-run");
        string[] files = Array.ConvertAll(
            Directory.GetFiles(halfRun, "*", SearchOption.AllDirectories), file => Path.GetRelativePath(halfRun, file));
        Array.ForEach(files, file => Write(Path.Combine("out", file), File.ReadAllText(Path.Combine(halfRun, file))));

        JsonNode summary = Layby("study", Saved, "--out", Out, "--json").Exits(0).Json;

        Assert.Equal(["done", "done"], summary["results"].AsArray().Select(row => (string)row["status"]));
        Assert.NotEmpty(files);
        Assert.All(files, file => Assert.Equal(
            File.ReadAllText(Path.Combine(halfRun, file)), File.ReadAllText(Path.Combine(Out, file))));
    }
}
