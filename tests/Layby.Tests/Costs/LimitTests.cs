using Layby.Tests.Theory;
using static Layby.Tests.Paper;

namespace Layby.Tests.Costs;

public sealed class LimitTests
{
    private static readonly Scenario Capped =
        OneStop().EachSite(site => site with { Existing = 2, MaxFixed = 6 }) with { Mobile = Van };

    [Theory]
    [InlineData(7, 0, "max_fixed", 7, 6)]
    [InlineData(1, 0, "existing", 1, 2)]
    [InlineData(5, 3, "max_ratio", 3, 2)]
    public void A_limit_on_equipment_is_named_with_its_site(int chargers, int mobile, string limit, double value, double allowed)
    {
        Result result = Capped.Evaluate(new SitePlan("s1", chargers, mobile));

        Violation broken = Assert.Single(result.Violations);
        Assert.False(result.Feasible);
        Assert.Equal((limit, "s1", value, allowed), (broken.Limit, broken.Site, broken.Value, broken.Allowed));
    }

    [Fact]
    public void Limits_met_exactly_are_met()
    {
        double price = (4 * 146_000) + (3 * 730_000);

        Assert.True(Capped.Budget(price).Evaluate(new SitePlan("s1", 6, 3)).Feasible);
        Assert.Equal("budget", Assert.Single(Capped.Budget(price - 1).Evaluate(new SitePlan("s1", 6, 3)).Violations).Limit);
        Assert.True(Capped.Budget(0).Evaluate(2).Feasible);
    }

    [Fact]
    public void The_chance_of_being_turned_away_is_limited_at_the_worst_time_and_not_on_average()
    {
        // For twelve hours the site is offered 3 erlangs, and for twelve 1.
        Scenario scenario = OneStop(2, bays: 0).Profile(1, 3);
        Result Within(double limit) => (scenario with { Limits = new() { TurnedAway = limit } }).Evaluate(4);

        Violation broken = Assert.Single(Within(Erlang.B(4, 3) - 0.001).Violations);

        Assert.Equal(("turned_away", "s1"), (broken.Limit, broken.Site));
        Near(Erlang.B(4, 3), broken.Value, 1e-3);
        Assert.True(Within(Erlang.B(4, 3) + 0.001).Feasible);
    }

    [Fact]
    public void Closing_every_site_breaks_it_by_the_share_of_those_who_need_a_charge()
    {
        VehicleClass[] classes = [Car with { Share = 0.01 }, Car with { Id = "full", Share = 0.99, Soc = new(0.9, 0) }];

        Result result = (OneStop() with { Vehicles = classes, Limits = new() { TurnedAway = 0.05 } }).Evaluate(0);

        Violation broken = Assert.Single(result.Violations);
        Assert.Equal(("turned_away", null), (broken.Limit, broken.Site));
        Near(1, broken.Value);
    }
}
