using Layby.Files.Tables.Columns;

namespace Layby.Files.Tests;

public sealed class OtherUnitTests : Folder
{
    [Theory]
    [InlineData("kwh_per_100km", "kWh/100mi", 32, 19.884)]
    [InlineData("kwh_per_100km", "Use (kWh per 100 miles)", 32, 19.884)]
    [InlineData("kwh_per_100km", "kwh_100mi", 32, 19.884)]
    [InlineData("kwh_per_100km", "Efficiency (mi/kWh)", 4, 15.534)]
    [InlineData("kwh_per_100km", "km/kWh", 5, 20)]
    [InlineData("kwh_per_100km", "WhPerKm", 180, 18)]
    [InlineData("kwh_per_100km", "Wh/mile", 300, 18.641)]
    [InlineData("kwh_per_100km", "MPGe", 100, 20.943)]
    [InlineData("kwh_per_100km", "kWh/100 km", 18, 18)]
    [InlineData("battery_kwh", "Battery (watt-hours)", 60000, 60)]
    [InlineData("battery_kwh", "BatterykWh", 60, 60)]
    [InlineData("grid_kw", "Connection [MW]", 1.5, 1500)]
    [InlineData("grid_kw", "GRID WEST", 500, 500)]
    [InlineData("detour_min", "Detour (s)", 90, 1.5)]
    [InlineData("detour_min", "Driver's detour", 4, 4)]
    [InlineData("speed_kmh", "Speed (m/s)", 30, 108)]
    [InlineData("per_kwh", "EUR/MWh", 450, 0.45)]
    [InlineData("per_year", "Days", 20, 20)]
    [InlineData("per_year", "Days per week", 7, 365)]
    [InlineData("from_hour", "Time of day", 7, 7)]
    [InlineData("trips", "Trips per hour", 7, 7)]
    [InlineData("count", "Annual average daily traffic, year 2019", 7, 7)]
    [InlineData("count", "Kfz/24h", 7, 7)]
    public void A_heading_gives_its_columns_unit(string key, string heading, double written, double read)
    {
        HeadingUnit unit = new(heading, key);
        Assert.Equal(read, unit.Conversion?.Apply(written) ?? written, 3);
        Assert.Empty(unit.Warnings(default));
    }

    [Theory]
    [InlineData("trips", "Trips per year", "divide by 365")]
    [InlineData("trips", "Trips (000s)", "thousand")]
    [InlineData("count", "veh/h", "per h")]
    [InlineData("per_kwh", "ct/kWh", "ct")]
    [InlineData("opening_cost", "Cost (k€)", "thousand")]
    [InlineData("detour_min", "Detour (km)", "'km'")]
    [InlineData("grid_kw", "Transformer (MVA)", "mva")]
    [InlineData("kwh_per_100km", "Range (km)", "'km'")]
    public void A_unit_that_is_not_converted_brings_a_warning(string key, string heading, string words) =>
        Assert.Contains(words, Assert.Single(new HeadingUnit(heading, key).Warnings(default)).ToString());

    [Theory]
    [InlineData("vehicles.car.mi_per_kwh=4", "'kwh_per_100km'", "write 15.53")]
    [InlineData("vehicles.car.wh_per_km=180", "'kwh_per_100km'", "write 18.")]
    [InlineData("vehicles.car.battery_wh=60000", "'battery_kwh'", "write 60.")]
    [InlineData("vehicles.car.target_soc_pct=80", "'target_soc'", "write 0.8")]
    [InlineData("road.speed_mph=70", "'speed_kmh'", "write 112.7")]
    [InlineData("road.jam_per_lane_mile=200", "'jam_per_lane_km'", "write 124.3")]
    [InlineData("sites.s1.miles=10", "'km'", "write 16.09")]
    [InlineData("sites.s1.grid_mw=2", "'grid_kw'", "write 2000")]
    [InlineData("sites.s1.detour_km=2", "'detour_min'", "not in the unit 'km'")]
    [InlineData("charging.hours=0.5", "'minutes'", "write 30")]
    [InlineData("fixed.upkeep_per_year=3650", "'upkeep_per_day'", "write 10.")]
    [InlineData("fixed.life_months=96", "'life_years'", "write 8.")]
    [InlineData("fixed.price_per_kw=900", "'price'", "not in the unit 'per kw'")]
    [InlineData("grid.tariff_per_mwh=[90, 120]", "'tariff_per_kwh'", "divide by 1000")]
    [InlineData("grid.demand_charge_per_kw_year=120", "'demand_charge_per_kw_month'", "write 10.")]
    [InlineData("demand.od[0].trips_per_year=365", "'trips'", "write 1.")]
    [InlineData("limits.budget_million=8", "'budget'", "not in the unit 'million'")]
    [InlineData("fixed.kw=0.35 MW", "a number alone", "write 350")]
    [InlineData("sites={file: s.csv, columns: {grid_mw: Power}}", "'grid_kw'", "multiply by 1000")]
    [InlineData("sites={file: s.csv, speed_unit: mps}", "kmh, mph", "Convert")]
    public void Advice_says_how_to_convert(string setting, string key, string conversion)
    {
        string remedy = Assert.Single(Faults(setting)).Remedy;
        Assert.Contains(key, remedy);
        Assert.Contains(conversion, remedy);
    }

    [Fact]
    public void A_slip_in_spelling_needs_no_conversion() =>
        Assert.Equal("Did you mean 'battery_kwh'?", Assert.Single(Faults("vehicles.car.batery_kwh=60")).Remedy);

    [Fact]
    public void A_required_column_is_found_by_its_unit_and_per_cent_is_converted()
    {
        Write("cars.csv", "id,Share (%),battery_kwh,kWh/100mi,soc.mean,soc.sd\na,99,60,32,0.5,0.1\nb,1,60,32,0.5,0.1\n");
        Assert.Equal(
            [(0.99, 19.88), (0.01, 19.88)],
            Load("vehicles=cars.csv").Vehicles.Select(v => (v.Share, Math.Round(v.KwhPer100Km, 2))));
    }

    [Fact]
    public void Shares_from_0_to_1_under_per_cent_are_kept()
    {
        Write("cars.csv", "id,Share (%),battery_kwh,kwh_per_100km,soc.mean,soc.sd\na,0.6,60,20,0.5,0.1\nb,0.4,60,20,0.5,0.1\n");
        AssertOnly(Warnings("vehicles=cars.csv"), "cars.csv:1", "0.6 is read as 60 %");
    }

    [Fact]
    public void Following_the_advice_on_an_optional_column_converts_it()
    {
        Write("sites.csv", "id,km,grid_mw\ns1,30,0.5\n");
        string remedy = Assert.Single(Warnings("sites=sites.csv")).Remedy;

        Assert.DoesNotContain("rename", remedy);
        Assert.Equal(500, Load($"sites={remedy[remedy.IndexOf('{')..(remedy.LastIndexOf('}') + 1)]}").Sites[0].GridKw);
    }
}
