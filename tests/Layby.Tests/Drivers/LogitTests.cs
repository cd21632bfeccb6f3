using Layby.Tests.Theory;
using static Layby.Tests.Paper;

namespace Layby.Tests.Drivers;

[Trait("Tier", "Slow")]
public sealed class LogitTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void One_journeys_choices_equal_a_listing_of_its_itineraries(int seed)
    {
        Scenario scenario = RandomScenario.Corridor(seed, sites: 9, km: 600, evTrips: 100)
            .EachSite(site => site with { Direction = Direction.Both });
        scenario = scenario.Od(seed % 2 == 0 ? new OdPair("g0", "g4", 5) : new OdPair("g4", "g1", 5))
            .Soc(new SocDistribution(0.35 + (0.04 * seed), 0) { At = seed % 3 == 0 ? SocPlace.FirstSite : SocPlace.Entry });

        AssertListed(
            scenario with { Drivers = new() { ExtraStopMin = 10 * (seed % 4), ComfortSoc = 0.5 } }, closed: seed % 9, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Many_journeys_classes_and_charges_come_within_half_a_per_cent_of_it(int seed)
    {
        Scenario scenario = RandomScenario.Corridor(seed, sites: 5, km: 450, evTrips: 200, interchanges: 3 + (seed % 2));
        SocDistribution papers = new(0.3, 0.1) { Min = 0.1, Max = 0.5, At = SocPlace.FirstSite };
        VehicleClass small =
            Car with { Id = "small", Share = 0.3, ExitSoc = 0.2, TargetSoc = 0.9, FloorSoc = 0.05, Soc = papers };

        AssertListed(scenario with { Vehicles = [scenario.Vehicles[0] with { Share = 0.7 }, small] }, closed: seed % 7, 0.005);
    }

    [Theory]
    [InlineData(Information.Expected, 500)]
    [InlineData(Information.Expected, 20)]
    [InlineData(Information.Live, 500)]
    [InlineData(Information.None, 500)]
    public void In_steady_traffic_two_queueing_sites_share_drivers_as_their_costs_say(Information information, double failure)
    {
        // Cars reach s1 with 20 % and s2 with 10 %, and a second stop is too tiresome to count.
        Scenario scenario = Trip(150, 30, 60).Bays(3).Knowing(information);
        scenario = scenario with
        {
            Drivers = scenario.Drivers with { ExtraStopMin = 1000 },
            Costs = scenario.Costs with { Failure = failure }
        };
        double betweenMin = 60 * Itineraries.Anxiety(0.3, 0.2, 0.1, 0.3), heeded = information == Information.None ? 0 : 1;

        Result result = scenario.Evaluate(2, 3);

        // The first site has Poisson arrivals. The second also gets its overflow, and so is full more often than Erlang says.
        double share = result.Sites[0].HourlyArrivals.Sum() / 240;
        (double full1, double wait1) = Erlang.Finite(2, 3, share * 10 / 3);
        double atSecond = 1 - share + (share * full1), full2 = result.Sites[1].TurnedAway / (240 * atSecond);
        double first = heeded * ((20 * wait1 * (1 + (1.5 / 9))) + (full1 * ((2 * failure) + (1.5 * betweenMin))));
        double second = (1.5 * betweenMin)
            + (heeded * ((result.Sites[1].MeanWaitMin * (1 + (1.5 * 4 / 9))) + (full2 * 2 * failure)));
        Near(1 / (1 + Math.Exp(0.1 * (first - second))), share, 2e-3);
        Near(240 * atSecond, result.Sites[1].HourlyArrivals.Sum(), 1e-3);
        Assert.True(full2 > Erlang.Finite(3, 3, atSecond * 10 / 3).Full);
        double failed = 240 * atSecond * full2;
        Near(failed, result.Trips.Failed, 2e-3);
        Near((failure * failed) + (failure / 5 * 240 * share * full1), result.CostPerDay.Failure, 2e-3);
        Assert.InRange(result.Equilibrium.Gap, 0, information == Information.Expected ? 1e-4 : 0);
    }

    [Fact]
    public void A_sign_cannot_warn_of_a_queue_that_has_yet_to_form()
    {
        // All have passed s1 before the first reaches the single charger at s2.
        Scenario scenario = Trip(200, 10, 160).Soc(0.7).Calm().Trips(20).Bays(30).AllInHour(8);
        scenario = scenario with { Drivers = scenario.Drivers with { ExtraStopMin = 1000 } };
        double AtSecond(Information information) => scenario.Knowing(information).Evaluate(Plenty, 1).Sites[1].Sessions;

        Near(10, AtSecond(Information.None));
        Near(10, AtSecond(Information.Live), 0.01);
        Assert.InRange(AtSecond(Information.Expected), 1, 5);
    }

    [Theory]
    [InlineData(1e5, 0.1)]
    [InlineData(1e9, 0.1)]
    [InlineData(500, 10)]
    public void Costs_far_past_the_range_of_exp_lose_no_driver(double failure, double sensitivity)
    {
        Scenario scenario = Trip(550, 50, 230, 410).Bays(0);
        scenario = scenario with
        {
            Costs = scenario.Costs with { Failure = failure },
            Drivers = new() { SensitivityPerMin = sensitivity }
        };

        Result result = scenario.Evaluate(2, Plenty, Plenty);

        // Each site is a forced stop, and the first passes on what Erlang B lets in.
        double erlangs = 10.0 / 3 * (1 - Erlang.B(2, 10.0 / 3));
        Near(72 * erlangs, result.Trips.Completed, 1e-3);
        Near(failure * (240 - (72 * erlangs)), result.CostPerDay.Failure, 1e-3);
    }

    [Theory]
    [InlineData(1e4, 5)]
    [InlineData(1e5, 5)]
    [InlineData(1e6, 5)]
    [InlineData(1e6, 60)]
    public void A_huge_risk_evens_out_the_chance_of_finding_twin_sites_full(double failure, int stepMin)
    {
        Scenario scenario = Trip(150, 30, 60).Calm().Bays(2).Step(stepMin);

        Result result = (scenario with { Costs = scenario.Costs with { Failure = failure } }).Evaluate(2);

        Assert.True(result.Equilibrium.Converged, result.Equilibrium.ToString());
        Near(240, result.Trips.Completed + result.Trips.Failed);
        double[] full = [.. result.Sites.Select(site => site.TurnedAway / site.HourlyArrivals.Sum())];
        Near(full[0], full[1], 5e-3);
    }

    private static void AssertListed(Scenario scenario, int closed, double share)
    {
        bool[] open = [.. scenario.Sites.Select((_, site) => site != closed)];
        Itineraries listed = new(scenario, open);

        Result result = scenario.Step(15).Evaluate([.. open.Select(isOpen => isOpen ? Plenty : 0)]);

        double cars = share * result.Trips.Ev / 5;
        Assert.Equal(listed.Failed, result.Trips.Failed, cars);
        Assert.Equal(listed.Unservable, result.Trips.Unservable, cars);
        Near(scenario.Costs.AnxietyPerHour * listed.AnxietyHours, result.CostPerDay.Anxiety, share);
        Assert.All(result.Sites, (site, i) => Assert.Equal(listed.Sessions[i], site.Sessions, cars));
        Assert.All(result.Sites, (site, i) => Assert.Equal(listed.EnergyKwh[i], site.EnergyKwh, 40 * cars));
    }
}
