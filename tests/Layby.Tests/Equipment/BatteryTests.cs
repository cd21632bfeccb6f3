using Layby.Domain.Plans;
using Layby.Fluid.Dispatch;
using Layby.Fluid.Queues;
using Layby.Numerics;
using Layby.Simulation.Sites;
using Layby.Simulation.Statistics;
using Layby.Tests.Theory;
using static Layby.Tests.Paper;

namespace Layby.Tests.Equipment;

public sealed class BatteryTests
{
    private static readonly MobileUnit Unit = Van with { BatteryKwh = 100, RechargeKw = 30, MaxRatio = 2 };

    public static TheoryData<Engine> Engines => [Engine.Fluid, Engine.Events];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [InlineData(Engine.Fluid, null)]
    [InlineData(Engine.Fluid, 400.0)]
    [InlineData(Engine.Events, null)]
    [InlineData(Engine.Events, 400.0)]
    public void Cars_receive_what_the_grid_gives(Engine engine, double? gridKw)
    {
        Scenario s =
            OneStop(2).Cv(0.5).Profile(1, 2, 6, 3).EachSite(site => site with { GridKw = gridKw }) with { Mobile = Unit };

        Result result = s.On(engine, new SitePlan("s1", 3, 2));

        SiteResult site = result.Sites[0];
        Assert.InRange(site.MobileKwh, 100, 2 * 30 * 24);
        Near(site.EnergyKwh, site.HourlyGridKwh.Sum(), 3e-3);
        engine.Near(42 * result.Sessions, site.EnergyKwh);
        engine.Near(site.MobileHours, site.HourlyMobileWorking.Sum());
        Assert.InRange(site.PeakKw, site.HourlyGridKwh.Max() * 0.99, gridKw ?? 480);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_unit_in_constant_demand_alternates_between_charging_and_recharging(Engine engine)
    {
        // Each 42 kWh takes 20 minutes to give and 84 to get back.
        SiteResult site = (OneStop(6) with { Mobile = Unit }).On(engine, new SitePlan("s1", 1, 1)).Sites[0];

        Near(42 * 1440 / 104.0, site.MobileKwh, 0.02);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_unit_too_small_for_any_car_only_lends_its_bay(Engine engine)
    {
        Result result = (OneStop(1.5, bays: 2) with { Mobile = Unit with { BatteryKwh = 30 } })
            .On(engine, new SitePlan("s1", 2, 1));

        Assert.Equal(0, result.Sites[0].MobileKwh);
        engine.Near(20 * Erlang.Finite(2, 3, 1.5).Wait, result.MeanWaitMin, 0.06);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_unit_gives_nothing_where_the_grid_has_nothing_to_spare(Engine engine)
    {
        SiteResult site = (OneStop(8).Grid(100) with { Mobile = Unit }).On(engine, new SitePlan("s1", 2, 1)).Sites[0];

        Assert.InRange(site.MobileKwh, 0, 1);
    }

    [Fact]
    public void A_called_unit_comes_late_and_works_only_if_a_car_still_waits()
    {
        Yard yard = new(OneStop() with { Mobile = Van with { CallOutMin = 8 } }, chargers: 1, mobile: 1);

        // The second car waits the 8 minutes. The fourth gets the charger before the unit comes.
        List<DepartingCar> left = yard.Run([(0, 20, 42), (1, 20, 42), (100, 20, 42), (115, 20, 42)]);

        Assert.Equal([new(0, 20, 0, true), new(1, 29, 8, true), new(2, 120, 0, true), new(3, 140, 5, true)], left);
        Assert.Equal(1, yard.Log.Counts.CallOuts);
    }

    [Fact]
    public void A_flat_unit_takes_a_waiting_car_once_it_holds_enough()
    {
        Yard yard = new(OneStop() with { Mobile = Unit }, chargers: 0, mobile: 1);

        // After the first car it holds 30 kWh, and needs an hour to reach 60. The third car could never be served.
        List<DepartingCar> left = yard.Run([(0, 20, 70), (1, 20, 60), (2, 20, 101)]);

        Assert.Equal([new(0, 20, 0, true), new(1, 100, 79, true)], left);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void At_no_instant_is_the_grid_overdrawn_or_a_battery_below_empty(int seed)
    {
        Random random = new(seed);
        double gridKw = random.Next(50, 500), minute = 0;
        MobileUnit unit = Unit with
        {
            Trigger = random.Next(3),
            CallOutMin = 5 * random.Next(2),
            RechargeKw = random.Next(20, 200),
        };
        Yard yard = new(OneStop().Grid(gridKw) with { Mobile = unit }, random.Next(1, 5), mobile: 3);
        (double, double, double)[] cars =
            [
                .. Enumerable.Range(0, 500)
                    .Select(_ => (minute += random.Next(30), (double)random.Next(5, 40), (double)random.Next(10, 120))),
            ];

        yard.Run(cars, () =>
        {
            Assert.InRange(yard.Site.DrawKw, 0, gridKw + 1e-9);
            Assert.All(yard.Vans, van => Assert.InRange(van.StockKwh, -1e-5, 100 + 1e-5));
        });

        // The units start and end full, so the meter must match what cars received.
        Assert.True(yard.Log.Counts.MobileKwh > 0);
        Near(yard.Log.Counts.EnergyKwh, yard.Log.Profile.DrawKw(0).Average() * 24);
    }

    /// <summary>One site with scripted cars, whose mean charge is 20 minutes on any unit.</summary>
    private sealed class Yard : IRoadside
    {
        public Yard(Scenario s, int chargers, int mobile)
        {
            SitePower power = SitePower.Of(s.Sites[0], SiteDesign.Empty);
            SiteEquipment site = new(chargers, mobile, 10, 20, 0) { Supply = new() { Power = power } };
            Site = new PowerLimitedSite(s, site, Log, this);
            Vans =
            [
                .. Enumerable.Range(0, mobile)
                    .Select(_ => new SimulatedUnit(UnitSchedule.AtHome(0).Stays, s.Mobile.BatteryKwh ?? double.PositiveInfinity)),
            ];
            Array.ForEach(Vans, Site.Expect);
            Site.NewDay(0, counted: true, new RandomStream(1, 0, 0));
        }

        public SiteLog Log { get; } = new(null);

        public PowerLimitedSite Site { get; }

        public SimulatedUnit[] Vans { get; }

        public double MeanChargeMin(int car, double kw) => 20;

        public void Send(SimulatedUnit van) => Assert.Fail("No unit here has anywhere to go.");

        public List<DepartingCar> Run((double Minute, double ChargeMin, double Kwh)[] cars, Action check = null)
        {
            List<DepartingCar> left = [];
            for (int car = 0; car < cars.Length || double.IsFinite(Site.NextMin); check?.Invoke())
            {
                if (car < cars.Length && cars[car].Minute < Site.NextMin)
                {
                    Site.Arrive(new SiteVisit(car, Counted: true, cars[car].Minute, cars[car].ChargeMin, cars[car++].Kwh));
                }
                else if (Site.Step() is { Car: >= 0 } departing)
                {
                    left.Add(departing);
                }
            }

            return left;
        }
    }
}
