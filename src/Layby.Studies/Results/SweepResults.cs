using Layby.Studies.Definition;
using Layby.Studies.Jobs;

namespace Layby.Studies.Results;

/// <summary>One job of a sweep, with the number and the value that each key has in it.</summary>
internal sealed record SweepPoint(int[] At, object?[] Cells, PlanningJob Job)
{
    public ResultSummary Result => Job.Summary!;
}

/// <summary>How far one key moves a figure: its value at which the figure is least, and at which it is most.</summary>
internal sealed record KeyEffect(string Key, (object? Value, double Figure) Least, (object? Value, double Figure) Most)
{
    public double Swing => Most.Figure - Least.Figure;
}

/// <summary>What a sweep's results show together.</summary>
internal sealed class SweepResults
{
    public SweepResults(Study study, SweepPoint[] points)
    {
        (Study, Points, Done) = (study, points, [.. points.Where(point => point.Job.Summary is not null)]);
        int[] limits =
            [.. Enumerable.Range(0, study.Vary.Count).Where(axis => study.Vary[axis].Key.Split('.').Contains("limits"))];
        (VariesLimits, Along) = (limits.Length > 0, limits.Length > 0 ? limits : [0]);
        Curves = [.. Done.GroupBy(point => Line(point.At, Along.Contains)).Select(curve => curve.OrderBy(Place).ToArray())];
        Frontier = [.. Curves.SelectMany(curve => VariesLimits ? Undominated(curve) : curve.AsEnumerable())];
    }

    public Study Study { get; }

    public SweepPoint[] Points { get; }

    public SweepPoint[] Done { get; }

    /// <summary>Limits are a planner's choice, and so have a frontier. Other keys are assumptions.</summary>
    public bool VariesLimits { get; }

    /// <summary>The keys that vary along a curve.</summary>
    public int[] Along { get; }

    /// <summary>The jobs that share their assumptions, by investment.</summary>
    public SweepPoint[][] Curves { get; }

    /// <summary>Those that no other on their curve beats on investment, mean wait and total cost at once.</summary>
    public HashSet<SweepPoint> Frontier { get; }

    /// <summary>The same for points that differ only in some keys.</summary>
    public static string Line(int[] at, Func<int, bool> along) => string.Join(' ', at.Where((_, axis) => !along(axis)));

    public string Name(SweepPoint point, bool along) => string.Join(
        ", ",
        Study.Vary.Index()
            .Where(axis => Along.Contains(axis.Index) == along && (along || point.At[axis.Index] != Axis.Unchanged))
            .Select(axis => $"{axis.Item.Key} {SettingValues.Shown(point.Cells[axis.Index])}"));

    /// <summary>Greatest first. Over a grid, a value's figure is the mean over the other keys' values.</summary>
    public KeyEffect[] Effects(Func<ResultSummary, double> figure) =>
        [.. Study.Vary.Select((_, axis) => EffectOf(axis, figure)).OfType<KeyEffect>().OrderByDescending(effect => effect.Swing)];

    private static (double, double, double) Place(SweepPoint point) =>
        (point.Result.Investment, point.Result.Total, point.Result.MeanWaitMin);

    private static List<SweepPoint> Undominated(SweepPoint[] byInvestment)
    {
        // Rounding is no difference.
        static bool NoWorse(ResultSummary a, ResultSummary b) =>
            a.Investment <= b.Investment && a.Total <= b.Total * (1 + 1e-9) && a.MeanWaitMin <= b.MeanWaitMin + 1e-9;
        List<SweepPoint> kept = [];
        foreach (SweepPoint point in byInvestment)
        {
            if (!kept.Exists(other => NoWorse(other.Result, point.Result) && !NoWorse(point.Result, other.Result)))
            {
                kept.Add(point);
            }
        }

        return kept;
    }

    private KeyEffect? EffectOf(int axis, Func<ResultSummary, double> figure)
    {
        // Only whole lines count, or a failed job would pass for an effect.
        SweepPoint[][] lines = [.. Done.GroupBy(point => Line(point.At, other => other == axis)).Select(line => line.ToArray())];
        int values = Done.DistinctBy(point => point.At[axis]).Count();
        (object? Value, double Figure)[] means =
        [
            .. lines.Where(line => line.Length == values).SelectMany(line => line).GroupBy(point => point.At[axis])
                .Select(same => (same.First().Cells[axis], same.Average(point => figure(point.Result)))),
        ];
        return means.Length < 2
            ? null
            : new KeyEffect(Study.Vary[axis].Key, means.MinBy(m => m.Figure), means.MaxBy(m => m.Figure));
    }
}
