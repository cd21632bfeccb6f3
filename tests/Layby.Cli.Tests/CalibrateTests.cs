using System.Text.Json.Nodes;
using Layby.Files;
using Layby.Tests;

namespace Layby.Cli.Tests;

/// <summary>120 EVs a day must each stop once, and find four sites equally good.</summary>
[Trait("Tier", "Slow")]
public sealed class CalibrateTests : Workspace
{
    private const string Sites = "id,name,km,brand\ns1,Ash,10,red\ns2,Birch,15,blue\ns3,Cedar,20,red\ns4,Elm,25,blue\n";

    public CalibrateTests()
    {
        Write("sites.csv", Sites);
        Write("built.csv", "site,fixed\ns1,20\ns2,20\ns3,20\ns4,20\n");
        Write("scenario.yaml", Tiny.Replace("km: 150}]", "km: 150}]\n  beyond_km: 0")
            .Replace("\n  - {id: s1, km: 60, direction: increasing, max_fixed: 8, waiting_bays: 3}", " sites.csv")
            + "drivers: {comfort_soc: 0, extra_stop_min: 300}\n");
    }

    [Fact]
    public void The_level_follows_the_total_and_the_attractions_the_logit_of_the_shares()
    {
        Calibrate(Dates(20, 30, 60, 30, 120)).Exits(0);

        Scenario fitted = ScenarioFile.Load(Out);
        Assert.Equal(0.2, fitted.Demand.EvShare, 0.004);
        Assert.Equal(Math.Log(2) / 0.1, fitted.Sites[1].AttractionMin - fitted.Sites[0].AttractionMin, 0.3);
        Assert.Equal(Math.Log(4) / 0.1, fitted.Sites[3].AttractionMin - fitted.Sites[2].AttractionMin, 0.3);
        Assert.Matches(@"ev_share: [\d.]+  # fitted: [\d.]+ to [\d.]+; was 0.1", File.ReadAllText(At("out/scenario.yaml")));
    }

    [Fact]
    public void Little_data_moves_little()
    {
        double Gap(string observed) => Calibrate(observed, "--json").Exits(0).Json["sites"].AsArray()
            .Select(site => (double)site["attraction_min"]["value"]).Take(2).Aggregate((first, second) => second - first);

        Assert.InRange(Gap(Dates(1, 1, 2, 1, 2)), 0, Gap(Dates(20, 30, 60, 30, 60)) * 0.6);
    }

    [Fact]
    public void A_site_that_is_absent_is_unknown_and_gets_what_its_columns_predict()
    {
        JsonNode result = Calibrate(Dates(10, 30, 90, 30, null), "--json").Exits(0).Json;

        double[] minutes = [.. result["sites"].AsArray().Select(site => (double)site["attraction_min"]["value"])];
        Assert.InRange(minutes[3], minutes[0] + 1, minutes[1]);
        Assert.Equal(0, (int)result["sites"][3]["dates"]);
        Assert.True(JsonNode.DeepEquals(result, JsonNode.Parse(File.ReadAllText(At("out/calibration.json")))));
    }

    [Fact]
    public void A_full_site_s_sessions_count_for_more_demand_than_they_show()
    {
        // 240 cars a day are 10/3 erlangs. Three chargers with no bays lose 38.4 % of them, by Erlang's formula.
        Write("sites.csv", "id,km,waiting_bays\ns1,10,0\n");
        Write("built.csv", "site,fixed\ns1,3\n");

        Calibrate(Dates(20, 148)).Exits(0);

        Assert.Equal(0.2, ScenarioFile.Load(Out).Demand.EvShare, 0.01);
    }

    [Fact]
    public void The_simple_rules_errors_are_those_of_arithmetic_and_a_loss_to_them_is_said_first()
    {
        // The sessions are in proportion to the chargers. Equal shares of 50 are off by 20 + 10 + 10 + 20.
        Write("built.csv", "site,fixed\ns1,15\ns2,20\ns3,30\ns4,35\n");

        Run run = Calibrate(Dates(3, 30, 40, 60, 70), "--json").Exits(0);

        JsonNode errors = run.Json["sites_left_out"];
        Assert.Equal(0, (double)errors["by_chargers"], 1e-9);
        Assert.Equal(0.3, (double)errors["equal_shares"], 1e-9);
        Assert.Equal(0.3, (double)errors["by_traffic"], 1e-9);
        Assert.Equal(0, (double)run.Json["dates_left_out"]["other_dates"], 1e-9);
        Assert.StartsWith("The calibrated model does not beat", (string)run.Json["verdict"]);
        Assert.Contains("does not beat", run.Error);
    }

    [Fact]
    public void The_figure_for_a_site_left_out_owes_nothing_to_its_own_sessions()
    {
        Write("sites.csv", Sites.Replace("blue", "red"));

        JsonNode result = Calibrate(Dates(4, 30, 30, 30, 150), "--json").Exits(0).Json;

        Assert.InRange((double)result["sites"][3]["left_out"], 0, 240 / 4.0);
        Assert.InRange((double)result["sites"][3]["modelled"], 140, 150);
    }

    [Fact]
    public void Dates_have_levels_of_their_own_and_add_day_types_only_when_mapped()
    {
        string observed = Dates(2, 300, 300, 300, 300) + "s1,2025-07-12,900\ns2,2025-07-12,900\n";
        Write("built.csv", "site,fixed\ns1,40\ns2,40\ns3,40\ns4,40\n");

        JsonNode dates = Calibrate(observed, "--json", "--set", "demand.scale=10").Exits(0).Json["dates"];
        Assert.Equal(3, (double)dates[2]["level"] / (double)dates[0]["level"], 0.2);
        Assert.Empty(ScenarioFile.Load(Out).Days);

        Calibrate(observed, "--day-type", "holiday=2025-07-12", "--set", "demand.scale=10").Exits(0);
        IReadOnlyList<DayType> days = ScenarioFile.Load(Out).Days;
        Assert.Equal(["other", "holiday"], days.Select(day => day.Id));
        Assert.Equal(3, days[1].EvShare.Value / days[0].EvShare.Value, 0.2);
    }

    [Fact]
    public void A_log_of_sessions_is_counted_by_site_date_and_hour()
    {
        IEnumerable<string> rows =
            from day in Enumerable.Range(1, 2)
            from hour in Enumerable.Range(0, 24)
            from name in (string[])["Ash", "birch", "s2", .. hour == 3 ? ["Nowhere"] : Array.Empty<string>()]
            select $"{name};0{day}.06.2025 {hour:00}:15;35000";

        Run run = Calibrate(string.Join('\n', rows.Prepend("Station;Start;Energy (Wh)")), "--json").Exits(0);

        Assert.Equal([24, 48, null, null], run.Json["sites"].AsArray().Select(site => (double?)site["observed"]));
        Assert.Equal(2, (double)run.Json["sites"][1]["hourly_observed"][7]);
        Assert.Equal(35, (double)run.Json["observed_kwh"], 1e-9);
        Assert.Contains("a site that the scenario lacks", run.Error);
    }

    [Theory]
    [InlineData("site,sessions\ns1,20\ns9,30\n", "observed.csv:3", "no site 's9'")]
    [InlineData("site,sessions\ns1,20\ns2,-3\n", "observed.csv:3", "sessions is '-3'")]
    [InlineData("site,sessions\ns1,20\ns2,many\n", "observed.csv:3", "'many'")]
    [InlineData("site,sessions\ns1,20\ns1,30\n", "observed.csv:3", "listed twice")]
    [InlineData("site,date,sessions\ns1,2025-06-01,20\ns2,soon,30\n", "observed.csv:3", "date is 'soon'")]
    [InlineData("site,hour,sessions\ns1,7,20\ns2,31,30\n", "observed.csv:3", "hour is '31'")]
    [InlineData("site,sessions\ns1,0\ns2,0\n", "observed.csv", "No site has any sessions")]
    [InlineData("site,visitors\ns1,20\ns2,30\n", "observed.csv", "--column sessions=")]
    public void A_wrong_observation_is_refused_with_its_line(string observed, string where, string words)
    {
        Calibrate(observed).IsRefused(where, words);

        Assert.False(Directory.Exists(Out));
    }

    [Fact]
    public void Sessions_where_the_plan_has_no_charger_are_refused()
    {
        Write("built.csv", "site,fixed\ns1,20\n");

        Calibrate(Dates(1, 20, 30)).IsRefused("observed.csv:3", "no charger at 's2'");
    }

    [Fact]
    public void The_user_s_own_scenario_is_never_replaced()
    {
        string mine = Write("out/scenario.yaml", Tiny);

        Calibrate(Dates(1, 20, 30)).IsRefused("will not replace it");

        Assert.Equal(Tiny, File.ReadAllText(mine));
    }

    [Fact]
    public void What_a_corridor_lacks_is_turned_on_and_said()
    {
        string[] counted =
            ["road.beyond_km=null", "demand.od=null", "demand.counts=[{km: 50, count: 4000}]", "demand.mean_trip_km=120"];

        Run run = Calibrate(Dates(1, 20, 30), [.. counted.SelectMany(set => new[] { "--set", set })]).Exits(0);

        Assert.Contains("road.beyond_km is turned on", run.Words);
        Assert.Contains("demand.long_trips is turned on", run.Words);
        Assert.NotNull(Layby("check", Out, "--json").Exits(0).Json["counts"]["long_trips"]);
    }

    [Fact]
    public void The_study_runs_and_a_plan_s_report_says_how_well_its_scenario_was_calibrated()
    {
        string Report(string scenario)
        {
            Layby("evaluate", scenario, "--plan", At("built.csv"), "--out", At("report")).Exits(0);
            return File.ReadAllText(At("report/report.html"));
        }

        Write("sites.csv", "id,name,km,max_fixed,existing\ns1,<b>Ash,10,4,1\ns2,Birch,15,4,1\n");
        Write("built.csv", "site,fixed\ns1,3\ns2,3\n");
        Calibrate(Dates(2, 30, 60), "--set", "method.step_min=60").Exits(0);

        Assert.DoesNotContain("<b>Ash", File.ReadAllText(At("out/report.html")));
        Assert.Contains("is not calibrated", Report(Folder));
        Assert.Contains("calibrated on 2 sites and 2 dates", Report(Out));
        Assert.Contains(
            "over 8 futures", Layby("study", At("out/futures.yaml"), "--out", At("study"), "--no-verify").Exits(0).Words);
    }

    [Fact]
    public void The_result_is_the_same_on_any_number_of_threads_and_each_field_is_in_the_guide()
    {
        string observed = "site,date,hour,sessions,energy_kwh\n" + string.Concat(
            from site in Enumerable.Range(1, 4)
            from day in Enumerable.Range(1, 2)
            select $"s{site},2025-06-0{day},9,{9 * site},{300 * site}\n");
        string guide = File.ReadAllText(Repository.PathTo("docs/calibration.md"));
        static IEnumerable<string> Names(JsonNode node) => node switch
        {
            JsonObject fields => fields.SelectMany(field => Names(field.Value).Append(field.Key)),
            JsonArray items => items.SelectMany(Names),
            _ => [],
        };

        Run run = Calibrate(observed, "--json", "--threads", "1").Exits(0);

        Assert.Equal(run.Out, Calibrate(observed, "--json", "--threads", "3").Out);
        Assert.All(Names(run.Json).Distinct(), name => Assert.Matches($@"`{name}(\[\])?`", guide));
    }

    [Fact]
    public void The_guide_s_example_prints_what_the_guide_quotes()
    {
        string example = Repository.PathTo("examples/observed");
        string quoted = File.ReadAllText(Repository.PathTo("docs/calibration.md")).Split("```text")[1].Split("```")[0];

        Run run = Layby(
            "calibrate", example, "--plan", $"{example}/built.csv", "--observed", $"{example}/observed.csv", "--out", Out);

        Assert.All(quoted.Split('…'), part => Assert.Contains(new Run(0, part, "").Words, run.Exits(0).Words));
    }

    /// <summary>The same sessions at s1, s2 and so on, on each of some dates.</summary>
    private static string Dates(int dates, params int?[] sessions) => "site,date,sessions\n" + string.Concat(
        from day in Enumerable.Range(1, dates)
        from site in sessions.Index()
        where site.Item is not null
        select $"s{site.Index + 1},2025-06-{day:00},{site.Item}\n");

    private Run Calibrate(string observed, params string[] flags) =>
        Layby(
            ["calibrate", Folder, "--plan", At("built.csv"), "--observed", Write("observed.csv", observed), "--out", Out, .. flags]);
}
