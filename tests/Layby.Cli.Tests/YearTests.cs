using System.Text.Json.Nodes;
using Layby.Tests;

namespace Layby.Cli.Tests;

public sealed class YearTests : Workspace
{
    private const string Year = """
        mobile: {kw: 160, rent_per_day: 100, upkeep_per_day: 20, cost_per_km: 3, max_ratio: 1, battery_kwh: 200}
        grid: {price_per_kw: 10}
        prices: [{per_kwh: 0.5}]
        days: [{id: plain, per_year: 345}, {id: peak, per_year: 20, scale: 2}]
        limits: {turned_away: 0.001, spacing: {max_gap_km: 70}}
        """;

    public YearTests() => Write("scenario.yaml", Tiny.Replace("waiting_bays: 3", "waiting_bays: 3, grid_kw: 400") + Year);

    [Fact]
    public void A_result_shows_the_days_the_fleet_the_grid_and_the_gaps_in_80_columns()
    {
        Run run = EvaluateYear();

        // Two chargers at 36,500 and 100 kW at 10.
        Assert.Contains("2 fixed chargers and 100 kW of grid connection at 1 site, for 74,000 EUR", run.Words);
        Assert.Contains("It rents up to 2 mobile units a day.", run.Words);
        Assert.Matches("plain 345 .* peak 20 .* The year 365", run.Words);
        Assert.Contains("plain none peak 1-2 s1 all day", run.Words);
        Assert.Contains("s1 500 100", run.Words);
        Assert.Contains("From s1 to B is 90 km with no charger", run.Words);
        Assert.All(run.Out.Split('\n'), line => Assert.InRange(line.TrimEnd().Length, 0, 80));
    }

    [Fact]
    public void Check_reads_the_year_back()
    {
        string words = Layby("check", Folder).Exits(0).Words;

        Assert.Contains("peak: 20 a year, traffic × 2", words);
        Assert.Contains("1,266 trips on the mean day, 100 in the year's peak hour", words); // 1,200 × (345 + 40) / 365
        Assert.Contains("rented at 100 EUR a day", words);
        Assert.Contains("400 kW at 1 site; more at 10 EUR a kW", words);
        Assert.Contains("open sites at most 70 km apart", words);
    }

    [Fact]
    public void A_scenario_that_uses_none_of_it_shows_none_of_it()
    {
        Write("scenario.yaml", Tiny + MobileOnOffer);

        string words = Evaluate("s1,2,1").Exits(0).Words + Layby("check", Folder).Words;

        Assert.DoesNotMatch("By day type|Mobile units:|[Gg]rid|uptime|plug_min|spacing|opening_cost", words);
    }

    [Fact]
    public void Every_json_field_of_a_year_is_on_the_results_page()
    {
        string page = File.ReadAllText(Repository.PathTo("docs/results.md"));
        JsonNode result = EvaluateYear("--json").Json;
        (string Path, JsonNode Node)[] parts =
        [
            ("", result), ("plan[].", result["plan"][0]), ("sites[].", result["sites"][0]), ("fleet.", result["fleet"]),
            ("fleet.postings[].", result["fleet"]["postings"][0]), ("violations[].", result["violations"].AsArray()[^1]),
        ];

        Assert.All(parts.SelectMany(part => part.Node.AsObject().Select(field => part.Path + field.Key)), field =>
            Assert.True(page.Contains($"`{field}`") || page.Contains($"`{field}.") || page.Contains($"`{field}[]"), field));
    }

    private Run EvaluateYear(params string[] flags) => Layby(
        ["evaluate", Folder, "--plan", Write("p.csv", "site,fixed,mobile,extra_grid_kw,mobile_peak\ns1,2,0,100,2\n"), .. flags])
        .Exits(0);
}
