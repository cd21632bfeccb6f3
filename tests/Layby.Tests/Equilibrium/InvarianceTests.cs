namespace Layby.Tests.Equilibrium;

/// <summary>Relations that must hold whatever the scenario, on random ones that mix every feature.</summary>
[Trait("Tier", "Slow")]
public class InvarianceTests
{
    // The equilibrium stops at a gap of 1e-4, and two ways to it may stop on either side.
    private const double Near = 5e-4;

    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(0, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Parts_sum_to_totals_in_both_engines(int seed)
    {
        (Scenario scenario, SitePlan[] plan) = Case(seed);
        scenario = scenario with { Days = [.. scenario.Days.Select(day => day with { PerYear = 0.8 * day.PerYear })] };
        foreach (Result result in new[] { Evaluate(scenario, plan), Evaluate(scenario, plan, Engine.Events) })
        {
            Same(result.Trips.Ev, result.Trips.Completed + result.Trips.Failed + result.Trips.Unservable);
            Same(result.Sessions, result.Sites.Sum(site => site.Sessions));
            Same(result.TurnedAway, result.Sites.Sum(site => site.TurnedAway));
            Same(result.CostPerYear, 365 * result.CostPerDay.Total);
            Same(result.CostPerYear, (result.DayTypes ?? [result]).Sum(day => day.CostPerYear));
            Assert.All(result.Sites, site => Assert.InRange(site.MobileKwh, 0, site.EnergyKwh + 1e-6));
            Assert.All(result.Sites, site => Assert.InRange(
                site.HourlyArrivals.Sum(), site.Sessions - 1e-6, site.Sessions + site.TurnedAway + 1e-6));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Splitting_each_class_in_halves_changes_nothing(int seed) => Unchanged(seed, scenario => scenario with
    {
        Vehicles =
        [
            .. scenario.Vehicles.Select(v => v with { Share = v.Share / 2 })
                .SelectMany(half => new[] { half, half with { Id = $"{half.Id}2" } }),
        ],
    });

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Splitting_each_day_type_in_halves_changes_nothing(int seed) => Unchanged(seed, scenario => scenario with
    {
        Days =
        [
            .. from day in scenario.Days.DefaultIfEmpty(new DayType("every", 365))
               from half in "ab"
               select day with { Id = day.Id + half, PerYear = day.PerYear / 2, Spells = day.Spells / 2 },
        ],
    });

    /// <summary>A new interchange is a new place to turn round, so units are not moved here.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void Splitting_each_link_in_halves_changes_nothing(int seed) => Unchanged(
        seed,
        scenario => scenario with
        {
            Road = scenario.Road with
            {
                Interchanges =
                [
                    .. scenario.Road.Interchanges,
                    .. scenario.Road.Interchanges.Zip(
                        scenario.Road.Interchanges.Skip(1), (a, b) => a with { Id = $"{a.Id}-half", Km = (a.Km + b.Km) / 2 }),
                ],
            },
        },
        scenario => scenario with { Sites = [.. scenario.Sites.Select(site => site with { Cluster = null })] });

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_order_of_rows_changes_nothing(int seed) => Unchanged(seed, scenario => scenario with
    {
        Road = scenario.Road with { Interchanges = [.. scenario.Road.Interchanges.Reverse()] },
        Sites = [.. scenario.Sites.Reverse()],
        Demand = scenario.Demand with { Od = [.. scenario.Demand.Od.Reverse()] },
        Vehicles = [.. scenario.Vehicles.Reverse()],
        Days = [.. scenario.Days.Reverse()],
    });

    private static void Unchanged(int seed, Func<Scenario, Scenario> change, Func<Scenario, Scenario>? first = null)
    {
        (Scenario scenario, SitePlan[] plan) = Case(seed);
        scenario = first?.Invoke(scenario) ?? scenario;
        (Result before, Result after) = (Evaluate(scenario, plan), Evaluate(change(scenario), plan));

        Same(before.Investment, after.Investment);
        Same(before.CostPerDay.Operation, after.CostPerDay.Operation);
        Same(before.CostPerDay.Total, after.CostPerDay.Total);
        Same(before.Trips.Unservable, after.Trips.Unservable);
        Assert.All(before.Sites, site => Same(site.Sessions, after.Sites.Single(other => other.Id == site.Id).Sessions));
    }

    private static (Scenario, SitePlan[]) Case(int seed)
    {
        Scenario scenario = MixedScenario.Make(seed);
        IReadOnlyList<SitePlan> rule = new Planner(scenario).FindPlan(
            new SearchOptions { Solver = Solver.Proportional, TimeLimit = TimeSpan.Zero },
            null, TestContext.Current.CancellationToken).Plan;
        return (scenario, [.. rule.Select(site => site with { Mobile = scenario.Mobile is null ? 0 : site.Fixed / 3 })]);
    }

    private static Result Evaluate(Scenario scenario, SitePlan[] plan, Engine engine = Engine.Fluid) =>
        new Planner(scenario).Evaluate(
            plan, new EvaluationOptions { Engine = engine, Days = 20 }, TestContext.Current.CancellationToken);

    private static void Same(double expected, double actual) =>
        Assert.Equal(expected, actual, Near * Math.Max(10, Math.Abs(expected)));
}
