using System.Text.Json.Nodes;

namespace Layby.Studies.Tests;

[Trait("Tier", "Slow")]
public sealed class SweepTests : StudyFolder
{
    private const string Grid = "vary:\n  limits.budget: [73000, 365000]\n  demand.ev_share: [0.1, 0.2]\n";

    [Fact]
    public void Each_row_is_what_plan_gives_for_its_values()
    {
        Study($"format: 1\nscenario: scenario.yaml\n{Grid}").Exits(0);

        Assert.StartsWith("limits.budget,demand.ev_share,total,", File.ReadAllText(At("out/results.csv")));
        Assert.Equal(["73000 0.1", "73000 0.2", "365000 0.1", "365000 0.2"],
            Rows().Select(r => $"{r["limits.budget"]} {r["demand.ev_share"]}"));
        Assert.Equal(4, Directory.GetFiles(Out, "result.json", SearchOption.AllDirectories).Length);
        Assert.All(Rows(), row =>
        {
            string[] set =
                ["--set", $"limits.budget={row["limits.budget"]}", "--set", $"demand.ev_share={row["demand.ev_share"]}"];
            JsonNode alone = Layby(["plan", Folder, "--out", At("alone"), "--json", .. set]).Json;
            Assert.Equal((double)alone["cost_per_day"]["total"], Number(row["total"]));
            Assert.True(JsonNode.DeepEquals(alone, JsonNode.Parse(File.ReadAllText(At($"out/jobs/{row["job"]}/result.json")))));
        });
    }

    [Theory]
    [InlineData(1, "null")]
    [InlineData(2, "null")]
    [InlineData(3, "0.001")]
    public void More_budget_never_shows_a_worse_result_however_poor_the_searches(int seed, string limit)
    {
        Write("scenario.yaml", SmallRoad(seed, mostFixed: 12));
        const string Poor = "solver: spsa\nset: {method.spsa_iterations: 1, method.baseline_utilisation: 0.05}\n";

        Study(Poor + "vary: {limits.budget: [3000000, 500000, null, 1000000, 2000000, 300000]}", "--set",
            $"limits.turned_away={limit}").Exits(0);

        Dictionary<string, string>[] rows =
            [.. Rows().OrderBy(row => row["limits.budget"] == "null" ? 1e99 : Number(row["limits.budget"]))];
        (bool, double)[] results = [.. rows.Select(row => (row["feasible"] == "false", Number(row["total"])))];
        Assert.Equal(results.OrderDescending(), results);
        Assert.Contains(rows, row => row["shared"] == "true");
        Assert.All(rows, row => Assert.Equal(
            Number(row["total"]),
            (double)JsonNode.Parse(File.ReadAllText(At($"out/jobs/{row["job"]}/result.json")))["cost_per_day"]["total"]));

        // With its neighbours gone, a job shows its own plan again.
        Dictionary<string, string> shared = rows.First(row => row["shared"] == "true");
        Run alone = Study(Poor + $"vary: {{limits.budget: [{shared["limits.budget"]}]}}", "--set", $"limits.turned_away={limit}")
            .Exits(0);
        Assert.Contains("Every job was already done", alone.Error);
        Assert.Equal((shared["job"], "false"), (Rows()[0]["job"], Rows()[0]["shared"]));
        Assert.NotEqual(shared["total"], Rows()[0]["total"]);
    }

    [Fact]
    public void One_at_a_time_ranks_keys_by_their_arithmetic()
    {
        // With room for three chargers all three are built, so upkeep moves the total by three times itself.
        Write("scenario.yaml", Tiny.Replace("max_fixed: 8", "max_fixed: 3"));

        JsonNode summary = Study(
            "combine: one_at_a_time\nvary: {fixed: {price: [18250, 54750], upkeep_per_day: {from: 0, to: 20, step: 10}}}",
            "--json").Exits(0).Json;

        Assert.Equal(
            ["36500 5", "18250 5", "54750 5", "36500 0", "36500 10", "36500 20"],
            Rows().Select(row => $"{row["fixed.price"]} {row["fixed.upkeep_per_day"]}"));
        Assert.Equal(
            [("fixed.upkeep_per_day", 60.0), ("fixed.price", 30.0)],
            summary["effects"].AsArray()
                .Select(e => ((string)e["key"], Math.Round((double)e["most_total"] - (double)e["least_total"], 6))));
    }

    [Fact]
    public void A_plan_that_another_beats_on_every_count_is_off_the_frontier()
    {
        // The baseline spends what it is given: past the best number of chargers, only waits still fall.
        Study("solver: proportional\nset: {method.baseline_utilisation: 0.01, sites.s1.max_fixed: 100}\n"
            + "vary: {limits.budget: [109500, 146000, 2190000, 2920000]}").Exits(0);

        Assert.Equal(["true", "true", "true", "false"], Rows().Select(row => row["frontier"]));
    }

    [Fact]
    public void A_job_that_fails_is_reported_and_the_others_are_done()
    {
        Run run = Study("vary:\n  demand.ev_share: [0.1,\n    7000, 0.2]\n").Exits(2);

        Assert.Contains("study.yaml:3: demand.ev_share is 7000", run.Error);
        Assert.Equal(["done", "failed", "done"], Rows().Select(row => row["status"]));
        Assert.Contains("7000", Rows()[1]["error"]);
        Assert.Contains("no result for 1 job", File.ReadAllText(At("out/report.html")));
    }

    [Fact]
    public void A_job_that_fails_in_its_search_is_reported_by_collect_too()
    {
        Write("scenario.yaml", SmallRoad(1, mostFixed: 200));
        const string Yaml = "solver: exhaustive\nvary: {limits.budget: [100000, null]}";

        Assert.Contains("stops at a million", Study(Yaml).Exits(2).Error);
        Assert.Contains("stops at a million", Study(Yaml, "--collect").Exits(2).Error);
        Assert.Equal(["done", "failed"], Rows().Select(row => row["status"]));
    }

    [Fact]
    public void Users_text_stays_text()
    {
        Write("scenario.yaml", Tiny.Replace("id: s1,", "id: '=1+1', name: '<img src=x>',").Replace("EUR", "'<b>'"));
        string[] studies =
        [
            "vary: {name: ['=cmd', '</svg><script>'], limits.budget: [73000, 146000]}",
            "stages: [{year: 1, set: {name: '<script>'}}, {year: 2}]",
            "futures: [{id: '=2+2'}, {id: '</text><script>', set: {demand.scale: 2}}]",
        ];

        Assert.All(studies, study =>
        {
            Study($"name: <script>\n{study}").Exits(0);
            Assert.DoesNotMatch("<script|<img|<b>", File.ReadAllText(At("out/report.html")));
            Assert.All(Directory.GetFiles(Out, "*.csv"), csv => Assert.DoesNotMatch("(^|,|\n)\"?=", File.ReadAllText(csv)));
        });
    }
}
