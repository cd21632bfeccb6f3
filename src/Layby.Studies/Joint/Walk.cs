namespace Layby.Studies;

/// <summary>Takes schedules downhill side by side. Each sizes its sites, and reshapes only when no sizing helps.</summary>
internal sealed class Walk(IJointProblem problem, Examiner examiner, double mostWork)
{
    private readonly HashSet<Walker> _visited = [];

    /// <summary>Whether to forgo a round that would overrun the allowance, rather than stop after it.</summary>
    public bool Thrifty { get; init; }

    public bool Spent => examiner.Work >= mostWork;

    public void Descend(Schedule[] from)
    {
        Walker[] walkers = [.. from.Where(at => examiner[at] is not null).Select(at => new Walker(at, Reshape: false))];
        while (!Spent && (walkers = [.. walkers.Where(_visited.Add)]).Length > 0)
        {
            Schedule[][] steps = [.. walkers.Select(walker => problem.Steps(walker.At, walker.Reshape).Distinct().ToArray())];
            int fresh = steps.Sum(ofWalker => ofWalker.Count(step => !examiner.Knows(step)));
            if (Thrifty && examiner.Work + (fresh * examiner.WorkPerPlan / walkers[0].At.Plans.Length) > mostWork)
            {
                return;
            }

            Examine(walkers, steps);
            Schedule[][] bundles = [.. walkers.Select((walker, i) => Together(walker, steps[i]))];
            Examine(walkers, bundles);
            walkers = [.. walkers.Select((walker, i) => Next(walker, steps[i], bundles[i])).OfType<Walker>()];
        }
    }

    private void Examine(Walker[] walkers, Schedule[][] wanted) =>
        examiner.Examine(walkers.SelectMany((walker, i) => wanted[i].Select(schedule => (walker.At, schedule))));

    private Schedule[] Together(Walker walker, Schedule[] steps)
    {
        // Sizing has been judged before reshaping is, so the two can be bundled at no cost.
        Standing here = examiner[walker.At]!;
        IEnumerable<Schedule> all = steps.Union(walker.Reshape ? problem.Steps(walker.At, reshape: false) : []);
        Bundles bundles = new(
            walker.At, here, all.Where(step => examiner[step] is not null).Select(step => (step, examiner[step]!)));
        return here.Excess == 0 ? [.. bundles.Promising()] : bundles.Thriftier() is { } thriftier ? [thriftier] : [];
    }

    private Walker? Next(Walker walker, Schedule[] steps, Schedule[] bundles)
    {
        Standing here = examiner[walker.At]!;
        Schedule? Best(IEnumerable<Schedule> among) =>
            among.Where(next => examiner[next]?.Height.CompareTo(here.Height) < 0).MinBy(next => examiner[next]!.Height);
        Schedule? best = (here.Excess > 0 ? Best(bundles) : null) ?? Best(steps.Concat(bundles));
        return best is not null ? new Walker(best, Reshape: false) : walker.Reshape ? null : walker with { Reshape = true };
    }

    private sealed record Walker(Schedule At, bool Reshape);
}
