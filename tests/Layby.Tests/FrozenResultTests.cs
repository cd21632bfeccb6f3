using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using Layby.Files;

namespace Layby.Tests;

/// <summary>
/// Holds each result to its copy in tests/cases/frozen, so that a change of structure changes no figure. After a change that
/// is meant to move figures, run these tests with LAYBY_FREEZE=1 to write the copies anew.
/// </summary>
public sealed class FrozenResultTests
{
    /// <summary>Processors with other vector instructions add in another order.</summary>
    private const double Tolerance = 1e-6;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [Trait("Tier", "Slow")]
    [InlineData("starter")]
    [InlineData("nei-yi")]
    public void An_example_s_plan_is_unchanged(string name) => AssertFrozen(
        name,
        new Planner(ScenarioFile.Load(Repository.PathTo($"examples/{name}")))
            .FindPlan(new SearchOptions { Replay = new() }, cancellation: TestContext.Current.CancellationToken));

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_random_scenario_s_figures_are_unchanged_in_both_engines(int seed)
    {
        Scenario scenario = MixedScenario.Make(seed);
        SitePlan[] plan =
        [
            .. scenario.Sites.Select((site, i) =>
                new SitePlan(
                    site.Id, Math.Clamp(3 + i, site.Existing, site.MaxFixed), scenario.Mobile is null ? 0 : 1 + (i % 2))),
        ];
        Planner planner = new(scenario);
        foreach (Engine engine in Enum.GetValues<Engine>())
        {
            EvaluationOptions options = new() { Engine = engine, Days = engine == Engine.Events ? 40 : null };
            AssertFrozen(
                $"mixed-{seed}-{engine}".ToLowerInvariant(),
                planner.Evaluate(plan, options, TestContext.Current.CancellationToken));
        }
    }

    private static void AssertFrozen(string name, Result result)
    {
        string path = Repository.PathTo($"tests/cases/frozen/{name}.json.gz");
        JsonNode now = JsonNode.Parse(ResultFile.ToJson(result));
        if (Environment.GetEnvironmentVariable("LAYBY_FREEZE") == "1")
        {
            using GZipStream packed = new(File.Create(path), CompressionLevel.SmallestSize);
            JsonSerializer.Serialize(packed, now);
        }

        using GZipStream unpacked = new(File.OpenRead(path), CompressionMode.Decompress);
        Assert.Empty(Differences(JsonNode.Parse(unpacked), now, name).Take(10));
    }

    /// <summary>Fields may be added, sentences reworded, and the time taken may differ.</summary>
    private static IEnumerable<string> Differences(JsonNode frozen, JsonNode now, string path) => (frozen, now) switch
    {
        (JsonObject fields, JsonObject others) => fields.Where(field => field.Key is not ("seconds" or "version"))
            .SelectMany(field => Differences(field.Value, others[field.Key], $"{path}.{field.Key}")),
        (JsonArray items, JsonArray others) when items.Count == others.Count =>
            items.SelectMany((item, i) => Differences(item, others[i], $"{path}[{i}]")),
        _ when JsonNode.DeepEquals(frozen, now) => [],
        (JsonValue a, JsonValue b) when a.TryGetValue(out double x) && b.TryGetValue(out double y)
            && Math.Abs(x - y) <= Tolerance * Math.Max(1, Math.Abs(x)) => [],
        (JsonValue a, JsonValue b) when a.TryGetValue(out string text) && text.Contains(' ') && b.TryGetValue(out string _) => [],
        _ => [$"{path}: {frozen?.ToJsonString()} is now {now?.ToJsonString()}"],
    };
}
