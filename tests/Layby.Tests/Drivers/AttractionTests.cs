using static Layby.Tests.Paper;

namespace Layby.Tests.Drivers;

public sealed class AttractionTests
{
    [Theory]
    [InlineData(Engine.Fluid, Information.Expected, 10, 1e-6)]
    [InlineData(Engine.Fluid, Information.Live, -5, 1e-6)]
    [InlineData(Engine.Events, Information.Expected, -5, 0.02)]
    [InlineData(Engine.Events, Information.Live, 10, 0.02)]
    public void Two_like_sites_share_drivers_by_the_logit_of_their_attraction_and_the_cost_is_unchanged(
        Engine engine, Information information, double minutes, double tolerance)
    {
        Scenario like = Trip(150, 30, 60).Calm();
        like = like with { Drivers = like.Drivers with { Information = information, ExtraStopMin = 300 } };

        Result result = new Planner(like.EachSite(site => site with { AttractionMin = site.Id == "s2" ? minutes : 0 })).Evaluate(
            like.Plan(Plenty),
            new() { Engine = engine, Days = engine == Engine.Events ? 200 : null },
            TestContext.Current.CancellationToken);

        Near(240 / (1 + Math.Exp(-0.1 * minutes)), result.Sites[1].Sessions, tolerance);
        Near(240 * 20.0 / 60 * 30, result.CostPerDay.Time, tolerance);
    }

    [Fact]
    public void A_trip_that_needs_no_charge_passes_the_most_attractive_site() =>
        Assert.Equal(0, Trip(150, 30, 60).Soc(0.75).EachSite(site => site with { AttractionMin = 500 }).Evaluate(5).Sessions);

    [Theory]
    [Trait("Tier", "Slow")]
    [InlineData("s1")]
    [InlineData("s2")]
    public void The_search_builds_most_where_drivers_prefer_to_stop(string preferred)
    {
        Scenario s = Trip(150, 30, 60).Calm()
            .EachSite(site => site with { Existing = 1, MaxFixed = 9, AttractionMin = site.Id == preferred ? 55 : 0 });

        (Result auto, Result exhaustive) = (s.Find(Solver.Auto), s.Find(Solver.Exhaustive));

        Assert.Equal(preferred, auto.Plan.MaxBy(row => row.Fixed).Site);
        Near(exhaustive.CostPerDay.Total, auto.CostPerDay.Total);
    }
}
