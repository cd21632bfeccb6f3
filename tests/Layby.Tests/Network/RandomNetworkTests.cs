using Layby.Tests.Simulation;

namespace Layby.Tests.Network;

[Trait("Tier", "Slow")]
public class RandomNetworkTests
{
    [Fact]
    public void A_trip_is_servable_if_some_walk_within_the_detour_serves_it_and_unservable_if_no_walk_does()
    {
        (int byDetour, int byNone) = (0, 0);
        for (int seed = 0; seed < 600; seed++)
        {
            Scenario scenario = RandomNetwork.Draw(seed);
            Result result = scenario.Evaluate(Paper.Plenty);
            Assert.Equal(0, result.Trips.Failed, 1e-6);
            foreach (OdPair trip in scenario.Demand.Od)
            {
                Walks walks = new(scenario, trip);
                (double quickest, double charging) =
                    (walks.QuickestMin(needsCharge: false), walks.QuickestMin(needsCharge: true));
                bool within = charging <= (quickest * (1 + scenario.Drivers.MaxDetour)) + 1e-9;
                bool served = !result.Unservable.Any(row => (row.Origin, row.Destination) == (trip.Origin, trip.Destination));

                // Side trips that each fit the detour may together exceed it.
                Assert.True(served ? double.IsFinite(charging) : !within, $"Seed {seed}, {trip.Origin} to {trip.Destination}");
                Assert.True(served == within || scenario.Drivers.MaxDetour > 0, $"Seed {seed}");
                byDetour += within && charging > quickest + 1e-9 ? 1 : 0;
                byNone += double.IsFinite(charging) ? 0 : 1;
            }
        }

        Assert.True(byDetour > 100 && byNone > 100, $"{byDetour} trips need a detour, and {byNone} have no walk.");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Neither_halving_links_nor_the_order_of_rows_changes_anything(bool halved)
    {
        for (int seed = 0; seed < 150; seed++)
        {
            Scenario scenario = Varied(seed);
            SitePlan[] plan = SomeOpen(scenario, seed);
            Scenario other = halved ? RandomNetwork.Halved(scenario) : RandomNetwork.Shuffled(scenario, new Random(seed));

            (Result expected, Result actual) = (scenario.Evaluate(plan), other.Evaluate(plan));

            Paper.Near(expected.CostPerDay.Total, actual.CostPerDay.Total);
            Paper.Near(expected.Trips.Unservable, actual.Trips.Unservable);
            Assert.All(
                expected.Sites, site => Assert.Equal(site.Sessions, actual.Sites.Single(s => s.Id == site.Id).Sessions, 1e-4));
        }
    }

    [Theory]
    [InlineData(Information.Expected)]
    [InlineData(Information.Live)]
    public void The_engines_agree(Information information)
    {
        for (int seed = 0; seed < 40; seed++)
        {
            Scenario scenario = Varied(seed).Knowing(information);
            SitePlan[] plan = SomeOpen(scenario, seed);

            (Result fluid, Result events) = (scenario.Evaluate(plan), scenario.Replay(150, plan));

            // Of 240 trips a day, a share is measured to about 0.6 in 150 days.
            Assert.Equal(fluid.Trips.Unservable, events.Trips.Unservable, 2.5);
            Assert.Equal(fluid.Trips.Failed, events.Trips.Failed, 2.5);
            Assert.All(fluid.Sites.Zip(events.Sites), both => Assert.Equal(both.First.Sessions, both.Second.Sessions, 2.5));
            Assert.Equal(fluid.CostPerDay.Time, events.CostPerDay.Time, 25 + (0.02 * fluid.CostPerDay.Time));
            Assert.Equal(fluid.CostPerDay.Anxiety, events.CostPerDay.Anxiety, 25 + (0.02 * fluid.CostPerDay.Anxiety));
        }
    }

    private static Scenario Varied(int seed) => RandomNetwork.Draw(seed)
        .Soc(new SocDistribution(0.5, 0.2) { Min = 0.1, At = seed % 3 == 0 ? SocPlace.FirstSite : SocPlace.Entry });

    private static SitePlan[] SomeOpen(Scenario scenario, int seed) =>
        [.. scenario.Plan(Paper.Plenty).Where((_, i) => (i + seed) % 4 != 0)];
}
