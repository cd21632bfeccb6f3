using CsCheck;

namespace Layby.Files.Tests;

public sealed class PlanColumnTests : Folder
{
    private const string OddDay = "1. Mai, \"春节\"";

    private Scenario Year => Load("sites.s1.grid_kw=300", "grid.price_per_kw=600") with
    {
        Days = [new DayType("plain", 345), new DayType(OddDay, 20)],
    };

    [Fact]
    public void Extra_grid_and_units_by_day_come_back_exactly()
    {
        (Scenario scenario, string path) = (Year, Path.Combine(Root, "plan.csv"));
        Gen<double> kw = Gen.OneOf(Gen.Double[0, 5000], Gen.Int[0, 9999].Select(n => n / 1000.0));
        Seeded.Each(Gen.Select(kw, Gen.Int[0, 9]), 100, drawn =>
        {
            SitePlan[] plan =
            [
                new("s1", 4, 1) { ExtraGridKw = drawn.Item1 },
                new("s2", 2, 3) { MobileByDay = new Dictionary<string, int> { [OddDay] = drawn.Item2 } },
            ];
            PlanFile.Save(path, plan);
            AssertSame(plan, PlanFile.Load(path, scenario));
            AssertSame(plan, PlanFile.Load(Write("result.json", ResultFile.Document(new { Plan = plan })), scenario));
        });
    }

    [Fact]
    public void Headings_are_read_as_a_spreadsheet_has_them()
    {
        SitePlan row = PlanFile.Load(Write("p.csv", "Site;Fixed;Mobile plain;Extra grid kW\ns1;4;2;12,5\n"), Year)[0];
        Assert.Equal((0, 2, 12.5), (row.Mobile, row.MobileByDay["plain"], row.ExtraGridKw.Value));
    }

    [Theory]
    [InlineData("mobile_plian\ns1,4,0,1\ns2,4,0,1", "p.csv:2", "Did you mean 'plain'?")]
    [InlineData("Mobile plian\ns1,4,0,1", "p.csv:2", "Did you mean 'plain'?")]
    [InlineData("mobile_plain\ns1,4,0,1.5", "p.csv:2", "whole number")]
    [InlineData("mobile_plain\ns1,4,0,-1", "p.csv:2", "is -1")]
    [InlineData("extra_grid_kw\ns1,4,0,\ns2,4,0,50", "p.csv:3", "has no grid_kw")]
    [InlineData("extra_grid_kw\ns1,4,0,-5", "p.csv:2", "is -5")]
    [InlineData("extra_grid\ns1,4,0,5", "p.csv:1", "If it means extra_grid_kw")]
    public void A_column_that_does_not_fit_is_refused(string rest, string where, string words) =>
        AssertOnly(Refusal($"site,fixed,mobile,{rest}\n", Year), where, words);

    [Fact]
    public void Extra_grid_needs_a_price() =>
        AssertOnly(Refusal("site,fixed,extra_grid_kw\ns1,4,50\n", Year with { Grid = new() }), "p.csv:2", "grid.price_per_kw");

    private static void AssertSame(IReadOnlyList<SitePlan> expected, IReadOnlyList<SitePlan> actual)
    {
        Assert.Equal(
            expected.Select(row => row with { MobileByDay = null }), actual.Select(row => row with { MobileByDay = null }));
        Assert.Equal(expected.Select(row => row.MobileByDay?.ToArray()), actual.Select(row => row.MobileByDay?.ToArray()));
    }

    private IReadOnlyList<Fault> Refusal(string text, Scenario scenario) =>
        Assert.Throws<InputException>(() => PlanFile.Load(Write("p.csv", text), scenario)).Faults;
}
