namespace Layby.Tests;

/// <summary>Scenarios small enough to work out on paper, and short ways to vary them.</summary>
internal static class Paper
{
    /// <summary>A full battery lasts this far: 60 kWh at 20 kWh for each 100 km.</summary>
    public const double RangeKm = 300;

    /// <summary>So many chargers that nobody waits.</summary>
    public const int Plenty = 40;

    public static VehicleClass Car { get; } = new("car") { BatteryKwh = 60, KwhPer100Km = 20, Soc = new SocDistribution(0.3, 0) };

    public static MobileUnit Van { get; } = new() { Kw = 160, Price = 730_000, LifeYears = 5, UpkeepPerDay = 240, CostPerKm = 3 };

    /// <summary>
    /// Ten EVs an hour drive from A to B at 100 km/h, setting out with 30 %. Charges are exponential, with a mean of
    /// 20 minutes. A lane carries 2,000 vehicles an hour. The sites are s1, s2 and so on.
    /// </summary>
    public static Scenario Trip(double km, params double[] sitesKm) => new()
    {
        Road = new Road { Interchanges = [new("A", 0), new("B", km)], FuelHeadwayS = 1.8, EvHeadwayS = 1.8 },
        Sites = [.. sitesKm.Select((at, i) => new Site($"s{i + 1}") { Km = at })],
        Demand = new Demand { Od = [new("A", "B", 240)], Profile = [1], EvShare = 1 },
        Vehicles = [Car],
        Charging = new Charging { Minutes = 20, Cv = 1 },
        Fixed = new FixedCharger { Kw = 160, Price = 146_000, LifeYears = 8, UpkeepPerDay = 40 },
        Costs = new CostRates { TimePerHour = 30, AnxietyPerHour = 45, Failure = 500, DiscountRate = 0 },
    };

    /// <summary>Every driver must stop at the only site, and gets there with 10 %.</summary>
    public static Scenario OneStop(double erlangs = 10.0 / 3, int bays = 10) => Trip(150, 60).Trips(erlangs * 72).Bays(bays);

    public static Scenario Trips(this Scenario s, double trips) => s.Od(new OdPair("A", "B", trips));

    public static Scenario Od(this Scenario s, params OdPair[] od) => s with { Demand = s.Demand with { Od = od } };

    public static Scenario EvShare(this Scenario s, double share) => s with { Demand = s.Demand with { EvShare = share } };

    public static Scenario Profile(this Scenario s, params double[] weights) =>
        s with { Demand = s.Demand with { Profile = weights } };

    public static Scenario AllInHour(this Scenario s, int hour) =>
        s.Profile([.. Enumerable.Range(0, 24).Select(h => h == hour ? 1.0 : 0)]);

    public static Scenario Gates(this Scenario s, params Interchange[] gates) =>
        s with { Road = s.Road with { Interchanges = gates } };

    public static Scenario Soc(this Scenario s, double soc) => s.Soc(new SocDistribution(soc, 0));

    public static Scenario Soc(this Scenario s, SocDistribution soc) => s with { Vehicles = [s.Vehicles[0] with { Soc = soc }] };

    public static Scenario EachSite(this Scenario s, Func<Site, Site> change) => s with { Sites = [.. s.Sites.Select(change)] };

    public static Scenario Bays(this Scenario s, int bays) => s.EachSite(site => site with { WaitingBays = bays });

    public static Scenario Cv(this Scenario s, double cv) => s with { Charging = s.Charging with { Cv = cv } };

    public static Scenario Step(this Scenario s, double minutes) => s with { Method = s.Method with { StepMin = minutes } };

    public static Scenario Calm(this Scenario s) => s with { Drivers = s.Drivers with { ComfortSoc = 0 } };

    public static Scenario Knowing(this Scenario s, Information what) =>
        s with { Drivers = s.Drivers with { Information = what } };

    public static Scenario Spilling(this Scenario s, double giveUpMin = 120) =>
        s with { Drivers = s.Drivers with { WhenFull = WhenFull.Spill, GiveUpMin = giveUpMin } };

    public static Scenario Budget(this Scenario s, double? budget) => s with { Limits = s.Limits with { Budget = budget } };

    /// <summary>The plan with these fixed chargers, site by site; the last number serves for all further sites.</summary>
    public static SitePlan[] Plan(this Scenario s, params int[] chargers) =>
        [.. s.Sites.Select((site, i) => new SitePlan(site.Id, chargers[Math.Min(i, chargers.Length - 1)]))];

    public static Result Evaluate(this Scenario s, params int[] chargers) => s.Evaluate(s.Plan(chargers));

    public static Result Evaluate(this Scenario s, params SitePlan[] plan) =>
        new Planner(s).Evaluate(plan, cancellation: TestContext.Current.CancellationToken);

    public static Result Find(this Scenario s, Solver solver, int threads = 1) =>
        new Planner(s)
            .FindPlan(new SearchOptions { Solver = solver, Threads = threads }, null, TestContext.Current.CancellationToken);

    /// <summary>Asserts agreement to a share of the expected value.</summary>
    public static void Near(double expected, double actual, double share = 1e-6) =>
        Assert.Equal(expected, actual, (share * Math.Abs(expected)) + 1e-7);
}
