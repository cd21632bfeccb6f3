using System.Text.Json.Nodes;

namespace Layby.Studies.Tests;

[Trait("Tier", "Slow")]
public sealed class StagesTests : StudyFolder
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(7, 6)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_schedule_is_the_best_of_all_that_remove_nothing(int seed)
    {
        Write("scenario.yaml", SmallRoad(seed, mostFixed: 4));
        Random random = new(seed);
        (bool carryOver, string limit) = (seed % 2 == 0, seed % 3 == 0 ? "0.6" : "null");
        (int Year, double Share, int Price, int Budget)[] stages =
        [
            (2030, 0.06, 100_000, 50_000 * random.Next(6, 11)),
            (2032, 0.12, 10_000 * random.Next(7, 14), 50_000 * random.Next(2, 7)),
            (2035, 0.24, 10_000 * random.Next(5, 12), 50_000 * random.Next(2, 7)),
        ];
        string rows = string.Join(", ", stages.Select(s =>
            FormattableString.Invariant(
                $"{{year: {s.Year}, budget: {s.Budget}, set: {{demand.ev_share: {s.Share}, fixed.price: {s.Price}}}}}")));

        JsonNode found =
            Study($"stages: [{rows}]\nuntil: 2039\ncarry_over: {carryOver}\nset: {{limits.turned_away: {limit}}}", "--json").Json;

        // Each purchase is paid off at its own year's price, and each year's costs are discounted from its end.
        Result[][] results =
        [
            .. stages.Select(s =>
                EveryPlan(FormattableString.Invariant($"demand.ev_share={s.Share}"), $"fixed.price={s.Price}",
                    $"limits.turned_away={limit}")),
        ];
        int[] ends = [2032, 2035, 2040];
        double Least(int stage, int before, double capital, double left) => stage == 3 ? 0 : (
            from next in Enumerable.Range(0, results[stage].Length)
            let now = results[stage][next]
            where now.Feasible && now.Plan.Zip(results[stage][before].Plan).All(site => site.First.Fixed >= site.Second.Fixed)
            let spent = now.Investment - results[stage][before].Investment
            where spent <= stages[stage].Budget + left
            let annuities = capital + (spent * 0.05 / (1 - Math.Pow(1.05, -10)) / 365)
            let days = Enumerable.Range(stages[stage].Year, ends[stage] - stages[stage].Year)
                .Sum(year => 365 / Math.Pow(1.05, year - 2029))
            select (days * (now.CostPerDay.Total - now.CostPerDay.Capital + annuities))
                + Least(stage + 1, next, annuities, carryOver ? stages[stage].Budget + left - spent : 0))
            .DefaultIfEmpty(double.PositiveInfinity).Min();
        double least = Least(0, 0, 0, 0);
        Assert.Equal(double.IsFinite(least), (bool)found["feasible"]);
        Assert.True(double.IsInfinity(least) || Math.Abs(((double)found["present_cost"] / least) - 1) < 1e-9,
            $"{found["present_cost"]}, {least}");
    }

    [Fact]
    public void An_early_stage_opens_the_site_that_later_ones_need()
    {
        // Either site serves everyone, but opening one is dear, and only the dearer has room to grow.
        Write("scenario.yaml", Tiny.Replace(
            "  - {id: s1, km: 60, direction: increasing, max_fixed: 8, waiting_bays: 3}",
            "  - {id: small, km: 60, max_fixed: 4, opening_cost: 900000}\n"
                + "  - {id: large, km: 60, max_fixed: 20, opening_cost: 1000000}"));

        JsonNode found = Study("stages: [{year: 2030, set: {demand.scale: 0.5}}, {year: 2035, set: {demand.scale: 4}}]", "--json")
            .Exits(0).Json;

        Assert.All(Rows("schedule.csv"), row => Assert.Equal(row["site"] == "large", Number(row["fixed"]) > 0));
        Assert.True((double)found["stage_by_stage"]["present_cost"] > (double)found["present_cost"]);
        Assert.Equal("2039", Rows()[1]["last_year"]);
    }

    [Fact]
    public void Chargers_stay_when_demand_falls_and_keep_the_price_of_their_year()
    {
        Study("stages: [{year: 2030}, {year: 2035, set: {demand.scale: 0.1, fixed.price: 1000000}}]").Exits(0);

        // 36,500 over ten years is 10 a day.
        Dictionary<string, string>[] stages = Rows();
        double chargers = Number(stages[0]["fixed"]);
        Assert.Equal((chargers, 0), (Number(stages[1]["fixed"]), Number(stages[1]["investment"])));
        Assert.All(stages, stage => Assert.Equal(10 * chargers, Number(stage["capital"]), 1e-9));
        Assert.All(stages, stage => Assert.Equal(5 * 365 * Number(stage["total"]), Number(stage["present_cost"]), 1e-6));
    }

    [Fact]
    public void A_mobile_unit_is_bought_once_and_still_paid_for_when_it_is_idle()
    {
        Write("scenario.yaml", Tiny.Replace("max_fixed: 8", "max_fixed: 2")
            + "mobile: {kw: 160, price: 73000, life_years: 10, upkeep_per_day: 20, cost_per_km: 0}");

        Study("stages: [{year: 2030}, {year: 2031}, {year: 2032, set: {demand.scale: 0.01}}]").Exits(0);

        Assert.Equal([146_000, 0, 0], Rows().Select(stage => Number(stage["investment"])));
        Assert.All(Rows(), stage => Assert.Equal((2 * 10) + 20, Number(stage["capital"]), 1e-9));
    }

    [Theory]
    [InlineData(false, 2)]
    [InlineData(true, 3)]
    public void Unspent_money_lapses_unless_it_is_carried_over(bool carryOver, int chargers)
    {
        Study($"stages: [{{year: 2030, budget: 60000}}, {{year: 2031}}]\ncarry_over: {carryOver}").Exits(0);

        Assert.Equal([1, chargers], Rows().Select(stage => Number(stage["fixed"])));
    }

    [Fact]
    public void With_too_little_money_the_nearest_schedule_is_still_written()
    {
        Run run = Study("stages: [{year: 2030, budget: 36500}, {year: 2031, budget: null}]", "--set", "limits.turned_away=0.05");

        Assert.Contains("breaks one in 2030", run.Exits(3).Words);
        Assert.Equal(["false", "true"], Rows().Select(stage => stage["feasible"]));
    }
}
