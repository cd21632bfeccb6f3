using Layby.Validation;

namespace Layby.Files.Tests;

public sealed class CheckTests : Folder
{
    [Theory]
    [InlineData("road.interchanges[1].id=A", "road.interchanges[1].id")]
    [InlineData("road.interchanges.B.km=0", "road.interchanges[1].km")]
    [InlineData("road.interchanges=[{id: A, km: 0}]", "road.interchanges")]
    [InlineData("road.interchanges.B.speed_kmh=10", "road.jam_per_lane_km")]
    [InlineData("road.jam_per_lane_km=21", "road.jam_per_lane_km")]
    [InlineData("road.lanes=0", "road.lanes")]
    [InlineData("road.speed_kmh=0", "road.speed_kmh")]
    [InlineData("sites=[]", "sites")]
    [InlineData("sites.s2.id=s1", "sites[1].id")]
    [InlineData("sites.s2.max_fixed=1", "sites[1].existing")]
    [InlineData("sites.s1.waiting_bays=1001", "sites[0].waiting_bays")]
    [InlineData("sites.s1.lat=129", "sites[0].lat")]
    [InlineData("demand.od[0].trips=0", "demand.od")]
    [InlineData("demand.od[0].destination=A", "demand.od")]
    [InlineData("demand.od[0].origin=Z", "demand.od[0].origin")]
    [InlineData("demand.scale=0", "demand.scale")]
    [InlineData("demand.profile=[]", "demand.profile")]
    [InlineData("demand.profile=[0, 0]", "demand.profile")]
    [InlineData("demand.profile=[1, -1]", "demand.profile[1]")]
    [InlineData("vehicles.car.share=0.9", "vehicles[0].share")]
    [InlineData("vehicles.car.share=100", "vehicles[0].share")]
    [InlineData("vehicles.car.exit_soc=0.8", "vehicles[0].exit_soc")]
    [InlineData("vehicles.car.target_soc=80", "vehicles[0].target_soc")]
    [InlineData("vehicles.car.soc={mean: 0.5, sd: 0.1, min: 0.6, max: 0.4}", "vehicles[0].soc.min")]
    [InlineData("vehicles.car.soc={mean: 0.5, sd: 0, max: 0.4}", "vehicles[0].soc.mean")]
    [InlineData("drivers.sensitivity_per_min=0", "drivers.sensitivity_per_min")]
    [InlineData("drivers.give_up_min=721", "drivers.give_up_min")]
    [InlineData("charging.minutes=0", "charging.minutes")]
    [InlineData("fixed.life_years=0", "fixed.life_years")]
    [InlineData("mobile.trigger=-1", "mobile.trigger")]
    [InlineData("costs.time_per_hour=0", "costs.time_per_hour")]
    [InlineData("costs.discount_rate=8", "costs.discount_rate")]
    [InlineData("method.step_min=7", "method.step_min")]
    [InlineData("method.step_min=0.25", "method.step_min")]
    [InlineData("method.baseline_utilisation=0", "method.baseline_utilisation")]
    public void A_bad_value_is_one_fault_under_its_key(string setting, string key) =>
        Assert.Equal(key, Assert.Single(Faults(setting)).Key);

    [Fact]
    public void Zero_is_valid_where_it_means_something() => Assert.Empty(Warnings(
        "demand.ev_share=0", "sites.s1.max_fixed=0", "sites.s1.waiting_bays=0", "sites.s1.km=0", "limits.budget=0",
        "limits.turned_away=0", "costs.discount_rate=0", "costs.failure=0", "fixed.price=0", "mobile.price=0", "charging.cv=0",
        "drivers.comfort_soc=0", "vehicles.car.soc.sd=0", "vehicles.car.exit_soc=0", "mobile.max_ratio=0",
        "costs.anxiety_per_hour=0"));

    [Theory]
    [InlineData("demand.od=[[origin, destination, trips], [A, C, 1], [A, C, 2]]", "demand.od[1]")]
    [InlineData("demand.od=[[origin, destination, trips], [A, C, 1], [B, B, 2]]", "demand.od[1]")]
    [InlineData("sites.s2.direction=decreasing", "sites[1]")]
    [InlineData("demand.profile=[1, 1, 1, 1, 1]", "demand.profile")]
    [InlineData("vehicles.car.kwh_per_100km=0.2", "vehicles[0].kwh_per_100km")]
    [InlineData("vehicles.car.kwh_per_100km=200", "vehicles[0].kwh_per_100km")]
    [InlineData("limits.budget=10", "limits.budget")]
    [InlineData("mobile.trigger=11", "mobile.trigger")]
    public void What_is_probably_not_meant_is_a_warning(string setting, string key) =>
        Assert.Equal(key, Assert.Single(Warnings(setting)).Key);

    [Fact]
    public void A_warning_about_a_table_hides_none_about_another_key()
    {
        Write("sites.csv", "id,km,existing,notes\ns1,30,2,x\ns2,6");
        string[] keys = [.. Warnings("sites=sites.csv", "vehicles.car.kwh_per_100km=200").Select(warning => warning.Key)];
        Assert.Contains("", keys);
        Assert.Contains("vehicles[0].kwh_per_100km", keys);
    }

    [Fact]
    public void A_scenario_built_in_code_is_checked_too()
    {
        Scenario s = Load();
        s = s with
        {
            Sites = [new Site("x") { Direction = (Direction)9 }],
            Charging = new Charging { Cv = double.NaN },
            Limits = new Limits { Budget = double.PositiveInfinity },
        };
        Assert.Equal(
            ["sites[0].km", "sites[0].direction", "charging.cv", "limits.budget"],
            ScenarioCheck.Faults(s).Select(fault => fault.Key));
    }
}
