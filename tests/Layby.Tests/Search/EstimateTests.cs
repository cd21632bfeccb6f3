using Layby.Domain.Plans;
using Layby.Fluid.Drivers;
using Layby.Fluid.Equilibrium;
using Layby.Numerics;
using Layby.Search;

namespace Layby.Tests.Search;

public sealed class EstimateTests
{
    [Theory]
    [InlineData(Feature.None, 1)]
    [InlineData(Feature.None, 2)]
    [InlineData(Feature.Power | Feature.Attraction, 3)]
    [InlineData(Feature.Days | Feature.Prices, 4)]
    [InlineData(Feature.Beyond, 5)]
    [InlineData(Feature.DriveOn | Feature.Handover, 6)]
    [InlineData(Feature.DayCv, 7)]
    [InlineData(Feature.Beyond | Feature.Attraction, 10)]
    [InlineData(Feature.Outages, 8)]
    [InlineData(Feature.Power | Feature.Grid | Feature.PartialCharges, 9)]
    internal void A_charger_s_estimated_value_is_near_its_evaluated_one(Feature features, int seed)
    {
        Scenario scenario = FeatureCases.Make(features, seed).Scenario
            .EachSite(site => site with { Direction = Direction.Both }).Step(30);
        Planner planner = new(scenario);
        using SearchRun run = new(planner.Year, new SearchOptions { Threads = 1 }, null, TestContext.Current.CancellationToken);
        PlanEvaluator exact = PlanEvaluator.Exact(run, FluidCorrections.None);
        TrialPlan at = exact.Evaluate(ProportionalRule.Plan(run));
        Allocation[] steps =
        [
            .. from site in Enumerable.Range(0, 6)
               from change in new[] { 1, -1 }
               where at.Plan.Units(site) > 2
               select at.Plan.With(site, at.Plan[site].Plus(EquipmentTypes.Fixed, change)),
        ];

        TrialPlan[] estimated = exact.Estimates.Of(at, steps), evaluated = exact.Evaluate(steps, at);

        // The bounds that docs/speed.md gives.
        double share = features.HasFlag(Feature.DriveOn) ? 0.5 : 0.25;
        double charger = Objective.For(run).PerCharger;
        Assert.NotEmpty(steps);
        Assert.All(
            estimated.Zip(evaluated, (first, second) => (Estimated: first.Cost - at.Cost, Evaluated: second.Cost - at.Cost)),
            step => Assert.Equal(step.Evaluated, step.Estimated, share * (charger + Math.Abs(step.Evaluated))));
    }

    [Fact]
    public void Where_drivers_have_no_choice_the_estimate_is_the_site_s_own_queue()
    {
        // Each car has one site in reach, and no charger ever turns one away.
        Scenario scenario = Paper.Trip(1200, 60, 260, 460, 660, 860, 1060).Trips(240).Bays(40).Calm().Cv(1).Step(60);
        using SearchRun run = new(new Planner(scenario).Year, new SearchOptions(), null, TestContext.Current.CancellationToken);
        PlanEvaluator exact = PlanEvaluator.Exact(run, FluidCorrections.None);
        TrialPlan at = exact.Evaluate(PlanRows.Read(scenario, scenario.Plan(5, 5, 5, 5, 5, 5)));

        // A branch does not scale its estimates by evaluations.
        TrialPlan more = exact.Branch(run).Estimates.Of(at, [PlanRows.Read(scenario, scenario.Plan(6, 5, 5, 5, 5, 5))])[0];

        // Erlang C, for 10 / 3 erlangs and sessions of 20 minutes.
        static double WaitMin(int chargers)
        {
            double blocked = Enumerable.Range(1, chargers).Aggregate(1.0, (b, n) => 10.0 / 3 * b / (n + (10.0 / 3 * b)));
            return blocked / (1 - (10.0 / 3 / chargers * (1 - blocked))) * 20 / (chargers - (10.0 / 3));
        }

        Paper.Near(240 * (WaitMin(6) - WaitMin(5)), more.Service.WaitedMin - at.Service.WaitedMin, 1e-3);
    }

    [Theory]
    [InlineData(Feature.None)]
    [InlineData(Feature.Power | Feature.Attraction)]
    [InlineData(Feature.Beyond)]
    internal void A_whole_day_loaded_at_once_gives_the_sessions_of_its_time_steps(Feature features)
    {
        // With few pairs, since the time steps would load only a sample of many, and on their fewest stops.
        Scenario scenario = FeatureCases.Make(features, seed: 1).Scenario
            .Od(new OdPair("g1", "g3", 1), new OdPair("g3", "g0", 1));
        Allocation[] plans =
        [
            .. Enumerable.Range(53, 11).Select(open =>
                PlanRows.Read(scenario,
                    [.. scenario.Sites.Select((site, i) => new SitePlan(site.Id, Math.Max(site.Existing, (open >> i) & 1)))])),
        ];
        foreach (SimdWidth width in new[] { SimdWidth.Scalar, Hardware.Widest })
        {
            DaySolver day = new PreparedYear(scenario, width).Days[0].DaySolver;
            foreach ((Allocation plan, DailyLoad load) in plans.Zip(day.Daily.Load(plans)))
            {
                PartOutcome[] parts =
                    [.. day.Model.Parts.Select(part => day.Unqueued(part, plan, Day.Hours, thin: true, threads: 1))];
                Assert.All(
                    parts.SelectMany(part => part.Sites), site => Assert.Equal(site.Totals.Sessions, load.Sessions[site.Site], 1e-4));
                Assert.Equal(parts.Sum(part => part.Trips.Failed), load.Trips.Failed, 1e-6);
                Assert.Equal(parts.Sum(part => part.Trips.AnxietyMin), load.Trips.AnxietyMin, 1e-2);
                Assert.Equal(parts.Sum(part => part.Trips.ExtraMin), load.Trips.ExtraMin, 1e-2);
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Each_job_of_a_pipeline_sees_all_but_the_last_few_results(int threads)
    {
        (List<int> seen, int made) = ([], 0);
        Func<int> Make()
        {
            (int taken, int pauseMs) = (seen.Count, made * 7 % 3);
            return made++ == 30 ? null : () =>
            {
                Thread.Sleep(pauseMs);
                return taken;
            };
        }

        Threads.Pipeline(window: 3, threads, () => made > 30 ? null : Make(), seen.Add);

        Assert.Equal(Enumerable.Range(0, 30).Select(job => Math.Max(0, job - 2)), seen);
        Assert.Throws<TimeoutException>(
            () => Threads.Pipeline<int>(3, threads, () => () => throw new TimeoutException(), seen.Add));
    }
}
