namespace Layby.Tests;

/// <summary>Seeded corridors, each with a busy plan, in the regimes that a plain queue fits worst.</summary>
internal sealed class RegimeCases(int seed)
{
    private readonly Random _random = new(unchecked((seed * 7919) + 13));

    public static (string Name, Func<int, (Scenario Scenario, SitePlan[] Plan)> Make)[] Named { get; } =
    [
        ("Cars and trucks on a limited connection", seed => new RegimeCases(seed).GridCap()),
        ("Mixed sessions and mobile batteries", seed => new RegimeCases(seed).MobileBatteries()),
        ("Close sites with 0 to 3 bays", seed => new RegimeCases(seed).CloseSites()),
        ("Live signs", seed => new RegimeCases(seed).LiveSigns()),
    ];

    /// <summary>Units for which the peak hour's arrivals are a given share of capacity.</summary>
    public static SitePlan[] Sized(Scenario s, double load) =>
    [
        .. new Planner(s with { Drivers = new() }).FindPlan(new SearchOptions { Solver = Solver.Proportional }).Plan
            .Select(site => new SitePlan(site.Site, (int)Math.Ceiling(site.Fixed * s.Method.BaselineUtilisation / load))),
    ];

    /// <summary>The chargers are 50 to 90 % loaded at the peak, and the connection 75 to 110 %.</summary>
    public (Scenario, SitePlan[]) GridCap()
    {
        Scenario s = WithTrucks(Corridor(_random.Next(1, 7), kmEach: 60, tripsEach: Between(60, 300)));
        SitePlan[] plan = Sized(s, Between(0.5, 0.9));
        Result uncapped = new Planner(s).Evaluate(plan);
        double GridKw(int site) => Math.Max(50, uncapped.Sites[site].PeakKw / Between(0.75, 1.1));
        return (s with { Sites = [.. s.Sites.Select((site, i) => site with { GridKw = GridKw(i) })] }, plan);
    }

    /// <summary>Three in four have trucks. In the rest, the battery is smaller than the largest charges of cars.</summary>
    public (Scenario, SitePlan[]) MobileBatteries()
    {
        Scenario s = Corridor(_random.Next(1, 7), kmEach: 60, tripsEach: Between(60, 300));
        bool trucks = _random.Next(4) > 0;
        s = trucks ? WithTrucks(s) : s;
        double mobileShare = Between(0.25, 0.6);
        SitePlan WithMobile(SitePlan site) => new(
            site.Site, site.Fixed - (int)(mobileShare * site.Fixed), (int)(mobileShare * site.Fixed));
        SitePlan[] plan = [.. Sized(s, Between(0.6, 0.95)).Select(WithMobile)];
        MobileUnit unit = new()
        {
            Kw = Between(90, 180),
            Price = 400_000,
            LifeYears = 5,
            UpkeepPerDay = 200,
            CostPerKm = 3,
            MaxRatio = 2,
            BatteryKwh = trucks ? Between(100, 400) : s.Vehicles[0].BatteryKwh * Between(0.5, 0.75),
            RechargeKw = Between(60, 180),
        };
        return (s with { Mobile = unit }, plan);
    }

    /// <summary>Two to six sites, 5 to 20 km apart in the middle of the road, which are all the sites that it has.</summary>
    public (Scenario, SitePlan[]) CloseSites()
    {
        int sites = _random.Next(2, 7);
        Scenario s = RandomScenario.Corridor(seed, sites, km: 300, evTrips: sites * Between(150, 900), interchanges: 3);
        double apartKm = Between(5, 20);
        Site Close(Site site, int i) => site with
        {
            Km = 150 + (apartKm * (i - (sites / 2.0) + 0.3)),
            Direction = Direction.Both,
            WaitingBays = _random.Next(4),
        };

        // In half of them all traffic goes one way, so that every driver meets the sites in the same order.
        bool oneWay = _random.Next(2) == 0;
        s = s with
        {
            Sites = [.. s.Sites.Select(Close)],
            Demand = s.Demand with
            {
                Od = [.. s.Demand.Od.Where(pair => !oneWay || string.CompareOrdinal(pair.Origin, pair.Destination) < 0)],
            },
            Drivers = new() { Information = _random.Next(4) == 0 ? Information.None : Information.Expected },
        };
        return (s, Sized(s, Between(0.75, 1.15)));
    }

    public (Scenario, SitePlan[]) LiveSigns()
    {
        Scenario s = Corridor(_random.Next(2, 9), kmEach: Between(25, 90), tripsEach: Between(100, 400));
        return (s with { Drivers = new() { Information = Information.Live } }, Sized(s, Between(0.8, 1.1)));
    }

    /// <summary>A quarter of them have level traffic, so that queues reach their steady state.</summary>
    private Scenario Corridor(int sites, double kmEach, double tripsEach)
    {
        Scenario s = RandomScenario.Corridor(seed, sites, Math.Max(200, kmEach * sites), tripsEach * (sites + 2));
        return _random.Next(4) == 0 ? s with { Demand = s.Demand with { Profile = [1] } } : s;
    }

    private Scenario WithTrucks(Scenario s)
    {
        double share = Between(0.05, 0.3);
        VehicleClass car = s.Vehicles[0] with { Share = 1 - share, MaxKw = Between(50, 150) };
        VehicleClass truck = s.Vehicles[0] with
        {
            Id = "truck",
            Share = share,
            BatteryKwh = Between(250, 600),
            KwhPer100Km = Between(90, 130),
        };
        return s with
        {
            Vehicles = [car, truck],
            Charging = new Charging { Cv = Between(0.2, 0.6), PlugMin = 3 },
            Fixed = s.Fixed with { Kw = Between(150, 400) },
        };
    }

    private double Between(double low, double high) => low + ((high - low) * _random.NextDouble());
}
