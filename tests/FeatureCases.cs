namespace Layby.Tests;

[Flags]
internal enum Feature
{
    None = 0,
    Power = 1,
    Speed = 2,
    Grid = 4,
    Tariffs = 8,
    Prices = 16,
    Outages = 32,
    Mobile = 64,
    Battery = 128 | Mobile,
    CallOut = 256 | Mobile,
    Days = 512,
    Cluster = 1024 | Mobile,
    All = 2047,
    Attraction = 2048,
    Handover = 4096,
    Beyond = 8192,
    DayCv = 16_384,
    DriveOn = 32_768,
    PartialCharges = 65_536,
    RealDrivers = Attraction | Handover | Beyond | DayCv | DriveOn | PartialCharges,
}

/// <summary>Seeded corridors with some of the optional features on, each with a plan that is 90 % loaded at the peak.</summary>
internal static class FeatureCases
{
    private const double Load = 0.9;

    public static (string Name, Feature Features)[] Named { get; } =
    [
        ("None", Feature.None),
        ("Time from power, two classes, old chargers", Feature.Power),
        ("Consumption by speed", Feature.Speed),
        ("Limited grid connection", Feature.Grid),
        ("Tariffs and demand charge", Feature.Tariffs),
        ("Prices to drivers", Feature.Prices),
        ("Uptime of 90 %", Feature.Outages),
        ("Weaker mobile units", Feature.Power | Feature.Mobile),
        ("Mobile batteries", Feature.Battery),
        ("Mobile batteries on a limited connection", Feature.Battery | Feature.Grid),
        ("Call-out delay", Feature.CallOut),
        ("Day types, with rented units", Feature.Days | Feature.Mobile),
        ("Clusters with tidal traffic", Feature.Cluster),
        ("All together", Feature.All),
        ("Attraction of −10 to 20 min", Feature.Attraction),
        ("Handover of 2.6 min", Feature.Handover),
        ("Handover with all together", Feature.Handover | Feature.All),
        ("150 km beyond the ends", Feature.Beyond),
        ("Days that vary by 0.17", Feature.DayCv),
        ("Half drive on at a queue", Feature.DriveOn),
        ("Half take partial charges, with time from power", Feature.PartialCharges | Feature.Power),
        ("Attraction, handover and those four together", Feature.RealDrivers),
    ];

    public static (Scenario Scenario, SitePlan[] Plan) Make(Feature features, int seed)
    {
        Scenario s = RandomScenario.Corridor(seed, sites: 6, km: 300, evTrips: 1500 + (500 * (seed % 4)));
        s = features.HasFlag(Feature.Cluster) ? Tidal(s) : s;
        s = features.HasFlag(Feature.Power) ? Powered(s) : s;
        s = features.HasFlag(Feature.Speed) ? BySpeed(s) : s;
        s = features.HasFlag(Feature.Attraction)
            ? s with { Sites = [.. s.Sites.Select((site, i) => site with { AttractionMin = (10 * ((i + seed) % 4)) - 10 })] }
            : s;
        s = s with
        {
            Road = s.Road with { BeyondKm = features.HasFlag(Feature.Beyond) ? 150 : null },
            Demand = s.Demand with { DayCv = features.HasFlag(Feature.DayCv) ? 0.17 : 0 },
            Drivers = new DriverBehaviour
            {
                DriveOnShare = features.HasFlag(Feature.DriveOn) ? 0.5 : 0,
                PartialChargeShare = features.HasFlag(Feature.PartialCharges) ? 0.5 : 0,
            },
        };
        s = features.HasFlag(Feature.Days)
            ? s with { Days = [new("ordinary", 335), new("holiday", 30) { Scale = 1.4, ConsumptionScale = 1.1, Spells = 6 }] }
            : s;

        IReadOnlyList<SitePlan> rule = new Planner(s).FindPlan(new SearchOptions { Solver = Solver.Proportional }).Plan;
        SitePlan[] plan = [.. rule.Select(site => Sized(site, s, features))];
        return (Equipped(s, features, plan), plan);
    }

    private static SitePlan Sized(SitePlan site, Scenario s, Feature features)
    {
        int units = (int)Math.Ceiling(site.Fixed * s.Method.BaselineUtilisation / Load);
        int mobile = features.HasFlag(Feature.Mobile) ? units / 3 : 0;
        return new SitePlan(site.Site, units - mobile, mobile)
        {
            MobileByDay = features.HasFlag(Feature.Days) ? new Dictionary<string, int> { ["ordinary"] = mobile / 2 } : null,
        };
    }

    private static Scenario Equipped(Scenario s, Feature features, SitePlan[] plan) => s with
    {
        Sites =
        [
            .. s.Sites.Select(
                (site, i) => site with { GridKw = features.HasFlag(Feature.Grid) ? 90 * Math.Max(1, plan[i].Fixed) : null }),
        ],
        Charging = s.Charging with { HandoverMin = features.HasFlag(Feature.Handover) ? 2.6 : 0 },
        Fixed = s.Fixed with { Uptime = features.HasFlag(Feature.Outages) ? 0.9 : 1 },
        Grid = features.HasFlag(Feature.Tariffs)
            ? new() { TariffPerKwh = [0.3, 0.7, 1.1, 0.7], DemandChargePerKwMonth = 30 }
            : new(),
        Prices = features.HasFlag(Feature.Prices)
            ? [new(1.2), new(1.5) { Site = "s2" }, new(1.4) { Site = "s3", FromHour = 15, ToHour = 20 }]
            : [],
        Mobile = !features.HasFlag(Feature.Mobile) ? null : new MobileUnit
        {
            Kw = 90,
            Price = 400_000,
            LifeYears = 5,
            RentPerDay = features.HasFlag(Feature.Days) ? 600 : null,
            UpkeepPerDay = 200,
            CostPerKm = 3,
            MaxRatio = 1,
            BatteryKwh = features.HasFlag(Feature.Battery) ? 200 : null,
            RechargeKw = features.HasFlag(Feature.Battery) ? 60 : null,
            CallOutMin = features.HasFlag(Feature.CallOut) ? 10 : 0,
        },
    };

    private static Scenario Powered(Scenario s) => s with
    {
        Charging = new Charging { Cv = 0.3, PlugMin = 3 },
        Sites = [.. s.Sites.Select((site, i) => i % 2 == 0 ? site with { Existing = 1, ExistingKw = 60 } : site)],
        Vehicles =
        [
            s.Vehicles[0] with { Share = 0.7, ChargingCurve = [new(0.2, 200), new(0.5, 140), new(0.8, 60)] },
            s.Vehicles[0] with { Id = "small", Share = 0.3, BatteryKwh = 45, KwhPer100Km = 15, MaxKw = 60 },
        ],
    };

    private static Scenario BySpeed(Scenario s) => s with
    {
        Road = s.Road with
        {
            Interchanges = [.. s.Road.Interchanges.Select((gate, i) => gate with { SpeedKmh = 80 + (i % 3 * 20) })],
        },
        Vehicles = [.. s.Vehicles.Select(vehicle => vehicle with { SpeedFactors = [new(80, 0.85), new(120, 1.25)] })],
    };

    /// <summary>Pairs of sites face each other; traffic goes out in the morning and back in the afternoon.</summary>
    private static Scenario Tidal(Scenario s)
    {
        Interchange[] gates = [.. s.Road.Interchanges];
        OdPair[] od =
        [
            .. from pair in s.Demand.Od
               from hour in Enumerable.Range(6, 15)
               let busy = (string.CompareOrdinal(pair.Origin, pair.Destination) < 0) == (hour < 13)
               select pair with { Hour = hour, Trips = pair.Trips * (busy ? 0.1 : 0.035) },
        ];
        return s with
        {
            Demand = s.Demand with { Od = od },
            Sites =
            [
                .. s.Sites.Select((site, i) => site with
                {
                    Km = gates[1 + (i / 2)].Km + 2,
                    Direction = i % 2 == 0 ? Direction.Increasing : Direction.Decreasing,
                    Cluster = $"pair{i / 2}",
                }),
            ],
        };
    }
}
