using System.Text.Json;
using Layby.Domain.Scenarios;
using static Layby.Tests.Paper;

namespace Layby.Tests.Equilibrium;

public sealed class TrafficGroupTests
{
    private static readonly VehicleClass Van = Car with { Id = "van", BatteryKwh = 90, KwhPer100Km = 30, Soc = new(0.4, 0.05) };

    [Theory]
    [InlineData(Engine.Fluid, 1e-6)]
    [InlineData(Engine.Events, 0.03)]
    public void Two_groups_with_the_same_trips_are_one_group_with_two_classes(Engine engine, double tolerance)
    {
        Scenario cars = Trip(200, 50, 70).Profile(1, 3, 4, 2) with { Charging = new() { Cv = 0.5 } };
        VehicleClass[] both = [Car with { Share = 0.75 }, Van with { Share = 0.25 }];
        Scenario mixed = cars.Trips(480).EvShare(2.0 / 3) with { Vehicles = both };
        Scenario groups = cars with { OtherGroups = [new TrafficGroup("vans", cars.EvShare(1.0 / 3).Demand, [Van])] };

        (Result expected, Result actual) = (Evaluated(mixed, engine), Evaluated(groups, engine));

        Near(320, actual.Trips.Ev);
        Near(expected.CostPerDay.Total, actual.CostPerDay.Total, tolerance);
        Near(expected.Sites[1].EnergyKwh, actual.Sites[1].EnergyKwh, tolerance);
    }

    [Theory]
    [InlineData(Engine.Fluid, 1e-6)]
    [InlineData(Engine.Events, 0.03)]
    public void Each_group_has_its_own_trips_hours_and_vehicles_on_every_day_type(Engine engine, double tolerance)
    {
        Scenario cars = Trip(150, 60, 90) with { Days = [new("usual", 182.5), new("busy", 182.5) { Scale = 2 }] };
        cars = cars.EachSite(site => site with { Direction = site.Km < 75 ? Direction.Increasing : Direction.Decreasing });
        Demand back = cars.Od(new OdPair("B", "A", 100)).Profile(0, 1).Demand;

        TrafficGroup vans = new("vans", back, [Van with { Soc = new(0.3, 0) }]);
        Result result = Evaluated(cars with { OtherGroups = [vans] }, engine, Plenty);

        // Each drives 60 km to its site, arrives with 10 %, and charges to 80 %.
        Near(1.5 * 240 * 0.7 * 60, result.Sites[0].EnergyKwh, tolerance);
        Near(1.5 * 100 * 0.7 * 90, result.Sites[1].EnergyKwh, tolerance);
        Near(0, result.Sites[1].HourlyArrivals[6]);
    }

    [Fact]
    public void Groups_survive_the_json_in_which_a_study_sends_a_scenario()
    {
        Scenario s = OneStop() with { OtherGroups = [new TrafficGroup("vans", OneStop().Demand, [Van])] };

        Near(480, JsonSerializer.Deserialize<Scenario>(JsonSerializer.Serialize(s)).Evaluate(Plenty).Trips.Ev);
    }

    private static Result Evaluated(Scenario s, Engine engine, int chargers = 4) => new Planner(s).Evaluate(
        s.Plan(chargers),
        new() { Engine = engine, Days = engine == Engine.Events ? 200 : null },
        TestContext.Current.CancellationToken);
}
