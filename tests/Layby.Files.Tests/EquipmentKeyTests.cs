using Layby.Validation;

namespace Layby.Files.Tests;

public sealed class EquipmentKeyTests : Folder
{
    private const string Days = "days=[{id: plain, per_year: 345}, {id: peak, per_year: 20}]";

    [Theory]
    [InlineData("charging.plug_min=-1", "charging.plug_min")]
    [InlineData("charging.handover_min=156", "charging.handover_min")]
    [InlineData("sites.s1.attraction_min=900", "sites[0].attraction_min")]
    [InlineData("vehicles.car.max_kw=0", "vehicles[0].max_kw")]
    [InlineData("vehicles.car.charging_curve=[[0.5, 90], [0.5, 60]]", "vehicles[0].charging_curve[1].soc")]
    [InlineData("vehicles.car.charging_curve=[[50, 90], [0.8, 60]]", "vehicles[0].charging_curve[0].soc")]
    [InlineData("vehicles.car.charging_curve=[{soc: 1, kw: 0}]", "vehicles[0].charging_curve[0].kw")]
    [InlineData("vehicles.car.speed_factors=[[120, 1.2], [80, 1]]", "vehicles[0].speed_factors[1].speed_kmh")]
    [InlineData("vehicles.car.speed_factors=[[120, 24]]", "vehicles[0].speed_factors[0].factor")]
    [InlineData("sites.s1.grid_kw=0", "sites[0].grid_kw")]
    [InlineData("sites.s1.max_grid_kw=500", "sites[0].max_grid_kw")]
    [InlineData("sites.s1={id: s1, km: 30, grid_kw: 600, max_grid_kw: 500}", "sites[0].max_grid_kw")]
    [InlineData("sites.s2.existing_kw=0", "sites[1].existing_kw")]
    [InlineData("sites.s1.opening_cost=-1", "sites[0].opening_cost")]
    [InlineData("fixed.uptime=97", "fixed.uptime")]
    [InlineData("fixed.uptime=0", "fixed.uptime")]
    [InlineData("mobile.price=null", "mobile.price")]
    [InlineData("mobile.life_years=null", "mobile.life_years")]
    [InlineData("mobile.rent_per_day=-1", "mobile.rent_per_day")]
    [InlineData("mobile.battery_kwh=0", "mobile.battery_kwh")]
    [InlineData("mobile.recharge_kw=0", "mobile.recharge_kw")]
    [InlineData("mobile.call_out_min=-1", "mobile.call_out_min")]
    [InlineData("grid.tariff_per_kwh=[1, -1e20]", "grid.tariff_per_kwh[1]")]
    [InlineData("grid.life_years=0", "grid.life_years")]
    [InlineData("prices=[{per_kwh: 1, site: s3}]", "prices[0].site")]
    [InlineData("prices=[{per_kwh: 1, from_hour: 8, to_hour: 8}]", "prices[0].to_hour")]
    [InlineData("prices=[{per_kwh: 1, from_hour: 800}]", "prices[0].from_hour")]
    [InlineData("limits.spacing.max_gap_km=0", "limits.spacing.max_gap_km")]
    [InlineData("limits.spacing.min_chargers=0", "limits.spacing.min_chargers")]
    [InlineData("days=[{id: a, per_year: 0}]", "days")]
    [InlineData("days.peak.id=plain", "days[1].id")]
    [InlineData("days.peak.id=PLAIN", "days[1].id")]
    [InlineData("days.peak.scale=0", "days[1].scale")]
    [InlineData("days.peak.spells=21", "days[1].spells")]
    [InlineData("days.peak.ev_share=30", "days[1].ev_share")]
    [InlineData("days.peak.profile=[0]", "days[1].profile")]
    [InlineData("days.peak.od=[{origin: A, destination: Z, trips: 1}]", "days[1].od[0].destination")]
    [InlineData("days.peak.od=absent.csv", "days[1].od")]
    [InlineData("days.peak.limits.wait={minutes: 5, share: 1}", "days[1].limits.wait.share")]
    public void A_bad_value_is_one_fault_under_its_key(string setting, string key) =>
        Assert.Equal(key, Assert.Single(Faults(Days, setting)).Key);

    [Theory]
    [InlineData("charging.plug_min=3", "charging.plug_min")]
    [InlineData("vehicles.car.max_kw=90", "vehicles[0].max_kw")]
    [InlineData("vehicles.car.charging_curve=[[0.5, 90]]", "vehicles[0].charging_curve")]
    [InlineData("sites.s2.existing_kw=60", "sites[1].existing_kw")]
    [InlineData("charging.minutes=13", "charging.minutes")] // 36 kWh at 160 kW take 13.5 minutes.
    [InlineData("charging.cv=1.6", "charging.cv")]
    [InlineData("sites.s2.cluster=x", "sites[1].cluster")]
    [InlineData("mobile.battery_kwh=35", "mobile.battery_kwh")]
    [InlineData("mobile.recharge_kw=60", "mobile.recharge_kw")]
    [InlineData("grid.price_per_kw=600", "grid.price_per_kw")]
    [InlineData("sites.s1={id: s1, km: 30, grid_kw: 400, max_grid_kw: 500}", "sites[0].max_grid_kw")]
    [InlineData("prices=[{per_kwh: 1, site: s1}]", "prices")]
    [InlineData("days.peak.per_year=10", "days")]
    [InlineData("days.peak.profile=[1, 1, 1, 1, 1]", "days[1].profile")]
    [InlineData("days.peak.od=[[origin, destination, trips], [A, C, 1], [B, B, 2]]", "days[1].od[1]")]
    public void What_is_probably_not_meant_is_a_warning(string setting, string key) =>
        Assert.Equal(key, Assert.Single(Warnings(Days, setting)).Key);

    [Fact]
    public void Values_just_inside_the_doubts_pass() => Assert.Empty(Warnings(
        Days, "days.peak.per_year=21", "charging={minutes: 13.5, cv: 1.5}", "mobile.battery_kwh=37", "mobile.price=null",
        "mobile.life_years=null", "mobile.rent_per_day=900", "sites.s1.cluster=x", "sites.s2.cluster=x",
        "prices=[{per_kwh: 0, from_hour: 22, to_hour: 6}, {per_kwh: 1, from_hour: 6, to_hour: 22}]"));

    [Fact]
    public void More_than_24_day_types_are_refused()
    {
        Scenario s = Load() with { Days = [.. Enumerable.Range(0, 25).Select(i => new DayType($"d{i}", 14.6))] };
        Assert.Equal("days", Assert.Single(ScenarioCheck.Faults(s)).Key);
    }

    [Fact]
    public void Tables_within_rows_are_read_from_files()
    {
        Write("days.csv", "id,per_year,od,limits.wait.minutes\nplain,345,-,\npeak,20,peak.csv,30\n");
        Write("peak.csv", "from,A,B,C\nA,,5,\nB,,,\nC,7,,\n");
        Write("curve.csv", "SOC,kW\n0.1,150\n0.8,60\n");

        Scenario s = Load("days=days.csv", "charging=null", "vehicles.car.charging_curve=curve.csv", "grid.tariff_per_kwh=0.7");

        Assert.Equal(new DayType("plain", 345), s.Days[0]);
        Assert.Equal(new WaitLimit(30), s.Days[1].Limits.Wait);
        Assert.Equal([new OdPair("A", "B", 5), new OdPair("C", "A", 7)], s.Days[1].Od.Where(pair => pair.Trips > 0));
        Assert.Equal([new ChargePoint(0.1, 150), new ChargePoint(0.8, 60)], s.Vehicles[0].ChargingCurve);
        Assert.Equal([0.7], s.Grid.TariffPerKwh);
        Assert.Null(s.Charging.Minutes);
    }

    [Fact]
    public void A_fault_in_a_days_own_table_names_its_file_and_line()
    {
        Write("peak.csv", "origin,destination,trips\nA,C,5\nC,A,-1\n");
        AssertOnly(Faults(Days, "days.peak.od=peak.csv"), "peak.csv:3", "trips is -1");
    }
}
