using Layby.Numerics;
using Layby.Search;
using Layby.Simulation;
using Layby.Validation;

namespace Layby.Tests.Search;

/// <summary>What a search and a replay do when time is short. None of this depends on how fast the machine is.</summary>
[Trait("Tier", "Slow")]
public sealed class DeadlineTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void A_replay_past_its_deadline_keeps_the_few_blocks_that_an_interval_needs()
    {
        EvaluationOptions late = new() { Threads = 1, Deadline = Deadline.In(0) };

        Assert.Equal([10, 10, 10, 10], DayBlocks.Run(640, late, block => block.Days, Token));
        Assert.Equal(640, DayBlocks.Run(640, late with { Deadline = Deadline.In(1e6) }, block => block.Days, Token).Sum());
    }

    [Fact]
    public void A_search_offers_the_baseline_first_and_its_replayed_plan_last()
    {
        List<InterimResult> offered = [];
        Planner planner = new(RandomScenario.Corridor(1, sites: 4, km: 200, evTrips: 300, interchanges: 4));

        Result result = planner.FindPlan(new() { Interim = offered.Add, Replay = new() { Days = 40 } }, null, Token);

        Result first = offered[0].Stated(StopReason.TimeLimit), last = offered[^1].Stated(StopReason.Cancelled);
        Assert.Equal(result.Baseline.Plan, first.Plan);
        Assert.Contains("not been simulated", first.Verdict);
        Assert.Equal(result.Plan, last.Plan);
        Assert.NotNull(last.Verification);
    }

    [Fact]
    public void A_large_scenario_with_no_time_gets_rough_figures_and_says_so()
    {
        Planner planner = new(RandomScenario.Corridor(1, sites: 260, km: 400, evTrips: 5000, interchanges: 12));

        Result result = planner.FindPlan(new() { Deadline = Deadline.In(0) }, null, Token);

        Assert.Contains("no time to evaluate it in full", result.Verdict);
        Assert.Equal(StopReason.TimeLimit, result.Search.Stopped);
    }

    [Fact]
    public void An_error_on_any_thread_reaches_the_caller_as_it_is() => Assert.Throws<InputException>(() =>
        Threads.Map<int, int>([1, 2, 3], 2, _ => throw new InputException(MemoryLimit.OutOfMemoryError), Token));

    [Fact]
    public void Running_out_of_memory_is_recognised_inside_other_errors()
    {
        Assert.True(MemoryLimit.IsOutOfMemory(new AggregateException(new IOException(), new InsufficientMemoryException())));
        Assert.False(MemoryLimit.IsOutOfMemory(new AggregateException(new IOException())));
    }
}
