using System.Text.Json.Nodes;
using Layby.Files.Documents;
using Layby.Studies.Definition;

namespace Layby.Studies.Tests;

[Trait("Tier", "Slow")]
public sealed class FuturesTests : StudyFolder
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 6)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_plan_is_the_best_of_all_by_expected_cost_and_by_worst_regret(int seed)
    {
        Write("scenario.yaml", SmallRoad(seed, mostFixed: 5) + (seed % 3) switch
        {
            0 => "",
            1 => $"limits: {{budget: {100_000 * (4 + (seed % 4))}}}",
            _ => "limits: {turned_away: 0.3}",
        });
        double[] weights = [5, 3, 1 + (seed % 4)];
        string[][] futures =
        [
            ["demand.ev_share=0.04"],
            ["demand.ev_share=0.12", "vehicles.car.kwh_per_100km=24"],
            [$"demand.ev_share=0.{20 + (seed % 7)}", "fixed.price=90000"],
        ];
        string study = "futures:\n" + string.Concat(futures.Select((set, i) =>
            $"  - {{id: f{i}, weight: {weights[i]}, set: {{{string.Join(", ", set).Replace("=", ": ")}}}}}\n"));

        JsonNode expected = Study(study, "--json").Exits(0).Json,
        regret = Study(study + "minimise: worst_regret", "--json").Exits(0).Json;

        Result[][] results = [.. futures.Select(EveryPlan)];
        double[] best = [.. results.Select(future => future.Where(plan => plan.Feasible).Min(plan => plan.CostPerDay.Total))];
        double[][] totals =
        [
            .. Enumerable.Range(0, results[0].Length).Where(plan => results.All(future => future[plan].Feasible))
                .Select(plan => results.Select(future => future[plan].CostPerDay.Total).ToArray()),
        ];
        Assert.Equal(totals.Min(plan => plan.Zip(weights, (cost, w) => cost * w).Sum() / weights.Sum()),
            (double)expected["expected_cost"], 1e-6);
        Assert.Equal(
            totals.Min(plan => plan.Zip(best, (cost, least) => cost - least).Max()), (double)regret["worst_regret"], 1e-6);
        Assert.Equal(best, Rows().Select(row => Number(row["best_total"])));
    }

    [Fact]
    public void The_plan_reads_back_and_gives_each_futures_figures()
    {
        Study("futures: [{id: low, set: {demand: {scale: 0.5}}}, {id: high, set: {demand.scale: 2}}]").Exits(0);

        JsonNode high = Layby("evaluate", Folder, "--plan", At("out/plan.csv"), "--set", "demand.scale=2", "--json")
            .Exits(0).Json;

        Dictionary<string, string> row = Rows()[1];
        Assert.Equal((double)high["cost_per_day"]["total"], Number(row["total"]));
        Assert.True(JsonNode.DeepEquals(
            high["sites"], JsonNode.Parse(File.ReadAllText(At($"out/jobs/{row["job"]}/result.json")))["sites"]));
        Assert.All(Rows(), future => Assert.InRange(Number(future["regret"]), 0, Number(future["total"])));
    }

    [Fact]
    public void A_future_that_offers_less_bounds_the_plan()
    {
        Write("scenario.yaml", Tiny.Replace("max_fixed: 8", "max_fixed: 3")
            + "mobile: {kw: 160, price: 36500, life_years: 10, upkeep_per_day: 5, cost_per_km: 0}");

        Study("futures: [{id: free, weight: 99}, {id: bound, set: {mobile: null, sites.s1.max_fixed: 2}}]").Exits(0);

        Assert.Equal("site,fixed,mobile\ns1,2,0\n", File.ReadAllText(At("out/plan.csv")));
        Assert.Empty(Rows()[1]["forecast_total"]);
    }

    [Fact]
    public void More_draws_keep_the_earlier_ones_and_another_seed_does_not()
    {
        string[] Drawn(string draws)
        {
            Study($"draws: {{{draws}, ranges: {{demand.scale: [0.5, 1.5], sites.s1.waiting_bays: {{min: 1, max: 5, whole: true}}}}}}").Exits(0);
            return [.. Rows().Select(row => $"{row["demand.scale"]} {row["sites.s1.waiting_bays"]}")];
        }

        string[] three = Drawn("count: 3");

        Assert.Equal(three, Drawn("count: 4")[..3]);
        Assert.Empty(three.Intersect(Drawn("count: 3, seed: 2")));
    }

    [Theory]
    [InlineData(null, false, 4, 3)]
    [InlineData(2.0, false, 10.0 / 3, 31.0 / 18)]
    [InlineData(null, true, 4, 4)]
    public void Draws_have_the_mean_and_variance_of_their_distribution(
        double? likeliest, bool whole, double mean, double variance)
    {
        RandomFutures draws = new(20_000) { Ranges = [new KeyRange(1, 7) { Key = "x", Likeliest = likeliest, Whole = whole }] };

        double[] values = [.. draws.Futures().Select(future => Number(((ScalarNode)future.Set[0].Value).Text))];

        Assert.All(values, value => Assert.InRange(value, 1, 7));
        Assert.Equal(mean, values.Average(), 0.05);
        Assert.Equal(variance, values.Average(value => Math.Pow(value - mean, 2)), 0.1);
    }
}
