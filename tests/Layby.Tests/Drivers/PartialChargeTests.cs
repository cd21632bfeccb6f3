using Layby.Tests.Equipment;
using static Layby.Tests.Paper;

namespace Layby.Tests.Drivers;

public sealed class PartialChargeTests
{
    [Theory]
    [InlineData(Engine.Fluid)]
    [InlineData(Engine.Events)]
    public void A_partial_charge_covers_the_rest_of_the_trip_and_the_reserve(Engine engine)
    {
        // They arrive with 10 %. The last 90 km use 30 %, and the reserve is 30 %: 30 kWh, against 42 for a charge to 80 %.
        Result result = (OneStop().ByPower() with { Drivers = new() { PartialChargeShare = 0.25 } }).On(engine, Plenty);

        engine.Near((0.25 * 30) + (0.75 * 42), result.Sites[0].EnergyKwh / result.Sessions);
        engine.Near(60 * 39.0 / 160, result.StayMin());
    }

    [Theory]
    [InlineData(Engine.Fluid)]
    [InlineData(Engine.Events)]
    public void It_never_goes_past_the_target(Engine engine)
    {
        Result result = (Trip(250, 60) with { Drivers = new() { PartialChargeShare = 1 } }).On(engine, Plenty);

        engine.Near(42, result.Sites[0].EnergyKwh / result.Sessions);
    }
}
