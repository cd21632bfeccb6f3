namespace Layby.Studies.JointPlanning;

/// <summary>Improves schedules side by side. Each sizes its sites, and reshapes only when no sizing helps.</summary>
internal sealed class ScheduleDescent(IJointProblem problem, ScheduleEvaluator evaluator, double mostWork)
{
    private readonly HashSet<DescentState> _visited = [];

    /// <summary>Whether to forgo a round that would overrun the allowance, rather than stop after it.</summary>
    public bool StaysWithinWork { get; init; }

    public bool IsOutOfWork => evaluator.Work >= mostWork;

    public void Descend(Schedule[] from)
    {
        DescentState[] states =
            [.. from.Where(at => evaluator[at] is not null).Select(at => new DescentState(at, Reshape: false))];
        while (!IsOutOfWork && (states = [.. states.Where(_visited.Add)]).Length > 0)
        {
            Schedule[][] steps = [.. states.Select(state => problem.Steps(state.At, state.Reshape).Distinct().ToArray())];
            int fresh = steps.Sum(ofDescent => ofDescent.Count(step => !evaluator.Knows(step)));
            if (StaysWithinWork && evaluator.Work + (fresh * evaluator.WorkPerPlan / states[0].At.Plans.Length) > mostWork)
            {
                return;
            }

            Examine(states, steps);
            Schedule[][] bundles = [.. states.Select((state, i) => Together(state, steps[i]))];
            Examine(states, bundles);
            states = [.. states.Select((state, i) => Next(state, steps[i], bundles[i])).OfType<DescentState>()];
        }
    }

    private void Examine(DescentState[] states, Schedule[][] wanted) =>
        evaluator.Examine(states.SelectMany((state, i) => wanted[i].Select(schedule => (state.At, schedule))));

    private Schedule[] Together(DescentState state, Schedule[] steps)
    {
        // Sizing has been evaluated before reshaping is, so the two can be bundled at no cost.
        ScheduleScore here = evaluator[state.At]!;
        IEnumerable<Schedule> all = steps.Union(state.Reshape ? problem.Steps(state.At, reshape: false) : []);
        CombinedSteps bundles = new(
            state.At, here, all.Where(step => evaluator[step] is not null).Select(step => (step, evaluator[step]!)));
        return here.Excess == 0 ? [.. bundles.Promising()] : bundles.Cheaper() is { } cheaper ? [cheaper] : [];
    }

    private DescentState? Next(DescentState state, Schedule[] steps, Schedule[] bundles)
    {
        ScheduleScore here = evaluator[state.At]!;
        Schedule? Best(IEnumerable<Schedule> among) =>
            among.Where(next => evaluator[next]?.DescentOrder.CompareTo(here.DescentOrder) < 0)
                .MinBy(next => evaluator[next]!.DescentOrder);
        Schedule? best = (here.Excess > 0 ? Best(bundles) : null) ?? Best(steps.Concat(bundles));
        return best is not null ? new DescentState(best, Reshape: false) : state.Reshape ? null : state with { Reshape = true };
    }

    private sealed record DescentState(Schedule At, bool Reshape);
}
