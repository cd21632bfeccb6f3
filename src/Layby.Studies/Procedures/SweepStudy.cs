using Layby.Files;
using Layby.Files.Keys;
using Layby.Studies.Definition;
using Layby.Studies.Jobs;
using Layby.Studies.Output;
using Layby.Studies.Results;

namespace Layby.Studies.Procedures;

/// <summary>A plan for every combination of some keys' values, or for each value alone.</summary>
internal sealed class SweepStudy(Study study) : StudyProcedure(study)
{
    private readonly int[][] _points = study.Combine == Combination.Grid ? Grid(study.Vary) : Star(study.Vary);

    public override int Jobs => _points.Length;

    public override string PlansFile => "plans.csv";

    public override string Label(int job) =>
        Changes(job) is [_, ..] changes ? SettingValues.Label(changes) : "the scenario as it is";

    public override StudyOutput Conclude(PlanningJob[] jobs, JobScheduler scheduler)
    {
        // A sizing rule's plan is wanted as it is, however poor.
        PlanSharing sharing = new(scheduler, Study.SimulationSeed);
        int[] done = [.. Enumerable.Range(0, Jobs).Where(job => jobs[job].Summary is not null)];
        ILookup<int, int> neighbours = Neighbours(done);
        bool taken = Study.Solver is not (Solver.Proportional or Solver.Erlang);
        while (taken)
        {
            taken = sharing.Offer(done.Select(job => (jobs[job], neighbours[job].Select(other => sharing.Best(jobs[other])))));
        }

        sharing.Publish(done.Select(job => jobs[job]));
        LoadedScenario source = Study.Load(Changes(Array.FindIndex(jobs, job => job.Job is not null)));
        object? Cell(int axis, int value) => value != Axis.Unchanged ? SettingValues.Cell(Study.Vary[axis].Values[value].Value)
            : jobs[0].Job is not null && source.ValueOf(Study.Vary[axis].Key) is { } text ? SettingValues.Cell(text) : null;
        SweepPoint[] points =
            [.. jobs.Select((job, i) => new SweepPoint(_points[i], [.. _points[i].Select((v, axis) => Cell(axis, v))], job))];
        return new SweepPage(new SweepResults(Study, points), source.Scenario).Conclude();
    }

    protected override JobScenario InputOf(int job) => Read(Changes(job));

    /// <summary>The last key changes fastest.</summary>
    private static int[][] Grid(IReadOnlyList<Axis> axes) => axes.Aggregate<Axis, int[][]>(
        [[]],
        (points, axis) => [.. points.SelectMany(point => axis.Values.Select<Setting, int[]>((_, value) => [.. point, value]))]);

    private static int[][] Star(IReadOnlyList<Axis> axes) =>
    [
        [.. axes.Select(_ => Axis.Unchanged)],
        .. axes.SelectMany(
            (axis, i) => axis.Values.Select((_, value) => axes.Select((_, j) => i == j ? value : Axis.Unchanged).ToArray())),
    ];

    private Setting[] Changes(int job) =>
        [.. _points[job].Index().Where(at => at.Item != Axis.Unchanged).Select(at => Study.Vary[at.Index].Values[at.Item])];

    /// <summary>
    /// Next along each key, in order of size. Anything that is not a number comes last, since null is the loosest limit of all.
    /// The scenario's own value could lie anywhere, so it is next to every other.
    /// </summary>
    private ILookup<int, int> Neighbours(int[] jobs)
    {
        List<(int, int)> pairs = [];
        foreach ((int axis, Axis key) in Study.Vary.Index())
        {
            foreach (IGrouping<string, int> line in jobs.GroupBy(job => SweepResults.Line(_points[job], other => other == axis)))
            {
                double Size(int job) =>
                    SettingValues.Cell(key.Values[_points[job][axis]].Value) as double? ?? double.PositiveInfinity;
                int[] inOrder = [.. line.Where(job => _points[job][axis] != Axis.Unchanged).OrderBy(Size)];
                pairs.AddRange(inOrder.Zip(inOrder.Skip(1)));
                pairs.AddRange(line.Except(inOrder).SelectMany(centre => inOrder.Select(job => (centre, job))));
            }
        }

        return pairs.Concat(pairs.Select(pair => (pair.Item2, pair.Item1))).ToLookup(pair => pair.Item1, pair => pair.Item2);
    }
}
