using Layby.Tests.Theory;
using static Layby.Tests.Paper;

namespace Layby.Tests.Equipment;

/// <summary>In <see cref="OneStop"/> each car charges from 10 % to 80 % of 60 kWh, which is 42 kWh.</summary>
[Trait("Tier", "Slow")]
public sealed class PowerTests
{
    public static TheoryData<Engine> Engines => [Engine.Fluid, Engine.Events];

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_charge_takes_its_energy_over_the_lesser_power_and_the_time_to_plug_in(Engine engine)
    {
        Scenario s = OneStop().ByPower(plugMin: 3);

        // The curve meets the charger's 160 kW at 40 %, and falls to 80 kW over the last 24 kWh.
        Scenario curved = s.Car(car => car with { ChargingCurve = [new(0.2, 200), new(0.8, 80)] });

        Near(3 + (60.0 * 42 / 160), s.On(engine, Plenty).StayMin(), 1e-4);
        Near(3 + (60.0 * 42 / 70), s.Car(car => car with { MaxKw = 70 }).On(engine, Plenty).StayMin(), 1e-4);
        Near(3 + (60 * ((18.0 / 160) + (24 * Math.Log(2) / 80))), curved.On(engine, Plenty).StayMin(), 1e-4);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Old_chargers_have_their_own_power_and_get_only_the_overflow(Engine engine)
    {
        Scenario s = OneStop(1, bays: 0).ByPower().EachSite(site => site with { Existing = 20, ExistingKw = 60 });

        engine.Near(42, s.On(engine, 20).StayMin());
        engine.Near(60.0 * 42 / 160, s.On(engine, 40).StayMin());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Speed_and_cold_raise_the_energy_of_a_charge(Engine engine)
    {
        // At 100 km/h the factor is 1.1, so the 12 kWh used on the way become 13.2, and on the cold day 15.84.
        Scenario s = OneStop().Car(car => car with { SpeedFactors = [new(80, 0.9), new(120, 1.3)] });
        s = s with { Days = [new("mild", 300), new("cold", 65) { ConsumptionScale = 1.2 }] };

        Result result = s.On(engine, Plenty);

        Near(43.2, result.DayTypes[0].Sites[0].EnergyKwh / result.DayTypes[0].Sessions);
        Near(45.84, result.DayTypes[1].Sites[0].EnergyKwh / result.DayTypes[1].Sessions);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Each_hour_queues_on_the_charges_of_its_own_cars(bool capped)
    {
        // Cars from X, 20 km short of the site, take 34 kWh in the first half of the day. Those from A take 42 in the second.
        // Either two chargers of 160 kW, or six on a connection that runs two, then serve as M/M/2 with ten places.
        Scenario s = Trip(150, 60).Gates(new("A", 0), new("X", 40), new("B", 150)).Bays(capped ? 4 : 8).ByPower().Cv(1)
            .Od([.. Enumerable.Range(0, 24).Select(hour => new OdPair(hour < 12 ? "X" : "A", "B", 5) { Hour = hour })]);

        SiteResult site = (capped ? s.Grid(320).Evaluate(6) : s.Evaluate(2)).Sites[0];

        foreach ((int hour, double kwh) in new[] { (11, 34.0), (23, 42.0) })
        {
            (double full, double wait) = Erlang.Finite(2, 8, 5 * kwh / 160);
            Near(5 * (1 - full) * kwh, site.HourlyGridKwh[hour], 0.02);
            if (!capped)
            {
                Near(wait * 60 * kwh / 160, site.HourlyWaitMin[hour], 0.03);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Plugs_that_share_a_connection_queue_like_the_chargers_that_it_can_run(Engine engine)
    {
        // Each car wants 126 kW. With exponential charges, six plugs on 252 kW hold cars as M/M/2 with ten places does.
        (double full, double wait) = Erlang.Finite(2, 8, 1.5);

        Result result = OneStop(1.5, bays: 4).Grid(252).On(engine, 6);

        engine.Near(20 * (1 + wait), result.StayMin(), 0.04);
        engine.Near(108 * (1 - full), result.Sessions);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_swamped_site_gives_what_its_connection_can_and_no_more(Engine engine)
    {
        SiteResult site = OneStop(8).Grid(300).On(engine, 6).Sites[0];

        engine.Near(300 * 24, site.EnergyKwh);
        Assert.InRange(site.PeakKw, 299, 300);
        Assert.All(site.HourlyGridKwh, kwh => Assert.InRange(kwh, 290, 300 + 1e-9));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_cap_that_just_fits_the_mean_car_slows_a_mix_of_hungry_and_frugal_ones(Engine engine)
    {
        // Cars want 126 or 63 kW. With k hungry ones on six plugs, charges stretch by 63 (k − 3) / 567 if k is over 3.
        Scenario s = OneStop(14).Grid(567) with
        {
            Vehicles = [Car with { Share = 0.5 }, Car with { Id = "small", Share = 0.5, BatteryKwh = 30, KwhPer100Km = 10 }],
        };
        double stretch = 1 + (63.0 / 567 * ((15 * 1) + (6 * 2) + (1 * 3)) / 64);

        Near(6 * 72 / stretch, s.On(engine, 6).Sessions, 0.01);
    }

    [Theory]
    [InlineData(Engine.Fluid, 4)]
    [InlineData(Engine.Fluid, 1)]
    [InlineData(Engine.Events, 4)]
    [InlineData(Engine.Events, 1)]
    public void Outages_give_a_binomial_mixture_of_Erlang_queues(Engine engine, int chargers)
    {
        Scenario s = OneStop(0.6 * chargers, bays: 2);
        s = s with { Fixed = s.Fixed with { Uptime = 0.8 } };
        double Mixed(Func<double, double, double> figure) => Enumerable.Range(1, chargers).Sum(working =>
        {
            (double full, double wait) = Erlang.Finite(working, 2, 0.6 * chargers);
            return MathNet.Numerics.Distributions.Binomial.PMF(0.8, chargers, working) * figure(full, wait);
        });
        double admitted = Mixed((full, _) => 1 - full);

        Result result = engine == Engine.Fluid ? s.Evaluate(chargers) : Simulation.Simulated.Replay(s, 3000, chargers);

        engine.Near(43.2 * chargers * admitted, result.Sessions, 0.03);
        engine.Near(20 * Mixed((full, wait) => (1 - full) * wait) / admitted, result.MeanWaitMin, 0.05);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Energy_is_paid_at_the_hours_tariff_and_the_peak_by_the_month(Engine engine)
    {
        // Cars set out from 06:00 to 09:00, so all charge before noon. Steady traffic draws 10 × 42 kW.
        Scenario morning = OneStop().Cv(0).Profile(0, 0, 1, 0, 0, 0, 0, 0) with { Grid = new() { TariffPerKwh = [0.5, 2] } };
        Scenario steady = OneStop() with { Grid = new() { DemandChargePerKwMonth = 36.5 } };

        engine.Near(240 * 42 * 0.5, morning.On(engine, 60).CostPerDay.Operation - (60 * 40));
        engine.Near(420 * 1.2, steady.On(engine, Plenty).CostPerDay.Operation - (Plenty * 40), 0.12);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_price_sways_choice_but_is_no_cost(Engine engine)
    {
        // At twin sites 0.1 more for each of 42 kWh is 8.4 minutes.
        Scenario free = Trip(150, 60, 60), priced = free with { Prices = [new(1), new(1.1) { Site = "s2" }] };
        double dearShare = 1 / (1 + Math.Exp(0.84));

        Result result = priced.On(engine, Plenty);

        engine.Near(240 * dearShare, result.Sites[1].Sessions);
        engine.Near(240 * dearShare * 42 * 1.1, result.Sites[1].Revenue.Value);
        engine.Near(free.Evaluate(Plenty).CostPerDay.Total, result.CostPerDay.Total);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Trips_with_an_hour_start_in_it(Engine engine)
    {
        Scenario s = Trip(120, 50, 70).Od(new("A", "B", 60) { Hour = 6 }, new("B", "A", 40) { Hour = 17 })
            .EachSite(site => site with { Direction = site.Id == "s1" ? Direction.Increasing : Direction.Decreasing });

        Result result = s.On(engine, Plenty);

        engine.Near(60, result.Sites[0].HourlyArrivals.Skip(6).Take(2).Sum());
        engine.Near(40, result.Sites[1].HourlyArrivals.Skip(17).Take(2).Sum());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Stating_every_default_changes_nothing(Engine engine)
    {
        Scenario plain = RandomScenario.Corridor(2) with { Mobile = Van };
        Scenario stated = plain.EachSite(site => site with { OpeningCost = 0, ExistingKw = 160, Existing = 0 }) with
        {
            Charging = plain.Charging with { PlugMin = 0 },
            Fixed = plain.Fixed with { Uptime = 1 },
            Mobile = Van with { CallOutMin = 0, RechargeKw = Van.Kw },
            Grid = new() { TariffPerKwh = [0], DemandChargePerKwMonth = 0 },
            Days = [new("all", 365) { Scale = 1, ConsumptionScale = 1, Spells = 365 }],
            Limits = new() { Spacing = new() },
        };
        SitePlan[] plan = [.. plain.Sites.Select(site => new SitePlan(site.Id, 4, 1))];

        (Result before, Result after) = (plain.On(engine, plan), stated.On(engine, plan));

        Assert.Equal(before.CostPerDay, after.CostPerDay);
        Assert.Equal(before.Trips, after.Trips);
        Assert.Equal(before.Sites.Select(s => (s.MeanWaitMin, s.PeakKw)), after.Sites.Select(s => (s.MeanWaitMin, s.PeakKw)));
    }
}
