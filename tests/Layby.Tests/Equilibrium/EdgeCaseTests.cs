using static Layby.Tests.Paper;

namespace Layby.Tests.Equilibrium;

/// <summary>Odd scenarios that pass the input checks, and so must be evaluated and planned like any other.</summary>
[Trait("Tier", "Slow")]
public sealed class EdgeCaseTests
{
    private static readonly Dictionary<string, Func<Scenario, Scenario>> Changes = new()
    {
        ["no bays"] = s => s.Bays(0),
        ["no bays, spilling"] = s => s.Bays(0).Spilling(),
        ["no patience"] = s => s.Spilling(giveUpMin: 0.01),
        ["no room for chargers"] = s => s.EachSite(site => site with { MaxFixed = 0 }),
        ["nothing to add"] = s => s.EachSite(site => site with { Existing = 3, MaxFixed = 3 }) with { Mobile = null },
        ["no EVs"] = s => s.EvShare(0),
        ["hardly any EVs"] = s => s.EvShare(1e-12),
        ["far too many EVs"] = s => s.Trips(20_000),
        ["none need a charge"] = s => s with { Vehicles = [Car with { BatteryKwh = 5000 }] },
        ["none can be served"] = s => s with { Vehicles = [Car with { BatteryKwh = 1 }] },
        ["a class with no share"] = s => s with { Vehicles = [Car, Car with { Id = "none", Share = 0 }] },
        ["batteries run flat"] = s => s with { Vehicles = [s.Vehicles[0] with { FloorSoc = 0, ExitSoc = 0, TargetSoc = 1 }] },
        ["always anxious"] = s => s with { Drivers = new() { ComfortSoc = 1, ExtraStopMin = 0 } },
        ["indifferent drivers"] = s => s with { Drivers = new() { SensitivityPerMin = 1e-9 } },
        ["sites at the ends and together"] = s => s with { Sites = Trip(300, 0, 100, 100, 300).Sites },
        ["all leave in one minute"] = s => s.Profile([.. Enumerable.Range(0, 1440).Select(minute => minute == 1439 ? 1.0 : 0)]),
        ["a trip of over a day"] = s => s with { Road = s.Road with { SpeedKmh = 8, JamPerLaneKm = 400 } },
        ["hour steps"] = s => s.Step(60),
        ["half-minute steps"] = s => s.Step(0.5).Budget(300_000),
        ["constant charges"] = s => s.Cv(0),
        ["wild charges"] = s => s.Cv(3),
        ["instant charges"] = s => s with { Charging = new() { Minutes = 0.01 } },
        ["half-day charges and detours"] = s =>
            s.EachSite(site => site with { DetourMin = 720 }) with { Charging = new() { Minutes = 720 } },
        ["free equipment"] = s =>
            s.Budget(0) with { Fixed = s.Fixed with { Price = 0, UpkeepPerDay = 0 }, Mobile = Van with { Price = 0 } },
        ["free failure and anxiety"] = s => s with { Costs = s.Costs with { Failure = 0, AnxietyPerHour = 0 } },
        ["no budget"] = s => s.Budget(0),
        ["nobody may be turned away"] = s => s with { Limits = new() { Budget = 1e6, TurnedAway = 0 } },
    };

    public static TheoryData<string> Names => [.. Changes.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_trip_is_accounted_for(string name)
    {
        Scenario scenario = Odd(name);

        PropertyTests.AssertSound(scenario.Evaluate(2));
        PropertyTests.AssertSound(scenario.Evaluate(0));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_solver_keeps_to_the_limits_on_equipment(string name)
    {
        Result[] results = [.. Enum.GetValues<Solver>().Except([Solver.Exhaustive]).Select(solver => Odd(name).Find(solver))];

        Assert.All(results, PropertyTests.AssertSound);
        Assert.All(results.SelectMany(result => result.Violations), broken => Assert.Equal("turned_away", broken.Limit));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_replay_accounts_for_every_trip_too(string name)
    {
        Scenario scenario = Odd(name) with { Limits = new() { Wait = new WaitLimit(10) { Hourly = true } } };
        Result fluid = scenario.Evaluate(2);

        Result replay = new Planner(scenario)
            .Verify(fluid, new EvaluationOptions { Days = 4 }, TestContext.Current.CancellationToken).Verification.Replay;

        Near(fluid.Trips.Ev, replay.Trips.Completed + replay.Trips.Failed + replay.Trips.Unservable);
        Assert.DoesNotMatch("NaN|Infinity", Files.ResultFile.ToJson(replay));
    }

    [Fact]
    public void Where_nothing_arrives_the_gap_waits_and_shares_are_zero()
    {
        Result result = Odd("no EVs").Evaluate(2);

        Assert.Equal((0, 0, 0), (result.Equilibrium.Gap, result.MeanWaitMin, result.Over15MinShare));
        Assert.All(result.Sites, site => Assert.Equal(0, site.PeakTurnedAwayShare + site.HourlyWaitMin.Sum()));
    }

    private static Scenario Odd(string name)
    {
        Scenario plain = Trip(300, 40, 130, 210).Soc(new SocDistribution(0.5, 0.15)).Cv(0.45).Profile(1, 3, 4, 2).Trips(150)
            .EachSite(site => site with { MaxFixed = 4, WaitingBays = 4 });
        return Changes[name](plain with { Mobile = Van, Method = new() { StepMin = 30, SpsaIterations = 10 } });
    }
}
