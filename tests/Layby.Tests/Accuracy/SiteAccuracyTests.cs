using Layby.Evaluation;
using MathNet.Numerics.Statistics;
using static Layby.Tests.Simulation.Simulated;

namespace Layby.Tests.Accuracy;

[Trait("Tier", "Slow")]
public sealed class SiteAccuracyTests
{
    private static readonly (SingleSite Site, int Chargers, SiteAnswer Truth, double WaitErrorMin)[] Cases =
        SiteCases.Reference(Repository.PathTo("tests/cases/site-queues.json"));

    [Fact]
    public void The_fluid_engine_meets_the_reference_days() =>
        AssertWithinBounds([.. Cases.Select(c => Fluid(c.Site, c.Chargers).Errors(c.Truth))]);

    [Fact]
    public void The_events_engine_meets_them_within_sampling_error() => Assert.All(Cases.Index(), row =>
    {
        IReadOnlyDictionary<string, Interval> found = Events(row.Item.Site, row.Item.Chargers, 3e5, row.Index).Site.Intervals;
        SiteAnswer truth = row.Item.Truth;
        Holds(truth.MeanWaitMin, found["mean_wait_min"]);

        // An interval means little where only a handful of cars are seen.
        Holds(truth.TurnedAwayShare,
            truth.TurnedAwayShare > 1e-3 ? found["turned_away_share"] : new(0, found["turned_away_share"].High + 1e-3));
        Holds(truth.Over15MinShare,
            truth.Over15MinShare > 1e-3 ? found["over_15_min_share"] : new(0, found["over_15_min_share"].High + 1e-3));
    });

    [Fact]
    public void The_fluid_engine_meets_the_events_engine_on_random_sites() => AssertWithinBounds(
    [
        .. Enumerable.Range(1, 20).Select(SiteCases.Random)
            .Select((c, seed) => Fluid(c.Site, c.Chargers).Errors(SiteAnswer.Of(Events(c.Site, c.Chargers, 1e6, seed)))),
    ]);

    private static SiteAnswer Fluid(SingleSite site, int chargers) =>
        SiteAnswer.Of(site.Evaluate(chargers, new(), TestContext.Current.CancellationToken));

    private static SingleSiteResult Events(SingleSite site, int chargers, double cars, int seed) =>
        site.Evaluate(chargers, For((int)(cars / site.HourlyArrivals.Sum()), seed), TestContext.Current.CancellationToken);

    private static void AssertWithinBounds((double Wait, double TurnedAway, double Over15Min)[] errors)
    {
        Assert.InRange(errors.Select(error => error.Wait).Median(), 0, 0.01);
        Assert.InRange(errors.Max(error => error.Wait), 0, 0.035);
        Assert.InRange(errors.Max(error => error.TurnedAway), 0, 0.004);
        Assert.InRange(errors.Max(error => error.Over15Min), 0, 0.03);
    }
}
