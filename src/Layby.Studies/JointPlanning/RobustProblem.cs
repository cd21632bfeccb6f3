using Layby.Domain.Plans;
using Layby.Fluid.Equilibrium;
using Layby.Numerics;
using Layby.Search;
using Layby.Studies.Definition;
using Layby.Studies.Jobs;

namespace Layby.Studies.JointPlanning;

/// <summary>One plan for all futures, within the limits of each.</summary>
internal sealed class RobustProblem : IJointProblem, IDisposable
{
    private readonly SearchRun _run;
    private readonly SearchMoves _moves;
    private readonly double[] _weights;
    private readonly Criterion _criterion;
    private readonly Dictionary<EvaluationLevel, double[]> _least = [];

    /// <param name="futures">The futures.</param>
    /// <param name="weights">Theirs, which add up to 1.</param>
    /// <param name="criterion">What to make least.</param>
    /// <param name="layout">The future whose prices say which kinds of equipment are worth trying.</param>
    public RobustProblem(IReadOnlyList<(string, JobScenario)> futures, double[] weights, Criterion criterion, Scenario layout)
    {
        (Cases, _weights, _criterion, Layout) = (futures, weights, criterion, layout);
        _run = new SearchRun(new PreparedYear(layout, Hardware.Widest), new SearchOptions(), null, default);
        _moves = new SearchMoves(_run);
    }

    public IReadOnlyList<(string Label, JobScenario Input)> Cases { get; }

    public Scenario Layout { get; }

    public Schedule Existing => new(_run.Designs.Least);

    public void Dispose() => _run.Dispose();

    /// <summary>The one plan, and the best that was met with for each future.</summary>
    public (Allocation Plan, Allocation[] Best) Solve(Allocation[] own, Allocation forecast, JointSearch search)
    {
        Allocation Best(int future) => search.Full.In(future).MinBy(known => known.Score.Rank()).Plan;
        Allocation[] Bests() => [.. own.Select((_, future) => Best(future))];

        // Regret is measured between scores of one kind, so that a rough score's bias cancels.
        foreach ((EvaluationLevel level, ScheduleEvaluator evaluator)
            in new[] { (EvaluationLevel.Rough, search.Rough), (EvaluationLevel.Full, search.Full) })
        {
            evaluator.Evaluate(future => [(own[future], own[future])]);
            _least[level] = [.. own.Select((_, future) => evaluator.In(future).First().Score.Total)];
        }

        Schedule found = search.Run([.. Starts(own).Distinct().Select(plan => new Schedule(plan))], [new Schedule(forecast)]);

        // A plan met on the way may beat a future's own, which changes every regret.
        for (Allocation[] best = own; !best.SequenceEqual(best = Bests());)
        {
            _least[EvaluationLevel.Full] =
                [.. own.Select((_, future) => search.Full.In(future).Min(known => known.Score.Rank()).Item3)];
            found = search.RefineAgain();
        }

        return (search.Confirmed(found).Plans[0], Bests());
    }

    public IEnumerable<Schedule> Steps(Schedule at, bool reshape) =>
        _moves.Sites.SelectMany(site => _moves.Around(at.Plans[0], site, reshape))
            .Where(plan => !plan.Equals(at.Plans[0])).Select(plan => new Schedule(plan));

    public ScheduleScore ScoreOf(Schedule schedule, PlanScore[] scores, EvaluationLevel level) => new(
        _criterion == Criterion.ExpectedCost
            ? [scores.Select((score, future) => _weights[future] * score.Total).Sum()]
            : [
                .. scores.Select(
                    (score, future) =>
                        score.Total - _least[level == EvaluationLevel.Rough ? level : EvaluationLevel.Full][future]),
            ],
        [.. scores.Select(score => score.Overspent), scores.Sum(score => score.OutOfBounds)],
        scores.Sum(score => score.Shortfall),
        scores.Sum(score => score.Penalty))
    {
        Size = scores.Max(score => score.Total),
    };

    /// <summary>Some futures' own plans, from the smallest to the largest; and the largest at each site.</summary>
    private IEnumerable<Allocation> Starts(Allocation[] own)
    {
        const int Spread = 5;
        int[] sites = [.. Enumerable.Range(0, own[0].Sites)];
        Allocation[] bySize = [.. own.OrderBy(plan => sites.Sum(plan.Units))];
        SiteDesign Largest(int site) => own.Select(plan => plan[site])
            .MaxBy(design => (design.Units, EquipmentTypes.Supporting.Sum(type => design[type])))!;
        return
        [
            .. Enumerable.Range(0, Spread).Select(i => bySize[i * (bySize.Length - 1) / (Spread - 1)]),
            new(Array.ConvertAll(sites, Largest)),
        ];
    }
}
