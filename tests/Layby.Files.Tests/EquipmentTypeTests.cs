using Layby.Domain.Plans;
using Layby.Fluid.Equilibrium;
using Layby.Numerics;
using Layby.Search;

namespace Layby.Files.Tests;

/// <summary>Takes every type of equipment from its keys to a result, so that one that is only partly added fails here.</summary>
public sealed class EquipmentTypeTests : Folder
{
    public static TheoryData<string> Keys => [.. EquipmentTypes.All.Select(type => type.Key)];

    [Fact]
    public void Every_quantity_in_a_plan_has_a_type() => Assert.Equal(
        typeof(SitePlan).GetProperties().Select(property => property.Name).Except(["Site", "MobileByDay"]).Order(),
        EquipmentTypes.All.Select(type => type.Property.Name).Order());

    [Theory]
    [MemberData(nameof(Keys))]
    public void One_more_adds_its_price_to_the_investment_and_its_annuity_to_capital(string key)
    {
        (EquipmentType type, SitePlan row) = (TypeOf(key), new("s1", 4));
        Planner planner = new(Load(Offering(type, price: 7300, lifeYears: 5)));
        Result Evaluated(SitePlan only) => planner.Evaluate([only], cancellation: TestContext.Current.CancellationToken);

        (Result before, Result after) = (Evaluated(row), Evaluated(type.With(row, type.In(row) + 1)));

        Assert.Equal(7300, after.Investment - before.Investment, 1e-6);
        Assert.Equal(7300 / 5.0 / 365, after.CostPerDay.Capital - before.CostPerDay.Capital, 1e-9);
        Assert.Equal(type.In(row) + 1, type.In(after.Plan[0]));
    }

    [Theory]
    [MemberData(nameof(Keys))]
    public void Its_quantity_comes_back_from_a_plan_s_file(string key)
    {
        (EquipmentType type, string path) = (TypeOf(key), Path.Combine(Root, "plan.csv"));
        SitePlan[] plan = [type.With(new SitePlan("s1", 4), 2)];

        PlanFile.Save(path, plan);

        Assert.Equal(plan, PlanFile.Load(path, Load(Offering(type, price: 7300, lifeYears: 5))));
    }

    [Theory]
    [MemberData(nameof(Keys))]
    public void A_price_below_zero_and_a_life_of_zero_are_errors(string key)
    {
        EquipmentType type = TypeOf(key);

        Assert.Equal(type.PriceKey, Assert.Single(Faults(Offering(type, price: -1, lifeYears: 5))).Key);
        Assert.Equal($"{type.Section}.life_years", Assert.Single(Faults(Offering(type, price: 7300, lifeYears: 0))).Key);
    }

    [Theory]
    [MemberData(nameof(Keys))]
    public void The_search_tries_more_of_it(string key)
    {
        EquipmentType type = TypeOf(key);
        Scenario scenario = Load(Offering(type, price: 7300, lifeYears: 5));
        using SearchRun run = new(new PreparedYear(scenario, Hardware.Widest), new(), null, default);
        Allocation plan = PlanRows.Read(scenario, [new SitePlan("s1", 4)]);

        Assert.Contains(new SearchMoves(run).Resizes(plan, 0), next => next[0][type] > plan[0][type]);
    }

    private static EquipmentType TypeOf(string key) => EquipmentTypes.All.Single(type => type.Key == key);

    private static string[] Offering(EquipmentType type, int price, int lifeYears) =>
    [
        "road.interchanges[2].km=200", "sites.s1.grid_kw=300", "costs.discount_rate=0",
        $"{type.PriceKey}={price}", $"{type.Section}.life_years={lifeYears}",
    ];
}
