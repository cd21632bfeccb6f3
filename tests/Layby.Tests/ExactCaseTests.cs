using System.Text.Json.Nodes;
using Layby.Files;

namespace Layby.Tests;

public sealed class ExactCaseTests
{
    private static readonly string Folder = Repository.PathTo("tests/cases/exact");

    public static TheoryData<string> Cases => [.. Directory.GetDirectories(Folder).Select(Path.GetFileName).Order()];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_field_lies_in_its_range(string name)
    {
        Scenario scenario = ScenarioFile.Load(Path.Combine(Folder, name));
        JsonObject expected = JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, name, "expected.json"))).AsObject();

        Result result = scenario.Evaluate([.. PlanFile.Load(Path.Combine(Folder, name, "plan.csv"), scenario)]);

        JsonNode json = JsonNode.Parse(ResultFile.ToJson(result));
        Assert.True(result.Equilibrium.Converged);
        Assert.NotEmpty(expected);
        Assert.All(expected, field =>
            Assert.InRange((double)field.Key.Split('.').Aggregate(json, Child), (double)field.Value[0], (double)field.Value[1]));
    }

    private static JsonNode Child(JsonNode node, string name) =>
        node is JsonArray rows ? rows.Single(row => (string)row["id"] == name) : node[name];
}
