using System.Text.Json.Nodes;
using Layby.Tests;

namespace Layby.Cli.Tests;

[Trait("Tier", "Slow")]
public sealed class ImportVehiclesTests() : Importing("vehicles")
{
    private const string Catalogue = """
        {"meta": {"count": 4}, "data": [
          {"brand": "Acme", "model": "Hare", "variant": "40", "type": "bev", "usable_battery_size": 40,
           "energy_consumption": {"average_consumption": 15},
           "dc_charger": {"max_power": 50, "charging_curve": [{"percentage": 0, "power": 50}, {"percentage": 100, "power": 0}]}},
          {"brand": "Acme", "model": "Hare", "variant": "80", "type": "bev", "usable_battery_size": 80,
           "energy_consumption": {"average_consumption": 190}, "dc_charger": {"max_power": 200}},
          {"brand": "Acme", "model": "Snail", "type": "bev", "usable_battery_size": 20,
           "energy_consumption": {"average_consumption": 12}, "dc_charger": null},
          {"brand": "Acme", "model": "Mule", "type": "phev", "usable_battery_size": 12,
           "energy_consumption": {"average_consumption": 25}, "dc_charger": {"max_power": 22}}
        ]}
        """;

    [Fact]
    public void A_named_model_keeps_its_curve_and_several_keep_their_mean_time()
    {
        Scenario scenario = Pasted(Write("ev.json", Catalogue), "--model", "hare 40", "--model", "Hare");

        (VehicleClass one, VehicleClass both) = (scenario.Vehicles[0], scenario.Vehicles[1]);
        Assert.Equal([new ChargePoint(0, 50), new ChargePoint(1, 1)], one.ChargingCurve);
        Assert.Equal((0.5, 60, 17), (both.Share, both.BatteryKwh, both.KwhPer100Km));

        // At their first powers they would fill in 0.8 and 0.4 hours, and 60 kWh in 0.6 hours is 100 kW.
        Assert.Equal(new ChargePoint(0, 100), both.ChargingCurve[0]);
    }

    [Fact]
    public void Hybrids_and_cars_without_DC_cannot_be_chosen()
    {
        string file = Write("ev.json", Catalogue);

        Assert.Equal([("small", 40), ("large", 80.0)], Pasted(file).Vehicles.Select(v => (v.Id, v.BatteryKwh)));
        Import(file, "--model", "Mule").IsRefused("'Mule'", "Acme Hare 40");
        Import(file, "--where", "model=Snail").IsRefused("None of these vehicles");
    }

    [Theory]
    [InlineData("a\": b # c\\")]
    [InlineData("null")]
    [InlineData("*x &y {z} 比亚迪")]
    public void A_name_stays_text(string name)
    {
        string file =
            Write("ev.csv", $"Model,Battery (kWh),Consumption,DC power\n\"{name.Replace("\"", "\"\"")}\nsites: 5\",60,18,120\n");

        Assert.Equal(name, Assert.Single(Pasted(file, "--model", name).Vehicles).Id);
    }

    [Fact]
    public void Mangled_catalogues_never_crash() => AssertSurvivesMangling("ev.json", Catalogue);

    [Fact]
    public void Open_EV_Data_gives_classes_that_load()
    {
        string file = Repository.Shared("data/open-ev-data/ev-data.json");

        JsonNode figures = Figures(file);
        Scenario scenario = Pasted(file);

        Assert.Equal((293, 168, 61), ((int)figures["rows"], (int)figures["models"], (int)figures["hybrids"]));
        Assert.Equal(["small", "medium", "large"], scenario.Vehicles.Select(vehicle => vehicle.Id));
        Assert.All(scenario.Vehicles, vehicle => Assert.InRange(vehicle.KwhPer100Km, 14, 24));
    }
}
