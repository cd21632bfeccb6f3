using Layby.Files;
using Layby.Fluid.Drivers;
using Layby.Fluid.Equilibrium;
using Layby.Numerics;

namespace Layby.Tests.Equilibrium;

[Trait("Tier", "Slow")]
public sealed class ShortcutTests
{
    private static readonly Lazy<Planner> Large = new(() => Prepared(LargeRoad()));

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private static SitePlan[] Plan =>
        [.. Large.Value.Scenario.Sites.Select((site, i) => new SitePlan(site.Id, i % 4 == 0 ? 0 : 6))];

    [Fact]
    public void They_move_the_total_by_under_a_thousandth_and_no_count_of_trips()
    {
        Scenario scenario = Large.Value.Scenario;
        Result quick = Large.Value.Evaluate(Plan, cancellation: Cancellation);
        Result full = Prepared(scenario with { Method = scenario.Method with { Shortcuts = false } })
            .Evaluate(Plan, cancellation: Cancellation);

        Assert.Equal((true, null), (quick.Equilibrium.Shortcuts, full.Equilibrium.Shortcuts));
        Assert.True(quick.Equilibrium.Converged);
        Paper.Near(full.CostPerDay.Total, quick.CostPerDay.Total, 1e-3);
        Paper.Near(full.Trips.NeedCharge, quick.Trips.NeedCharge, 1e-9);
        Paper.Near(full.Trips.Unservable, quick.Trips.Unservable, 1e-9);
        Paper.Near(quick.Trips.Ev, quick.Trips.Completed + quick.Trips.Failed + quick.Trips.Unservable, 1e-9);
    }

    [Fact]
    public void One_evaluation_is_the_same_on_any_number_of_threads()
    {
        Assert.Contains(Large.Value.Year.Parts, part => part.Part.Batches > 1);
        string On(int threads) => ResultFile.ToJson(
            new Planner(Large.Value.Scenario, Hardware.Widest, threads)
                .Evaluate(Plan, new() { Threads = threads }, Cancellation));

        Assert.Equal(On(1), On(3));
    }

    [Fact]
    public void An_edit_from_the_last_equilibrium_gives_the_figures_of_a_fresh_evaluation()
    {
        SitePlan[] edited = [Plan[0] with { Fixed = 3 }, Plan[1] with { Fixed = 4 }, .. Plan[2..]];
        Large.Value.Evaluate(Plan, cancellation: Cancellation);

        Result warm = Large.Value.EvaluateEdit(edited, threads: null, Cancellation);

        Result cold = Large.Value.Evaluate(edited, cancellation: Cancellation);
        Assert.True(warm.Equilibrium.Converged);
        Paper.Near(cold.CostPerDay.Total, warm.CostPerDay.Total, SolverAccuracy.TargetGap);
    }

    [Fact]
    public void A_search_keeps_to_the_budget_and_leaves_no_step_that_clearly_saves()
    {
        Scenario free = Large.Value.Scenario;
        double budget = 150 * free.Fixed.Price;

        Result found = Prepared(free.Budget(budget)).FindPlan(new SearchOptions { Effort = 0.2 }, cancellation: Cancellation);

        Assert.True(found.Feasible);
        Assert.InRange(found.Investment, 0.98 * budget, budget);
        Assert.True(found.CostPerDay.Total < found.Baseline.CostPerDay.Total);
        double charger = (found.CostPerDay.Capital + found.CostPerDay.Operation) / found.Plan.Sum(site => site.Fixed);
        Assert.All(
            found.Margins.SelectMany(site => new[] { site.OneMore, site.OneFewer }).Where(step => step is { Breaks: [] }),
            step => Assert.True(step.CostPerDay > -charger / 4));
    }

    [Fact]
    public void A_sample_keeps_a_journey_s_trips_and_on_average_their_charge()
    {
        SliceSample sample = SliceSample.For(Large.Value.Scenario, Large.Value.Year.Days[0].Model.Trips.Destinations);
        SocSlice[] slices = [.. SocSlice.Cut(new SocDistribution(0.6, 0.2), [.. Enumerable.Range(1, 49).Select(i => i / 50.0)])];
        int picks = 0;

        List<SocSlice>[] samples = [.. Enumerable.Range(0, 2000).Select(_ => sample.Of(slices, trips: 0.01, ref picks))];

        Assert.All(samples, each => Assert.InRange(each.Count, 1, 10));
        Assert.All(samples, each => Paper.Near(1, each.Sum(slice => slice.Share), 1e-12));
        static double Mean(IEnumerable<SocSlice> some) => some.Sum(slice => slice.Share * slice.Mean);
        Paper.Near(Mean(slices), samples.Average(Mean), 2e-3);
    }

    private static Planner Prepared(Scenario scenario) => new(scenario, Hardware.Widest, threads: null);

    private static Scenario LargeRoad()
    {
        Scenario s = RandomScenario.Corridor(5, sites: 48, km: 900, evTrips: 4000, interchanges: 46);
        return s with
        {
            Sites = [.. s.Sites.Select(site => site with { Direction = Direction.Both })],
            Vehicles =
            [
                .. Enumerable.Range(0, 5)
                    .Select(i => s.Vehicles[0] with { Id = $"v{i}", Share = 0.2, BatteryKwh = 55 + (6 * i) }),
            ],
        };
    }
}
