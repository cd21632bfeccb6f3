using Layby.Validation;

namespace Layby.Files.Tests;

public sealed class UnusedKeyTests : Folder
{
    private const string Hourly = "demand.od[0].hour=8";
    private const string Days = "days=[{id: a, per_year: 345}, {id: b, per_year: 20}]";

    [Theory]
    [InlineData("demand.profile", Hourly)]
    [InlineData("days[1].profile", Days, "days.b.od=[{origin: A, destination: C, trips: 9, hour: 8}]", "days.b.profile=[1, 2]")]
    [InlineData("demand.profile", Days, "days.a.profile=[1]", "days.b.profile=[1, 2]")]
    [InlineData("demand.ev_share", Days, "days.a.ev_share=0.1", "days.b.ev_share=0.3")]
    [InlineData("days[1].spells", Days, "days.b.spells=4", "mobile=null")]
    [InlineData("drivers.give_up_min", "drivers.give_up_min=30")]
    [InlineData("drivers.comfort_soc", "drivers.comfort_soc=0.4", "costs.anxiety_per_hour=0")]
    [InlineData("road.lanes", "road.lanes=3", "road.interchanges.A.lanes=2", "road.interchanges.B.lanes=2")]
    [InlineData("road.interchanges[2].lanes", "road.interchanges.C.lanes=3")]
    [InlineData("road.fuel_headway_s", "road.fuel_headway_s=2", "demand.ev_share=1")]
    [InlineData("sites[0].cluster", "mobile=null", "sites.s1.cluster=x", "sites.s2.cluster=x")]
    [InlineData("vehicles[0].soc.max", "vehicles.car.soc={mean: 0.5, sd: 0, max: 0.9}")]
    [InlineData("mobile.call_out_km", "mobile.call_out_km=2", "mobile.cost_per_km=0")]
    [InlineData("mobile", "mobile.max_ratio=0.01")]
    [InlineData("grid.price_per_kw", "grid.price_per_kw=9", "sites.s1.grid_kw=300", "sites.s1.max_grid_kw=300")]
    [InlineData("prices[0].per_kwh", "prices=[{per_kwh: 2}, {per_kwh: 1, site: s1}, {per_kwh: 1, site: s2}]")]
    [InlineData("limits.wait", "limits.wait.minutes=5", "mobile=null", "sites.s1.waiting_bays=0", "sites.s2.waiting_bays=0")]
    public void A_key_with_no_effect_is_one_warning_from_the_scenario_alone(string key, params string[] settings)
    {
        Fault warning = Assert.Single(ScenarioCheck.Warnings(Load(settings)));
        Assert.Equal(key, warning.Key);
        Assert.Contains("has no effect", warning.Cause);
    }

    [Theory]
    [InlineData(Days, "days.a.profile=[1]", "days.b.profile=[1, 2]", "demand.per=peak_hour")]
    [InlineData(Days, "days.b.spells=4")]
    [InlineData("drivers={give_up_min: 30, when_full: spill}")]
    [InlineData("road.interchanges.B.lanes=3", "road.interchanges.C.lanes=3")]
    [InlineData("prices=[{per_kwh: 2}, {per_kwh: -1, site: s1}]", "grid.tariff_per_kwh=[0.2, -0.05]")]
    [InlineData("costs.anxiety_per_hour=0")]
    public void A_key_that_counts_or_was_not_written_brings_none(params string[] settings) => Assert.Empty(Warnings(settings));

    [Fact]
    public void A_default_that_is_written_is_warned_of_at_its_line()
    {
        Edit("charging:", "drivers: {max_routes: 5}\ncharging:");
        AssertOnly(Warnings(), "scenario.yaml:17", "a corridor has one route");
    }

    [Fact]
    public void A_site_where_all_trips_end_serves_none() =>
        AssertOnly(Warnings("sites.s1.km=2000"), "scenario.yaml:8", "No trip");

    [Theory]
    [InlineData(23)]
    [InlineData(25)]
    public void A_tariff_that_does_not_fit_the_hours_brings_a_warning(int prices) => Assert.Contains(
        $"has {prices} prices",
        Assert.Single(Warnings($"grid.tariff_per_kwh=[{string.Join(',', Enumerable.Repeat(1, prices))}]")).Cause);

    [Theory]
    [InlineData("length_unit: miles", "no column is read as km")]
    [InlineData("speed_unit: mph", "no column is read as speed_kmh")]
    [InlineData("dates: day_first", "no dates")]
    [InlineData("hours: {7: trips}, columns: {hour: trips}", "hours says")]
    public void A_setting_that_does_not_apply_to_its_table_brings_a_warning(string setting, string words)
    {
        Write("od.csv", "origin,destination,trips\nA,C,5\n");
        Assert.Contains(
            words, Assert.Single(Warnings($"demand.od={{file: od.csv, {setting}}}"), w => w.Key != "demand.profile").Cause);
    }

    [Fact]
    public void A_matrix_takes_the_missing_setting()
    {
        Write("od.csv", "from,A,B,C\nA,0,9999,5\nB,0,0,0\nC,0,0,0\n");
        Assert.Equal([new OdPair("A", "C", 5)], Load("demand.od={file: od.csv, missing: 9999}").Demand.Od);
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(5, 1)]
    public void A_plans_mobile_is_warned_of_if_every_day_replaces_it(int mobile, int warnings)
    {
        string plan = Write("plan.csv", $"site,fixed,mobile,mobile_a,mobile_b\ns1,4,{mobile},0,2\n");
        Assert.Equal(warnings, PlanFile.Read(plan, Load(Days)).Warnings.Count);
    }
}
