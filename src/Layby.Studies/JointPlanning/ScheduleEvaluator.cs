using Layby.Domain.Plans;
using Layby.Search;
using Layby.Studies.Jobs;

namespace Layby.Studies.JointPlanning;

/// <summary>Evaluates schedules in every case, as jobs, and keeps the scores, so that no plan is evaluated twice.</summary>
internal sealed class ScheduleEvaluator(
    IJointProblem problem, JobScheduler scheduler, EvaluationLevel level, FluidCorrections?[]? corrections = null)
{
    // Enough to repay preparing a scenario, and few enough to spread a large round over many workers.
    private const int PlansPerJob = 300;

    private readonly Dictionary<Allocation, PlanScore?>[] _known =
        [.. problem.Cases.Select(_ => new Dictionary<Allocation, PlanScore?>())];
    private readonly OrderedDictionary<Schedule, ScheduleScore?> _scores = [];
    private int _rounds;

    /// <summary>
    /// The arithmetic done, for each case. It stands in for time, so that a search ends alike on every machine.
    /// </summary>
    public double Work { get; private set; }

    public double WorkPerPlan => Work * _known.Length / Math.Max(1, _known.Sum(known => known.Count));

    /// <summary>Every schedule that fits all cases, best first.</summary>
    public IEnumerable<Schedule> Ranked =>
        _scores.Where(s => s.Value is not null).OrderBy(s => s.Value!.Rank).Select(s => s.Key);

    /// <summary>Null for one that names equipment which some case lacks.</summary>
    public ScheduleScore? this[Schedule schedule] => _scores[schedule];

    public bool Knows(Schedule schedule) => _scores.ContainsKey(schedule);

    public IEnumerable<(Allocation Plan, PlanScore Score)> In(int index) =>
        _known[index].Where(known => known.Value is not null).Select(known => (known.Key, known.Value!));

    /// <summary>Each schedule comes with a like one, whose equilibrium is a good start.</summary>
    public void Examine(IEnumerable<(Schedule Like, Schedule Schedule)> wanted)
    {
        (Schedule Like, Schedule Schedule)[] fresh =
            [.. wanted.Where(pair => !Knows(pair.Schedule)).DistinctBy(pair => pair.Schedule)];
        Evaluate(index => fresh.Select(pair => (pair.Like.In(index), pair.Schedule.In(index))));
        Array.ForEach(fresh, pair => Score(pair.Schedule));
    }

    /// <summary>Evaluates plans in single cases.</summary>
    public void Evaluate(Func<int, IEnumerable<(Allocation Like, Allocation Plan)>> inCase)
    {
        // Futures are asked about the same plans, and so share one request.
        ((Allocation Like, Allocation Plan)[] Pairs, ScoreRequest Request)[] last = [];
        List<(int Case, Allocation[] Plans, Job Job)> jobs = [];
        foreach ((int index, (string label, JobScenario input)) in problem.Cases.Index())
        {
            IEnumerable<(Allocation Like, Allocation Plan)[]> chunks = inCase(index)
                .Where(pair => !_known[index].ContainsKey(pair.Plan))
                .DistinctBy(pair => pair.Plan).GroupBy(pair => pair.Like).SelectMany(family => family).Chunk(PlansPerJob);
            last =
            [
                .. chunks.Select(
                    (pairs, i) => i < last.Length && last[i].Pairs.SequenceEqual(pairs) ? last[i] : (pairs, Request(pairs))),
            ];
            jobs.AddRange(last.Select(chunk => (
                index, chunk.Pairs.Select(pair => pair.Plan).ToArray(),
                new Job(label, input, chunk.Request with { Corrections = corrections?[index] }))));
        }

        _rounds += jobs.Count > 0 ? 1 : 0;
        scheduler.DoAll(
            $"{(level == EvaluationLevel.Rough ? "Searching" : "Refining")}, round {_rounds}", jobs.Select(job => job.Job));
        foreach ((int index, Allocation[] plans, Job job) in jobs)
        {
            PlanScores answer = scheduler.Answer<PlanScores>(job);
            Work += answer.Work / _known.Length;
            foreach ((Allocation plan, PlanScore? score) in plans.Zip(answer.Scores))
            {
                _known[index][plan] = score;
            }
        }
    }

    public void Rescore() => Array.ForEach([.. _scores.Keys], Score);

    private void Score(Schedule schedule)
    {
        PlanScore[] scores = [.. _known.Select((known, index) => known[schedule.In(index)]).OfType<PlanScore>()];
        _scores[schedule] = scores.Length == _known.Length ? problem.ScoreOf(schedule, scores, level) : null;
    }

    private ScoreRequest Request((Allocation Like, Allocation Plan)[] pairs) => new(
        level,
        [
            .. pairs.GroupBy(pair => pair.Like, pair => pair.Plan).Select(family => new PlanVariants(
                PlanRows.Write(problem.Layout, family.Key),
                [
                    .. family.Select(plan =>
                        PlanRows.Write(problem.Layout, plan).Where((_, site) => !plan.SameAt(site, family.Key)).ToArray()),
                ])),
        ]);
}
