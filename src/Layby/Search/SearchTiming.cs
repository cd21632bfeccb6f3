using System.Diagnostics;
using Layby.Domain.Plans;
using Layby.Evaluation.Results;
using Layby.Fluid.Equilibrium;
using Layby.Numerics;

namespace Layby.Search;

/// <summary>
/// Fits a search into the time that it has. It shares out the time to a deadline, and keeps a result ready for a caller that
/// may stop waiting. With no deadline, it changes nothing in what the search finds.
/// </summary>
internal sealed class SearchTiming(SearchRun run)
{
    // In cohorts × time steps. Beyond this, a full evaluation takes more than about a second.
    private const double MostQuickSize = 2e7;

    // Full evaluations are given up if the baseline's would take more than this share of the time left.
    private const double MostBaselineShare = 0.25;

    // The simulation is left up to a share of the time. On two cores it takes some seconds, and more in step with the size.
    private const double SimulationShare = 0.4, LeastSimulationS = 3, SimulationSPerSize = 1e-7;

    // Interim results are at least so far apart, and take at most this share of the search's time.
    private const double InterimEveryS = 1, InterimShare = 0.01;

    private SolvedYear? _baseline;
    private TrialPlan? _offered;
    private Deadline _nextOffer = Deadline.In(InterimEveryS);

    /// <summary>What the baseline's evaluation took.</summary>
    public double EvaluationS { get; private set; }

    private Deadline Deadline => run.Options.Deadline;

    /// <summary>
    /// Finds and evaluates the baseline. Where that is slow it is first done roughly; and if the deadline is near,
    /// <see cref="SearchRun.Full"/> is lowered, so that every evaluation after it is rough too.
    /// </summary>
    public SolvedYear Baseline(Func<Allocation, SolvedYear> solve)
    {
        SolverAccuracy full = run.Full;
        double fullSize = Size(full);
        if (fullSize > MostQuickSize && (run.Options.Interim is not null || Deadline != Deadline.Never))
        {
            double timesLonger = fullSize / Size(run.Full = run.Rough);
            SolvedYear rough = Timed(solve);
            if (timesLonger * EvaluationS > MostBaselineShare * Deadline.SecondsLeft)
            {
                return rough;
            }
        }

        run.Full = full;
        return Timed(solve);
    }

    /// <summary>Has the search stop in time for a closing evaluation and the simulation.</summary>
    public void StartSearch()
    {
        if (Deadline != Deadline.Never)
        {
            double leftS = Math.Max(0, Deadline.SecondsLeft - EvaluationS);
            double size = Size(SolverAccuracy.Full(run.Year));
            double wantedS = LeastSimulationS + (SimulationSPerSize * size) + (2 * EvaluationS);
            double simulationS = run.Options.Replay is null ? 0 : Math.Min(SimulationShare * leftS, wantedS);
            run.StopSearchAt(Deadline.Plus(-EvaluationS - simulationS));
        }

        run.OnBest = best =>
        {
            if (_nextOffer.SecondsLeft <= 0)
            {
                Offer(best);
            }
        };
    }

    /// <summary>Offers a plan of the search's with rough figures, which its own equilibrium makes quick to work out.</summary>
    public void Offer(TrialPlan best)
    {
        if (run.Options.Interim is not null && !best.Plan.Equals(_offered?.Plan ?? _baseline!.Plan))
        {
            long start = Stopwatch.GetTimestamp();
            Offer(new SolvedYear(run.Year, best.Plan, run.Rough, best.Parts, run.Options.Threads, default), _baseline!);
            _offered = best;
            _nextOffer = Deadline.In(Math.Max(InterimEveryS, Stopwatch.GetElapsedTime(start).TotalSeconds / InterimShare));
        }
    }

    public void Offer(Result found, SolvedYear solved, bool searchEnded) => run.Options.Interim?.Invoke(
        new InterimResult(found, solved, run.Options.Replay is not null) { SearchEnded = searchEnded });

    private void Offer(SolvedYear solved, SolvedYear baseline)
    {
        SearchSummary summary =
            new() { Solver = run.Options.Solver, Seed = run.Options.Seed, Evaluations = Math.Max(1, run.Evaluations) };
        Offer(solved.Fluid with { Baseline = baseline.Fluid, Search = summary }, solved, searchEnded: false);
    }

    private SolvedYear Timed(Func<Allocation, SolvedYear> solve)
    {
        Allocation plan = ProportionalRule.Plan(run);
        long start = Stopwatch.GetTimestamp();
        SolvedYear solved = solve(plan);
        EvaluationS = Stopwatch.GetElapsedTime(start).TotalSeconds;

        // Interim plans have rough figures, and are best set beside a baseline that has the same.
        _baseline ??= solved;
        Offer(solved, solved);
        return solved;
    }

    private double Size(SolverAccuracy accuracy) => (accuracy.Steps + 16.0) * run.Year.Days.Select(day => day.Model.Trips)
        .Sum(day => (accuracy.Thin ? day.Thinned : day.Trees).Sum(tree => (double)tree.Cohorts.Length + tree.Options.Length));
}
