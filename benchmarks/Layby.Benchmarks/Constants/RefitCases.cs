using Layby.Evaluation;
using Layby.Tests;

namespace Layby.Benchmarks.Constants;

/// <summary>Seeded cases in which each group of constants matters.</summary>
internal static class RefitCases
{
    private const double CarsAtOneSite = 1e6, TripsOnCorridor = 3e5;

    // A site with two classes is slow to solve, and a refit solves it about a hundred times.
    private const int MostTwoClassSites = 2;

    public static RefitCase OneSite(int seed)
    {
        (SingleSite site, int chargers) = SiteCases.Random(seed);
        return RefitCase.Of(site, chargers, seed, CarsAtOneSite);
    }

    /// <summary>Three to five sites so far apart that many trips stop at several, each 90 to 130 % loaded at the peak.</summary>
    public static RefitCase SeveralStops(int seed)
    {
        Random random = new(~seed);
        int sites = random.Next(3, 6);
        Scenario scenario = RandomScenario.Corridor(
            seed, sites, km: sites * random.Between(130, 170), evTrips: random.Between(300, 1500), interchanges: 3);
        return RefitCase.Of(scenario, RegimeCases.Sized(scenario, random.Between(0.9, 1.3)), seed, TripsOnCorridor);
    }

    public static RefitCase CloseSites(int seed)
    {
        (Scenario scenario, SitePlan[] plan) = new RegimeCases(seed).CloseSites();
        return RefitCase.Of(scenario, plan, seed, TripsOnCorridor);
    }

    /// <summary>One site and one class of car. The connection is 80 to 120 % of what the fixed chargers can draw.</summary>
    public static RefitCase BatteriesUnderGridCap(int seed)
    {
        Random random = new(~seed);
        Scenario scenario = RandomScenario.Corridor(seed, sites: 1, km: 200, evTrips: random.Between(400, 2000));
        SitePlan sized = RegimeCases.Sized(scenario, random.Between(0.7, 1))[0];
        SiteResult uncapped = new Planner(scenario).Evaluate([sized]).Sites[0];
        double chargerKw = 60 * uncapped.EnergyKwh / uncapped.Sessions / scenario.Charging.Minutes!.Value;
        int mobile = Math.Max(1, (int)(random.Between(0.2, 0.5) * sized.Fixed)), chargers = Math.Max(1, sized.Fixed - mobile);
        scenario = scenario with
        {
            Sites = [scenario.Sites[0] with { GridKw = chargers * chargerKw * random.Between(0.8, 1.2) }],
            Mobile = new MobileUnit
            {
                Kw = 160,
                Price = 400_000,
                LifeYears = 5,
                UpkeepPerDay = 200,
                CostPerKm = 3,
                BatteryKwh = random.Between(100, 400),
                RechargeKw = random.Between(40, 160),
            },
        };
        return RefitCase.Of(scenario, [new SitePlan(sized.Site, chargers, mobile)], seed, TripsOnCorridor);
    }

    public static RefitCase TwoClassesUnderGridCap(int seed) => Small(seed, cases => cases.GridCap());

    public static RefitCase TwoClassesWithBatteries(int seed) => Small(seed, cases => cases.MobileBatteries());

    private static RefitCase Small(int seed, Func<RegimeCases, (Scenario Scenario, SitePlan[] Plan)> make)
    {
        Random seeds = new(seed);
        while (true)
        {
            (Scenario scenario, SitePlan[] plan) = make(new RegimeCases(seeds.Next()));
            if (plan.Length <= MostTwoClassSites)
            {
                return RefitCase.Of(scenario, plan, seed, TripsOnCorridor);
            }
        }
    }

    private static double Between(this Random random, double low, double high) => double.Lerp(low, high, random.NextDouble());
}
