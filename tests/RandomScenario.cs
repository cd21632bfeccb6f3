namespace Layby.Tests;

/// <summary>Seeded corridors for property tests and benchmarks.</summary>
internal static class RandomScenario
{
    private static readonly double[][] Profiles =
    [
        [1, 1, 1, 1, 2, 4, 8, 12, 14, 14, 13, 12, 12, 13, 15, 18, 22, 26, 20, 10, 6, 4, 2, 1],
        [2, 1, 1, 1, 2, 5, 9, 13, 17, 19, 20, 19, 18, 18, 18, 19, 18, 17, 14, 12, 9, 7, 5, 3],
        [1, 1, 1, 1, 1, 2, 6, 14, 18, 10, 7, 7, 7, 7, 8, 10, 14, 19, 13, 7, 5, 3, 2, 1],
    ];

    /// <summary>
    /// Few enough plans to try them all: three or four sites, with no limit, a budget or a service limit in turn.
    /// </summary>
    public static Scenario Small(int seed)
    {
        int sites = 3 + (seed % 2);
        Scenario scenario = Corridor(seed, sites, km: 180 + (seed * 37 % 150), evTrips: 250 + (seed * 53 % 200), interchanges: 3);
        return scenario with
        {
            Sites = [.. scenario.Sites.Select(site => site with { MaxFixed = sites == 3 ? 8 : 5 })],
            Limits = (seed % 3) switch
            {
                0 => new Limits(),
                1 => new Limits { Budget = 175_000 * (6 + (seed % 5)) },
                _ => new Limits { TurnedAway = 0.03 },
            },
        };
    }

    /// <param name="seed">The same seed gives the same corridor.</param>
    /// <param name="sites">How many candidate sites.</param>
    /// <param name="km">Its length; from about 500 km, trips stop several times.</param>
    /// <param name="evTrips">EV trips a day.</param>
    /// <param name="interchanges">How many; there are trips between all of them.</param>
    public static Scenario Corridor(int seed, int sites = 6, double km = 300, double evTrips = 1500, int interchanges = 5)
    {
        Random random = new(seed);
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        double Post(int i) => i == 0 ? 0 : i == interchanges - 1 ? km : km * (i + Between(-0.3, 0.3)) / (interchanges - 1);
        Interchange[] gates = [.. Enumerable.Range(0, interchanges).Select(i => new Interchange($"g{i}", Post(i)))];
        OdPair[] od = [.. from a in gates from b in gates where a != b select new OdPair(a.Id, b.Id, Between(0.2, 1))];
        bool shared = random.Next(2) == 0 || sites < 6;
        return new Scenario
        {
            Road = new Road { Interchanges = gates, Lanes = 4 },
            Sites =
            [
                .. Enumerable.Range(0, sites).Select(i => new Site($"s{i}")
                {
                    Km = km * (i + Between(0.2, 0.8)) / sites,
                    Direction = shared ? Direction.Both : i % 2 == 0 ? Direction.Increasing : Direction.Decreasing,
                    WaitingBays = random.Next(2, 13),
                    DetourMin = random.Next(3) == 0 ? Between(0, 6) : 0,
                }),
            ],
            Demand = new Demand
            {
                Od = od,
                Profile = Profiles[random.Next(Profiles.Length)],
                EvShare = 0.2,
                Scale = evTrips / 0.2 / od.Sum(pair => pair.Trips),
            },
            Vehicles =
            [
                new VehicleClass("car")
                {
                    BatteryKwh = Between(55, 80),
                    KwhPer100Km = Between(17, 21),
                    Soc = new SocDistribution(Between(0.45, 0.7), Between(0.1, 0.2)) { Min = 0.15 },
                },
            ],
            Charging = new Charging { Minutes = Between(18, 30), Cv = Between(0.3, 0.7) },
            Fixed = new FixedCharger { Kw = 160, Price = 175_000, LifeYears = 8, UpkeepPerDay = 40 },
            Costs = new CostRates { TimePerHour = 25, AnxietyPerHour = 37.5, Failure = 500, DiscountRate = 0.08 },
        };
    }
}
