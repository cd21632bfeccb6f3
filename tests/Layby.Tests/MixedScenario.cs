namespace Layby.Tests;

/// <summary>
/// Seeded small corridors that mix every feature at random, with extreme but plausible values. Chargers are dear against drivers'
/// time, so the limits on service usually bind.
/// </summary>
internal sealed class MixedScenario(int seed)
{
    private readonly Random _random = new(seed);

    public static Scenario Make(int seed) => new MixedScenario(seed).Draw();

    private Scenario Draw()
    {
        Scenario road = RandomScenario.Corridor(
            seed + 77_000, sites: _random.Next(2, 6), km: Between(160, 340), evTrips: Between(150, 900), interchanges: 3);
        bool byPower = Chance(0.6);
        double kw = Pick(100, 150, 150, 350);
        FixedCharger charger = new()
        {
            Kw = kw,
            Price = Between(150_000, 900_000),
            LifeYears = 8,
            UpkeepPerDay = 20,
            Uptime = Chance(0.15) ? Between(0.9, 0.99) : 1,
        };
        MobileUnit? mobile = Chance(0.4) ? Mobile(charger) : null;
        bool capped = Chance(0.35), clustered = mobile is not null && Chance(0.2);
        IReadOnlyList<double> peaked = road.Demand.Profile;
        return road with
        {
            Sites = [.. road.Sites.Select(site => Site(site, kw, capped, byPower) with { Cluster = clustered ? "all" : null })],
            Demand = road.Demand with { Profile = Pick(peaked, peaked, peaked, [1], [1, 0, 6, 1]) },
            Vehicles = Vehicles(road.Vehicles[0], byPower),
            Drivers = new DriverBehaviour
            {
                Information = Chance(0.12) ? Information.Live : Chance(0.12) ? Information.None : Information.Expected,
                WhenFull = Chance(0.15) ? WhenFull.Spill : WhenFull.Leave,
                SensitivityPerMin = Pick(0.03, 0.1, 0.1, 0.3),
            },
            Charging = byPower ? new() { Cv = Between(0.1, 0.8), PlugMin = 3 } : road.Charging with { Cv = Between(0, 1.1) },
            Fixed = charger,
            Mobile = mobile,
            Grid = new GridCosts
            {
                PricePerKw = capped && Chance(0.6) ? Between(200, 1500) : null,
                TariffPerKwh = Chance(0.3) ? [.. Enumerable.Range(0, Pick(1, 4, 24, 48)).Select(_ => Between(-0.05, 0.5))] : [],
                DemandChargePerKwMonth = Chance(0.25) ? Between(5, 25) : 0,
            },
            Prices = Chance(0.2) ? [new(0.6), new(Between(0.4, 0.9)) { Site = "s1", FromHour = 14, ToHour = 20 }] : [],
            Days = Chance(0.25) ? DayTypes() : [],
            Costs = road.Costs with { TimePerHour = Between(10, 30), Failure = Between(100, 500) },
            Limits = Limits(),
        };
    }

    private Site Site(Site site, double kw, bool capped, bool byPower)
    {
        int existing = Chance(0.2) ? _random.Next(1, 4) : 0;
        return site with
        {
            WaitingBays = Chance(0.35) ? _random.Next(0, 3) : site.WaitingBays,
            MaxFixed = Chance(0.25) ? _random.Next(4, 10) : 40,
            Existing = existing,
            ExistingKw = existing > 0 && byPower ? 50 : null,
            GridKw = capped ? Math.Round(kw * Between(2, 7)) : null,
            OpeningCost = Chance(0.3) ? Between(50_000, 500_000) : 0,
        };
    }

    private VehicleClass[] Vehicles(VehicleClass car, bool byPower)
    {
        double share = Between(0.05, 0.3);
        VehicleClass other = Chance(0.5)
            ? car with { Id = "truck", BatteryKwh = Between(250, 500), KwhPer100Km = Between(80, 110), Share = share / 2 }
            : car with { Id = "small", BatteryKwh = 42, KwhPer100Km = 14, MaxKw = byPower ? 50 : null, Share = share };
        return Chance(0.5) ? [car] : [car with { Share = 1 - other.Share }, other];
    }

    private MobileUnit Mobile(FixedCharger charger)
    {
        bool battery = Chance(0.6), rented = Chance(0.5);
        return new MobileUnit
        {
            Kw = Pick(90, 150),
            Price = charger.Price * Between(0.5, 1.5),
            LifeYears = 6,
            RentPerDay = rented ? charger.Price / 2000 * Between(0.7, 3) : null,
            UpkeepPerDay = 60,
            CostPerKm = 1,
            MaxRatio = Pick(0.5, 1, 2),
            Trigger = Pick(0, 0, 1),
            CallOutMin = Pick(0, 0, 10),
            BatteryKwh = battery ? Between(120, 500) : null,
            RechargeKw = battery ? Between(40, 150) : null,
        };
    }

    private DayType[] DayTypes() =>
    [
        new("ordinary", 335),
        new("holiday", 30) { Scale = Between(1.2, 2), ConsumptionScale = Between(1, 1.2), Spells = 6 },
    ];

    private Limits Limits()
    {
        int kind = _random.Next(3);
        return new Limits
        {
            TurnedAway = kind == 0 ? Pick(0.1, 0.2) : Pick(0.01, 0.02, 0.05, 0.1),
            Wait = kind == 1 ? null : new WaitLimit(Pick(5, 10, 15)) { Share = Pick(0.8, 0.9, 0.95), Hourly = Chance(0.3) },
        };
    }

    private double Between(double low, double high) => low + ((high - low) * _random.NextDouble());

    private bool Chance(double share) => _random.NextDouble() < share;

    private T Pick<T>(params T[] options) => options[_random.Next(options.Length)];
}
