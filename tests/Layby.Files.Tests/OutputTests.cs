using System.Text.Json;
using CsCheck;
using Layby.Files.Documents;

namespace Layby.Files.Tests;

[Trait("Tier", "Slow")]
public sealed class OutputTests : Folder
{
    private string PlanPath => Path.Combine(Root, "out", "plan.csv");

    [Fact]
    public void An_ordinary_plan_is_plain_CSV()
    {
        PlanFile.Save(PlanPath, [new("s1", 6), new("s2", 4, 1)]);
        Assert.Equal("site,fixed,mobile\ns1,6,0\ns2,4,1\n"u8.ToArray(), File.ReadAllBytes(PlanPath));
        Assert.Single(Directory.GetFiles(Path.Combine(Root, "out")));
    }

    [Fact]
    public void A_spreadsheet_sees_names_and_no_formulas()
    {
        PlanFile.Save(PlanPath, [new("=1+1", 1), new("宜宾;=2", 2)]);
        Assert.Equal("\uFEFFsite,fixed,mobile\n'=1+1,1,0\n\"宜宾;=2\",2,0\n"u8.ToArray(), File.ReadAllBytes(PlanPath));
    }

    [Fact]
    public void Any_ids_read_back_from_both_files()
    {
        string[] parts =
            ["=", "'", "-", "@", "\"", ",", ";", "\t", " ", "\n", "|", "\\", "a", "A", "1", "양", "宜", "🚗", "Total", "site", "#"];
        Gen<string> ids = Gen.OneOf(parts).Array[1, 4].Select(p => string.Concat(p)).Where(id => id.Trim().Length > 0);
        Scenario scenario = Load();
        string json = Path.Combine(Root, "result.json");
        Seeded.Each(ids.ArrayUnique[1, 5], 300, names =>
        {
            Scenario s = scenario with { Sites = [.. names.Select(id => new Site(id))] };
            SitePlan[] plan = [.. names.Select((id, i) => new SitePlan(id, i + 1, i))];
            PlanFile.Save(PlanPath, plan);
            Write("result.json", ResultFile.ToJson(new Result { Plan = plan }));
            Assert.Equal(plan, PlanFile.Load(PlanPath, s));
            Assert.Equal(plan, PlanFile.Load(json, s));
        });
    }

    [Theory]
    [InlineData("site,fixed\ns1,1\nz2,1\n", 3, "Did you mean 's2'?")]
    [InlineData("site,fixed\ns1,1\nS1,2\n", 3, "twice")]
    [InlineData("site,fixed\ns1,-1\n", 2, "from 0 to 1000")]
    [InlineData("site,fixed\ns1,1.5\n", 2, "whole number")]
    [InlineData("site,fixed,mobile\ns1,2,1\n", 2, "no mobile unit")]
    [InlineData("site,fixed,mobiel\ns1,2,1\n", 1, "If it means mobile")]
    [InlineData("site,mobile\ns1,0\n", 1, "no column 'fixed'")]
    [InlineData("{\"plan\": [\n{\"site\": \"s1\", \"fixed\": 5000}]}", 2, "fixed is 5000")]
    [InlineData("{}", null, "no plan")]
    public void A_bad_plan_gives_one_fault_on_its_line(string text, int? line, string words)
    {
        string path = Write("plan.csv", text);
        AssertOnly(
            Assert.Throws<InputException>(() => PlanFile.Load(path, Load("mobile=null"))).Faults, $"plan.csv:{line}", words);
    }

    [Fact]
    public void A_plan_may_break_the_limits() => Assert.Equal(
        [new("s1", 100, 90), new("s2", 0)],
        PlanFile.Load(Write("plan.csv", "Site;Fixed;Mobile\ns1;100;90\ns2;-;\nTotal;100;90\n"), Load("limits.budget=0")));

    [Fact]
    public void A_result_has_the_published_names_in_full_precision()
    {
        string text = ResultFile.ToJson(new Result
        {
            Plan = [new("양산", 6)],
            Over15MinShare = 0.1 + 0.2,
            CostPerDay = new DailyCost { Capital = 1, Time = 2 },
            Search = new SearchSummary { Solver = Solver.Spsa },
        });
        JsonElement json = JsonElement.Parse(text);

        Assert.StartsWith("{\n  \"format\": 1,", text, StringComparison.Ordinal);
        Assert.Contains("\"site\": \"양산\"", text, StringComparison.Ordinal);
        Assert.Equal(0.1 + 0.2, json.GetProperty("over_15_min_share").GetDouble());
        Assert.Equal(3, json.GetProperty("cost_per_day").GetProperty("total").GetDouble());
        Assert.Equal("spsa", json.GetProperty("search").GetProperty("solver").GetString());
        Assert.False(json.TryGetProperty("baseline", out _));
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        string path = Path.Combine(Root, "scenario.yaml");
        Assert.Throws<InputException>(() => AtomicFile.Write(path, stream =>
        {
            stream.WriteByte(1);
            throw new IOException("The disk is full.");
        }));
        Assert.Throws<InputException>(() => ResultFile.Save(Path.Combine(path, "result.json"), new Result()));

        Assert.Equal(Yaml, File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(Root))));
    }
}
