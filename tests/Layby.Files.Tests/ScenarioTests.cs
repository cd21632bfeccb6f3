using System.Globalization;
using Layby.Tests;

namespace Layby.Files.Tests;

public sealed class ScenarioTests : Folder
{
    [Fact]
    public void Values_are_bound_and_defaults_are_listed()
    {
        LoadedScenario loaded = ScenarioFile.Read(Root);

        Assert.Equal([new Site("s1") { Km = 30 }, new Site("s2") { Km = 60, Existing = 2 }], loaded.Scenario.Sites);
        Assert.Equal([1, 2, 1], loaded.Scenario.Demand.Profile);
        Assert.Equal(new SocDistribution(0.6, 0.2), loaded.Scenario.Vehicles[0].Soc);
        Assert.Contains(("sites.existing", "0 (in 1 of 2 rows)"), loaded.DefaultsUsed);
        Assert.Contains(("drivers.information", "expected"), loaded.DefaultsUsed);
        Assert.Contains(("limits.budget", "no limit"), loaded.DefaultsUsed);
        Assert.DoesNotContain(loaded.DefaultsUsed, used => used.Key == "demand.ev_share");
        Assert.Empty(loaded.Warnings);
    }

    [Theory]
    [InlineData("format: 1", "format: 2\nnovelty: 1", 1, "reads format 1")]
    [InlineData("price: 175000", "prise: 175000", 18, "Did you mean 'price'?")]
    [InlineData("road:", "raod:", 2, "Did you mean 'road'?")]
    [InlineData("existing: 2", "existing: 70, max_fixd: 80", 9, "Did you mean 'max_fixed'?")]
    [InlineData("existing: 2", "existing: 70, max_fixed: many", 9, "max_fixed is 'many'")]
    [InlineData("existing: 2", "existing: 2.5", 9, "whole number")]
    [InlineData("existing: 2", "existing: 1e12", 9, "smaller")]
    [InlineData("existing: 2", "direction: incresing", 9, "Did you mean 'increasing'?")]
    [InlineData("km: 60", "km: 2162", 9, "past the last interchange (C, km 2000)")]
    [InlineData("km: 60", "km:60", 9, "space after the colon")]
    [InlineData("km: 2000", "km: .nan", 6, "finite")]
    [InlineData("{id: C, km", "{km", 6, "id is missing")]
    [InlineData("trips: 240", "trips: .inf", 12, "finite")]
    [InlineData("trips: 240", "trips: 1e999", 12, "trips is '1e999'")]
    [InlineData("price: 175000", "price: 1,000,000", 18, "no thousands separators")]
    [InlineData("ev_share: 0.2", "ev_share: 0,2", 14, "point for decimals")]
    [InlineData("ev_share: 0.2", "ev_share: 20%", 14, "0.2")]
    [InlineData("ev_share: 0.2", "ev_share: 20", 14, "write 0.2")]
    [InlineData("ev_share: 0.2", "ev_share:", 14, "is empty")]
    [InlineData("ev_share: 0.2", "ev_share: 0.2\n  ev_share: 0.3", 15, "twice, first on line 14")]
    [InlineData("  ev_share", "\tev_share", 14, "tab")]
    [InlineData("    - {id: B", "\t- {id: B", 5, "tab")]
    [InlineData("  ev_share", " ev_share", 14, "not valid YAML")]
    [InlineData("[1, 2, 1]", "[1, x, 1]", 13, "demand.profile[1]")]
    [InlineData("[1, 2, 1]", "*shape", 13, "no earlier &shape")]
    [InlineData("charging: {minutes: 20}", "charging: 20", 17, "minutes, cv")]
    [InlineData("charging: {minutes: 20}", "---\ncharging: {minutes: 20}", 18, "second YAML document")]
    [InlineData("  - {id: car", "  {id: car", 16, "one row, not a list")]
    public void One_mistake_gives_one_fault_on_its_line(string old, string replacement, int line, string words)
    {
        Edit(old, replacement);
        AssertOnly(Faults(), $"scenario.yaml:{line}", words);
    }

    [Fact]
    public void Faults_of_reading_and_of_value_are_listed_together()
    {
        Edit("km: 30", "km: -30");
        Edit("minutes: 20", "minutes: twenty");
        Edit("failure: 500", "failure: -1");
        Write("od.csv", "origin,destination,trips\nA,Z,1\n\nA,B,-4\nA,B,x\nB,Z,1\n");

        Assert.Equal(
            ["od.csv:2", "od.csv:4", "od.csv:5", "scenario.yaml:17", "scenario.yaml:20", "scenario.yaml:8"],
            Faults("demand.od=od.csv").Select(Where).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Ids_that_look_like_numbers_stay_text()
    {
        Edit("id: s1", "id: 007");
        Edit("id: s2", "id: 1.10");
        Assert.Equal([("007", 0), ("1.10", 5)], Load("sites.1.10.existing=5").Sites.Select(s => (s.Id, s.Existing)));
    }

    [Fact]
    public void Aliases_and_merges_are_read_and_a_setting_changes_only_one_copy()
    {
        Edit("- {id: s1, km: 30}", "- &first {id: s1, km: 30, waiting_bays: 3}");
        Edit("{id: s2,", "{<<: *first, id: s2,");
        Assert.Equal([(30, 4), (60, 3)], Load("sites.s1.waiting_bays=4").Sites.Select(s => ((int)s.Km!, s.WaitingBays)));
    }

    [Fact]
    public void Endless_aliases_and_nesting_are_refused()
    {
        IEnumerable<string> doublings = Enumerable.Range(1, 60).Select(i => $"k{i}: &k{i} [*k{i - 1}, *k{i - 1}]\n");
        Write("scenario.yaml", $"k0: &k0 x\n{string.Concat(doublings)}");
        Assert.Contains("Aliases expand", Assert.Single(Faults()).Cause, StringComparison.Ordinal);

        Write("scenario.yaml", $"road: {new string('[', 100_000)}");
        AssertOnly(Faults(), "scenario.yaml:1", "nested");
    }

    [Fact]
    public void Settings_reach_keys_lists_and_the_rows_of_files()
    {
        Write("sites.csv", "id,km\ns1,10\ns2,20\ns3,oops\ns4,40\n");
        Scenario s = Load(
            "sites=sites.csv", "limits.budget=8_000_000", "vehicles.car.soc.mean=0.5", "sites[2].km=35", "sites.s1.existing=2",
            "sites.s2=null", "mobile=null", "demand.profile=[1,2,3]", "demand.profile[0]=7", "demand.per=Peak hour", "name=a=b");

        Assert.Equal(
            [("s1", 10, 2), ("s3", 35, 0), ("s4", 40, 0)], s.Sites.Select(site => (site.Id, (int)site.Km!, site.Existing)));
        Assert.Equal(
            (8e6, 0.5, DemandPeriod.PeakHour, "a=b"), (s.Limits.Budget!.Value, s.Vehicles[0].Soc.Mean, s.Demand.Per, s.Name));
        Assert.Equal([7, 2, 3], s.Demand.Profile);
        Assert.Null(s.Mobile);
    }

    [Theory]
    [InlineData("limits.budgte=1", "Did you mean 'budget'?")]
    [InlineData("limit.budget=1", "Did you mean 'limits'?")]
    [InlineData("limits.budget=-1", "0 or more")]
    [InlineData("limits.budget=", "a key and a value")]
    [InlineData("limits.budget", "a key and a value")]
    [InlineData("limits.budget.x=1", "has no part")]
    [InlineData("limits.budget=[1", "not valid YAML")]
    [InlineData("sites[2].km=1", "it has 2")]
    [InlineData("vehicles.cra.share=1", "Did you mean 'car'?")]
    [InlineData("sites=site.csv", "does not exist")]
    public void A_bad_setting_is_named(string setting, string words)
    {
        Fault fault = Assert.Single(Faults(setting));
        Assert.Equal($"--set {setting}", fault.File);
        Assert.Contains(words, $"{fault.Cause} {fault.Remedy}", StringComparison.Ordinal);
    }

    [Fact]
    public void A_later_fault_is_located_by_its_key()
    {
        string table = Write("sites.csv", "Title\n\nid,km\ns1,10\ns2,20\n");
        LoadedScenario loaded = ScenarioFile.Read(Root, ["sites=sites.csv"]);

        Assert.Equal("sites.csv:5", Where(loaded.Locate(new Fault("sites[1].waiting_bays", "", ""))));
        Assert.Equal("scenario.yaml:5", Where(loaded.Locate(new Fault("road.interchanges[1]", "", ""))));
        Assert.Equal([Path.Combine(Root, "scenario.yaml"), table], loaded.Files);
    }

    [Fact]
    public void The_locale_changes_nothing()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        Write("sites.csv", "ID;KM;DIRECTION\ns1;10,5;INCREASING\n");
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo("tr-TR");
            Assert.Equal(new Site("s1") { Km = 10.5, Direction = Direction.Increasing }, Load("sites=sites.csv").Sites[0]);
            Assert.Equal("charging.cv is 3.5.", Faults("charging.cv=3.5")[0].Cause);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void The_exact_cases_load_with_their_plans() => Assert.All(
        Directory.GetDirectories(Repository.PathTo("tests/cases/exact")),
        folder => Assert.NotEmpty(PlanFile.Load(Path.Combine(folder, "plan.csv"), ScenarioFile.Load(folder))));

    [Fact]
    public void Gyeongbu_loads()
    {
        Scenario s = ScenarioFile.Load(Repository.Shared("cases/gyeongbu"));
        Assert.Equal((37, 32), (s.Road.Interchanges.Count, s.Sites.Count));
        Assert.Equal(new SitePlan("양산(서울)", 4), PlanFile.Load(Repository.Shared("cases/gyeongbu/listed.csv"), s)[0]);
    }
}
