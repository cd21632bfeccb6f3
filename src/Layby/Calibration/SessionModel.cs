using Layby.Domain.Plans;
using Layby.Domain.Scenarios;
using Layby.Evaluation.Results;
using Layby.Fluid.Equilibrium;
using Layby.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Layby.Calibration;

/// <summary>What the fluid model makes of one day.</summary>
/// <param name="HourlySessions">By site, then by hour.</param>
/// <param name="KwhPerSession">The mean over all sites.</param>
/// <param name="Parts">The equilibrium, from which a like day's can start.</param>
internal sealed record ModelledDay(double[][] HourlySessions, double KwhPerSession, PartOutcome[] Parts)
{
    // A site that the model leaves empty may still have had sessions, and must have a logarithm.
    private const double MinSessions = 0.1;

    /// <summary>The logarithm of each site's sessions, and last of the energy of one.</summary>
    public Vector<double> Logs { get; } = Vector<double>.Build.Dense(
        [.. HourlySessions.Select(hours => Math.Log(MinSessions + hours.Sum())), Math.Log(Math.Max(1e-6, KwhPerSession))]);
}

/// <summary>The sessions of the given plan, for any values of the parameters. Safe to use from several threads.</summary>
internal sealed class SessionModel(
    CalibrationInput input, ParameterLayout layout, Allocation plan, CancellationToken cancellation)
{
    // Half-hour steps move a site's sessions by well under 1 %.
    private const int Steps = 48;

    // The steps of the finite differences: in standard deviations of a prior, and in logit units.
    // The first is wide, since sessions ripple as sites come in and out of reach, and a ripple is no evidence.
    private const double BehaviourStep = 1, AttractionStep = 0.3;

    /// <summary>A day type with some values of the behaviours.</summary>
    public PreparedDay Prepare(Vector<double> x, int dayType)
    {
        Scenario scenario = input.With(layout.BehaviourKeys(x));

        // A date's level is known, so it does not vary as well.
        scenario = input.Observations[0].Date is null ? scenario : scenario with { Demand = scenario.Demand with { DayCv = 0 } };
        return new PreparedDay(scenario.Days.Count > 0 ? DayScenario.Of(scenario, scenario.Days[dayType]) : scenario, new());
    }

    /// <summary>Each site's sessions against the level of demand, over a range of its logarithm.</summary>
    public LevelCurve Curve(Vector<double> x, int dayType, double minLevel, double maxLevel)
    {
        PreparedDay day = Prepare(x, dayType);
        (double[] levels, List<ModelledDay> days) = (LevelCurve.LevelsBetween(minLevel, maxLevel), []);
        foreach (double level in levels)
        {
            days.Add(Solve(day, dayType, x, level, like: days.LastOrDefault(), thin: false));
        }

        return new LevelCurve(levels, [.. days.Select(each => each with { Parts = [] })]);
    }

    /// <summary>
    /// How <see cref="ModelledDay.Logs"/> changes with each parameter but the levels, on approximate evaluations.
    /// </summary>
    public Matrix<double> Slopes(Vector<double> x, int dayType, double level, int? threads)
    {
        PreparedDay day = Prepare(x, dayType);
        ModelledDay centre = Solve(day, dayType, x, level, like: null, thin: true);
        centre = Solve(day, dayType, x, level, centre, thin: true);
        Vector<double> OfSite(int site) => plan.Units(site) == 0
            ? 0 * centre.Logs
            : (Solve(day, dayType, Moved(x, layout.FirstSite + site, AttractionStep), level, centre, thin: true).Logs - centre.Logs)
                / AttractionStep;
        Vector<double>[] bySite = Threads.Map([.. Enumerable.Range(0, plan.Sites)], threads, OfSite, cancellation);
        return WithBehaviourSlopes(
            Matrix<double>.Build.DenseOfColumnVectors(bySite) * layout.Attraction, x, dayType, level, threads);
    }

    /// <summary>The same slopes, with those of the behaviours worked out anew. They change far more than the others do.</summary>
    public Matrix<double> WithBehaviourSlopes(Matrix<double> slopes, Vector<double> x, int dayType, double level, int? threads)
    {
        // Approximate evaluations group cars too coarsely for these.
        Vector<double> LogsAt(Vector<double> at) => Solve(Prepare(at, dayType), dayType, at, level, like: null, thin: false).Logs;
        int[] moved = [.. Enumerable.Range(layout.FirstBehaviour, layout.Behaviours.Length)];
        double Step(int i) => x[i] > 0 ? -BehaviourStep : BehaviourStep;
        Vector<double>[] logs = Threads.Map([.. moved.Select(i => Moved(x, i, Step(i))), x], threads, LogsAt, cancellation);
        slopes = slopes.Clone();
        Array.ForEach(moved, i => slopes.SetColumn(i, (logs[i - layout.FirstBehaviour] - logs[^1]) / Step(i)));
        return slopes;
    }

    private static Vector<double> Moved(Vector<double> x, int index, double by) =>
        x.MapIndexed((i, value) => i == index ? value + by : value, Zeros.Include);

    private ModelledDay Solve(PreparedDay day, int dayType, Vector<double> x, double level, ModelledDay? like, bool thin)
    {
        SolverAccuracy accuracy = SolverAccuracy.Rough(day.Scenario, Steps) with { Thin = thin, Gap = 5e-4 };
        PartSolver solver = new(day, accuracy.Steps, Hardware.Widest, layout.AttractionMin(x)) { EvScale = Math.Exp(level) };
        PartOutcome[] parts =
            [.. day.Parts.Select((part, i) => solver.Solve(part, plan.On(dayType), accuracy, like?.Parts[i], cancellation))];
        Dictionary<int, SiteOutcome> open = parts.SelectMany(part => part.Sites).ToDictionary(site => site.Site);
        return new ModelledDay(
            [.. Enumerable.Range(0, plan.Sites)
                .Select(site => open.GetValueOrDefault(site)?.Totals.HourlySessions ?? new double[Day.Hours])],
            FigureAverage.Per(open.Values.Sum(site => site.EnergyKwh), open.Values.Sum(site => site.Totals.Sessions)),
            parts);
    }
}
