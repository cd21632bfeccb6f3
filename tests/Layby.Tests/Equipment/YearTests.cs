using Layby.Tests.Simulation;
using Layby.Tests.Theory;
using static Layby.Tests.Paper;

namespace Layby.Tests.Equipment;

/// <summary>A charger's capital is 50 a day, and a mobile unit's 400.</summary>
public sealed class YearTests
{
    private static readonly DayType[] Year = [new("ordinary", 292), new("holiday", 73) { Scale = 2, Spells = 5 }];

    public static TheoryData<Engine> Engines => [Engine.Fluid, Engine.Events];

    [Fact]
    public void Opening_a_site_and_raising_its_connection_are_investments()
    {
        Scenario s = Trip(150, 30, 60, 70).EachSite(site => site with
        {
            OpeningCost = 292_000,
            Existing = site.Id == "s1" ? 1 : 0,
            GridKw = 100,
            MaxGridKw = 250,
        });
        s = s with { Grid = new() { PricePerKw = 730, LifeYears = 20 } };

        Result result = s.Evaluate(new SitePlan("s1", 2), new SitePlan("s2", 2) { ExtraGridKw = 200 });

        Near((3 * 146_000) + 292_000 + (200 * 730), result.Investment);
        Near((3 * 50) + 100 + 20, result.CostPerDay.Capital);
        Violation broken = Assert.Single(result.Violations);
        Assert.Equal(("max_grid_kw", "s2", 300), (broken.Limit, broken.Site, broken.Value));
        Assert.InRange(result.Sites[1].PeakKw, 101, 300);
    }

    [Theory]
    [InlineData(300, 0, 0, (0.8 * 300) + (0.2 * 900))]
    [InlineData(1000, 1, 400, 0.2 * 2000)]
    [InlineData(2500, 3, 1200, 0)]
    public void A_unit_is_bought_if_it_is_needed_often_enough(double rent, int owned, double capital, double rentPerDay)
    {
        Scenario s = OneStop(1) with { Days = Year, Mobile = Van with { RentPerDay = rent } };

        Result result = s.Evaluate(Fleet("s1", Plenty, ordinary: 1, holiday: 3));

        Assert.Equal((owned, 3 - owned), (result.Fleet.Owned, result.Fleet.Rented));
        Near((Plenty * 50) + capital, result.CostPerDay.Capital);
        Near((Plenty * 40) + rentPerDay, result.CostPerDay.Operation);
    }

    [Fact]
    public void One_fleet_drives_to_its_holiday_posts_and_back_for_each_spell()
    {
        // Two units drive 30 km each way, five times a year, at 3 a km.
        Scenario s = Trip(150, 30, 60).Gates(new("A", 0), new("x", 30), new("y", 60), new("B", 150));
        s = s with { Days = Year, Mobile = Van };

        Result result = s.Evaluate(Fleet("s1", Plenty, ordinary: 2, holiday: 0), Fleet("s2", Plenty, ordinary: 0, holiday: 2));

        Assert.Equal(2, result.Fleet.Owned);
        Near((2 * Plenty * 40) + (2 * 60 * 5 * 3 / 365.0), result.CostPerDay.Operation);
        Assert.Equal(
            [(1, "ordinary", "s1"), (2, "ordinary", "s1"), (1, "holiday", "s2"), (2, "holiday", "s2")],
            result.Fleet.Postings.Select(post => (post.Unit, post.DayType, post.Site)));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_unit_follows_the_tide_across_the_road(Engine engine)
    {
        // The sites are 5 km past an interchange on their own sides, and so 10 km apart either way.
        Scenario s = Trip(120, 60, 60).Gates(new("A", 0), new("x", 55), new("y", 65), new("B", 120))
            .Od([.. Enumerable.Range(7, 4).SelectMany(h =>
                new OdPair[] { new("A", "B", 6) { Hour = h }, new("B", "A", 6) { Hour = h + 9 } })])
            .EachSite(site =>
                site with { Cluster = "pair", Direction = site.Id == "s1" ? Direction.Increasing : Direction.Decreasing });
        s = s with { Mobile = Van with { UpkeepPerDay = 0, CallOutKm = 0 } };

        Result result = s.On(engine, new SitePlan("s1", 2, 1), new SitePlan("s2", 2));

        Posting away = Assert.Single(result.Fleet.Postings, post => post.Site == "s2");
        Assert.InRange(away.FromHour, 12, 17.2);
        Assert.True(away.ToHour is >= 21 or <= 8);
        Near((4 * 40) + (20 * 3), result.CostPerDay.Operation);
        Assert.Equal(0, result.Sites[1].HourlyMobileWorking[9]);
        Assert.Equal(0, result.Sites[0].HourlyMobileWorking[19], 0.01);
        Near(result.Sites[0].MobileHours, away.WorkedHours, 0.15);
        Near(result.Sites[0].MeanWaitMin, result.Sites[1].MeanWaitMin, 0.25);
    }

    [Fact]
    public void The_year_weighs_counts_by_days_and_waits_by_drivers()
    {
        (double Full, double Wait) quiet = Erlang.Finite(4, 10, 1.5), busy = Erlang.Finite(4, 10, 3);
        (double few, double many) = (0.8 * 108 * (1 - quiet.Full), 0.2 * 216 * (1 - busy.Full));
        double waitMin = 20 * ((few * quiet.Wait) + (many * busy.Wait)) / (few + many);
        Scenario s = OneStop(1.5) with { Days = Year };

        (Result fluid, Result events) = (s.Evaluate(4), s.Replay(640, 4));

        Near(few + many, fluid.Sessions, 1e-4);
        Near(waitMin, fluid.MeanWaitMin, 1e-3);
        Near(fluid.DayTypes.Sum(day => day.CostPerYear), fluid.CostPerYear);
        Assert.Equal(1280, events.Days);
        Simulated.Holds(waitMin, events.Intervals["mean_wait_min"]);
        Simulated.Holds(waitMin, events.Sites[0].Intervals["mean_wait_min"]);
        Simulated.Holds(fluid.CostPerDay.Total, events.Intervals["cost_per_day.total"]);
        Near(fluid.P95WaitMin, events.P95WaitMin, 0.1);
    }

    [Fact]
    public void Like_day_types_are_simulated_apart_and_narrow_the_interval()
    {
        Result result = (OneStop() with { Days = [new("a", 100), new("b", 100)] }).Replay(64, 4);
        static double Width(Result of) => of.Intervals["cost_per_day.time"].High - of.Intervals["cost_per_day.time"].Low;

        Assert.NotEqual(result.DayTypes[0].MeanWaitMin, result.DayTypes[1].MeanWaitMin);
        Near(double.Hypot(Width(result.DayTypes[0]), Width(result.DayTypes[1])) / 2, Width(result));
        Near(result.CostPerDay.Time, result.Intervals["cost_per_day.time"].Low + (Width(result) / 2));
    }

    [Fact]
    public void A_disagreement_names_its_day_type()
    {
        Scenario s = Trip(150, 30, 31).Knowing(Information.Live);
        s = s with { Days = [new("quiet", 300) { Scale = 0.02 }, new("busy", 65)] };

        Verification check = new Planner(s)
            .Verify(s.Evaluate(2), Simulated.For(200), TestContext.Current.CancellationToken).Verification;

        Assert.NotEmpty(check.Disagreements);
        Assert.All(check.Disagreements, found => Assert.Equal(("busy", "busy: "), (found.DayType, found.Message[..6])));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Limits_hold_on_every_day_type_that_does_not_override_them(Engine engine)
    {
        // Erlang B loses 4.8 % on an ordinary day and 20.6 % on a holiday.
        Scenario s = OneStop(1.5, bays: 0) with { Days = Year, Limits = new() { TurnedAway = 0.1 } };
        Scenario eased = s with { Days = [Year[0], Year[1] with { Limits = new() { TurnedAway = 0.3 } }] };

        Assert.Equal(["holiday"], s.On(engine, 4).Violations.Select(broken => broken.DayType).Distinct());
        Assert.True(eased.On(engine, 4).Feasible);
    }

    [Fact]
    public void The_busiest_day_type_sets_the_demand_charge_of_its_months()
    {
        // Five months have a holiday, when the draw is 252 kW, and seven have 126 kW.
        Scenario s = OneStop(1) with { Days = Year, Grid = new() { DemandChargePerKwMonth = 10 } };

        Near(10 * ((5 * 252) + (7 * 126)), 365 * (s.Evaluate(Plenty).CostPerDay.Operation - (Plenty * 40)), 1e-3);
    }

    [Fact]
    public void Spacing_violations_are_listed()
    {
        Scenario s = Trip(200, 50, 100, 150).Soc(0.5).EachSite(site => site with { GridKw = site.Id == "s3" ? 300 : null });
        s = s with { Limits = new() { Spacing = new() { MaxGapKm = 60, MinKw = 400, MinChargers = 3 } } };

        Assert.Equal(
            [("max_gap_km", "s1", 100), ("min_chargers", "s1", 2), ("min_kw", "s1", 320), ("min_kw", "s3", 300)],
            s.Evaluate(2, 0, 3).Violations.Select(broken => (broken.Limit, broken.Site, broken.Value)));
    }

    [Theory]
    [InlineData("days")]
    [InlineData("fleet")]
    [InlineData("grid")]
    [InlineData("spacing")]
    public void The_auto_solver_finds_what_trying_every_plan_does(string feature)
    {
        Scenario s = Trip(150, 40, 70).Trips(130).Step(60).EachSite(site => site with { MaxFixed = 3 });
        s = feature switch
        {
            "days" => s with
            {
                Days = [new("ordinary", 345) { Scale = 0.3 }, new("holiday", 20) { Scale = 2 }],
                Limits = new() { TurnedAway = 0.02 },
            },
            "fleet" => s.EachSite(site => site with { MaxFixed = 2 }) with
            {
                Days = Year,
                Mobile = Van with { RentPerDay = 150, BatteryKwh = 300 },
            },
            "grid" => s.Grid(80).EachSite(site => site with { OpeningCost = 200_000, MaxGridKw = 320 }) with
            {
                Grid = new() { PricePerKw = 500 },
            },
            _ => s.Trips(10) with { Limits = new() { Spacing = new() { MaxGapKm = 80, MinChargers = 2 } } },
        };

        (Result found, Result best) = (s.Find(Solver.Auto), s.Find(Solver.Exhaustive));

        Assert.True(found.Feasible);
        Near(best.CostPerDay.Total, found.CostPerDay.Total, 1e-3);
        Assert.True(feature switch
        {
            "days" => found.Plan.Sum(site => site.Fixed) >= 4,
            "fleet" => found.Fleet is { Owned: 0, Rented: > 0 },
            "grid" => found.Plan.Any(site => site.ExtraGridKw > 0),
            _ => found.Plan[1].Fixed == 2,
        });
    }

    [Theory]
    [InlineData(400)]
    [InlineData(900)]
    [InlineData(1200)]
    public void Chargers_are_traded_for_units_that_are_rented_on_holidays_alone(double rent)
    {
        Scenario s = Trip(150, 60).Trips(200).Step(60).EachSite(site => site with { MaxFixed = 11 }) with
        {
            Days = [new("ordinary", 345) { Scale = 0.5 }, new("holiday", 20) { Scale = 2.2 }],
            Mobile = Van with { RentPerDay = rent, MaxRatio = 1 },
            Limits = new() { TurnedAway = 0.01 },
        };

        (Result found, Result best) = (s.Find(Solver.Auto), s.Find(Solver.Exhaustive));

        Near(best.CostPerDay.Total, found.CostPerDay.Total, 1e-3);
        Assert.InRange(found.Fleet.Rented, 2, 11);
    }

    private static SitePlan Fleet(string site, int chargers, int ordinary, int holiday) =>
        new(site, chargers) { MobileByDay = new Dictionary<string, int> { ["ordinary"] = ordinary, ["holiday"] = holiday } };
}
