namespace Layby.Studies.JointPlanning;

/// <summary>
/// Steps at different sites, taken together. Their effects are taken to add up, which tells the few sets worth evaluating:
/// a charger here for one there within a budget, or many small gains in one round.
/// </summary>
internal sealed class CombinedSteps(Schedule at, ScheduleScore score, IEnumerable<(Schedule Schedule, ScheduleScore Score)> steps)
{
    private const int Leading = 40, Kept = 12;

    private readonly Bundle[] _steps =
        [
            .. steps.Select(step => new Bundle(at.Differences(step.Schedule), step.Score, step.Schedule))
                .OrderBy(step => step.Score.Score),
        ];

    /// <summary>The best pairs, whether or not they are predicted to gain, and ever larger sets of those that are.</summary>
    public IEnumerable<Schedule> Promising()
    {
        IEnumerable<Bundle> pairs =
            from first in _steps.Take(Leading).Index()
            from second in _steps.Skip(first.Index + 1)
            where Apart(first.Item, second)
            select Joined(first.Item, second);
        Bundle[] best = [.. pairs.Where(pair => pair.Score.Excess == 0).OrderBy(pair => pair.Score.Score).Take(10 * Kept)];
        List<Bundle> grown = [];
        foreach (Bundle next in _steps.Concat(best).OrderBy(bundle => bundle.Score.DescentOrder).TakeWhile(Gains))
        {
            if (grown is not [.., Bundle last])
            {
                grown.Add(next);
            }
            else if (Apart(last, next) && Joined(last, next) is var more
                && more.Score.DescentOrder.CompareTo(last.Score.DescentOrder) < 0)
            {
                grown.Add(more);
            }
        }

        // One step for two others, where sites differ in what they cost.
        IEnumerable<Bundle> triples = best.Take(Kept).Concat(pairs.OrderBy(pair => pair.Score.Score).Take(Kept))
            .SelectMany(pair => _steps.Where(step => Apart(pair, step)).Select(step => Joined(pair, step)))
            .Where(Gains).OrderBy(triple => triple.Score.Score).Take(Kept);
        return best.Take(Kept).Concat(triples).Concat(grown.Take(Kept)).Concat(grown.TakeLast(1)).Select(Applied);
    }

    /// <summary>
    /// Towards the budget, by the steps that do least harm for the money. Only some sites move before it looks again.
    /// </summary>
    public Schedule? Cheaper()
    {
        Bundle sum = new([], score, at);
        while (sum.Score.Excess > 0 && sum.Sites.Length <= at.Plans[0].Sites / 4)
        {
            ScheduleScore before = sum.Score;
            Bundle? next = _steps.Where(step => Apart(sum, step)).Select(step => Joined(sum, step))
                .Where(more => more.Score.Excess < before.Excess)
                .MinBy(more => (more.Score.Score - before.Score) / (before.Excess - more.Score.Excess));
            if (next is null)
            {
                break;
            }

            sum = next;
        }

        return sum.Sites.Length > 0 ? Applied(sum) : null;
    }

    private static bool Apart(Bundle a, Bundle b) => !a.Sites.AsSpan().ContainsAny(b.Sites);

    private static Schedule Applied(Bundle bundle) =>
        bundle.Step ?? Applied(bundle.First!).With(bundle.Second!.Sites, Applied(bundle.Second));

    private bool Gains(Bundle bundle) => bundle.Score.DescentOrder.CompareTo(score.DescentOrder) < 0;

    private Bundle Joined(Bundle a, Bundle b) => new([.. a.Sites, .. b.Sites], a.Score.Plus(b.Score, score), null, a, b);

    /// <summary>One step, or two bundles.</summary>
    private sealed record Bundle(int[] Sites, ScheduleScore Score, Schedule? Step, Bundle? First = null, Bundle? Second = null);
}
