using Layby.Equilibrium;
using Layby.Results;

namespace Layby.Search;

/// <summary>Runs the chosen solver, and reports its plan beside the baseline.</summary>
internal sealed class PlanSearch
{
    private readonly SearchRun _run;
    private readonly Func<Allocation, int?, YearResult> _solve;
    private readonly Judge _exact;
    private readonly Judge _rough;
    private double? _budgetNeeded;

    /// <param name="run">The search.</param>
    /// <param name="solve">Evaluates a plan from cold on some number of threads, as for a plan that was given.</param>
    public PlanSearch(SearchRun run, Func<Allocation, int?, YearResult> solve)
    {
        (_run, _solve) = (run, solve);
        (_exact, _rough) = (Judge.Exact(run, Corrections.None), Judge.Rough(run, Corrections.None));
    }

    private Solver Solver => _run.Options.Solver;

    private StopReason Interruption => _run.CancelledByCaller ? StopReason.Cancelled : StopReason.TimeLimit;

    public Result Run()
    {
        Exhaustive? exhaustive = Solver == Solver.Exhaustive ? new Exhaustive(_run) : null;

        // The baseline is always finished, so that there is a plan to return.
        YearResult baseline = _solve(Proportional.Plan(_run), _run.Options.Threads);
        Trial start = _exact.Adopt(Solver == Solver.Erlang ? _solve(ErlangRule.Plan(_run), _run.Options.Threads) : baseline);
        _run.Count(exhaustive is null ? [start.Plan] : []);
        StopReason stopped = Search(start, exhaustive);
        YearResult best = _solve(_exact.Leaders[0].Plan, _run.Options.Threads);
        bool triedAll = exhaustive is not null && stopped == StopReason.Finished && _exact.Leaders[0].Feasible && !_exact.Doubted;
        SearchSummary summary = new()
        {
            Solver = Solver,
            Seed = _run.Options.Seed,
            Evaluations = Math.Max(1, _run.Evaluations),
            ProvenOptimal = triedAll && !exhaustive!.StepsGrid,
            GridStepKw = triedAll && exhaustive!.StepsGrid ? _run.GridStepKw : null,
            Stopped = stopped,
            BudgetNeeded = _budgetNeeded,
        };
        SiteMargins[]? margins = summary.StoppedEarly ? null : Explain(best);
        Result found = best.Fluid with { Baseline = baseline.Fluid, Margins = margins, Search = summary };
        return _run.Options.Replay is { } replay && !_run.CancelledByCaller
            ? Confirmed(found, best, replay, Allowance(start))
            : Verdict.Stated(found, best);
    }

    /// <summary>Null if the caller cancels, or time runs out, first.</summary>
    public SiteMargins[]? Explain(YearResult plan) => Explain(plan, _rough, _exact);

    private SiteMargins[]? Explain(YearResult plan, Judge rough, Judge exact)
    {
        try
        {
            return Margins.Of(_run, exact.Adopt(plan), rough, exact);
        }
        catch (OperationCanceledException) when (_run.Cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    private Result Confirmed(Result found, YearResult first, EvaluationOptions options, double allowance)
    {
        SearchSummary summary = found.Search!;
        Confirmation confirmation = new(_run, options, plan => _solve(plan, _run.Options.Threads));
        double? mostWork = summary switch
        {
            { IsRule: true } or { StoppedEarly: true } => null,

            // It would find something new each time, and so only mends what was wrong.
            { Stopped: StopReason.EffortSpent } => 0,
            _ => allowance / 4,
        };
        try
        {
            confirmation.Run(first, mostWork);
            if (_run.Scenario.Limits.Budget is not null
                && confirmation is { Best: { Whole.Feasible: false } nearest, Corrections.Sites.Count: > 0 })
            {
                Judge exact = Judge.Exact(_run, confirmation.Corrections);
                exact.Adopt(nearest.Solved);
                _budgetNeeded = LeastBudget.Find(_run, Judge.Rough(_run, confirmation.Corrections), exact, allowance / 4);
            }
        }
        catch (OperationCanceledException) when (_run.Cancellation.IsCancellationRequested)
        {
            summary = confirmation.Replays > 0 ? summary with { Stopped = Interruption } : summary;
        }

        if (confirmation.Best is not { Solved: var best } replay)
        {
            return Verdict.Stated(found, first);
        }

        if (best != first)
        {
            // The margins stay the fluid engine's, but a step that a replay has ruled out shows the limit that it breaks.
            Corrections limits = confirmation.Corrections.OfLimitsAlone();
            found = best.Fluid with
            {
                Baseline = found.Baseline,
                Margins = Explain(best, Judge.Rough(_run, limits), Judge.Exact(_run, limits)),
            };
        }

        found = replay.AddedTo(found);
        summary = summary with
        {
            Evaluations = Math.Max(1, _run.Evaluations),
            Replays = confirmation.Replays,
            BudgetNeeded = found.Feasible ? null : _budgetNeeded,
        };

        // The proof is of the fluid engine's figures, and so holds only where the replay confirmed them.
        summary = best == first && replay.Confirmed ? summary : summary with { ProvenOptimal = false, GridStepKw = null };
        return Verdict.Stated(found with { Search = summary }, best);
    }

    private StopReason Search(Trial start, Exhaustive? exhaustive)
    {
        try
        {
            StopReason stopped = StopReason.Finished;
            exhaustive?.Run(_exact);
            if (Solver == Solver.Spsa)
            {
                new Spsa(_run, _rough, Goal.For(_run)).Run(_rough.Evaluate(start.Plan, start));
                new Polish(_run, _rough, _exact).Confirm(Allowance(start));
            }
            else if (Solver == Solver.Auto)
            {
                stopped = new AutoSearch(_run, _rough, Allowance(start) * _run.Options.Effort).Run(start);
                new Polish(_run, _rough, _exact).Run(Math.Max(Margins.MostWork, Allowance(start) / 8));
            }

            if (Solver is Solver.Auto or Solver.Exhaustive)
            {
                SpareBudget.Spend(_run, _exact);
            }

            if (!_exact.Leaders[0].Feasible && _run.Scenario.Limits.Budget is not null
                && Solver is not (Solver.Proportional or Solver.Erlang))
            {
                _budgetNeeded = LeastBudget.Find(_run, _rough, _exact, Allowance(start) / 4);
            }

            return stopped;
        }
        catch (OperationCanceledException) when (_run.Cancellation.IsCancellationRequested)
        {
            // A rough plan gets the same full evaluation as the others before it may take their place, and may fail it.
            foreach (Trial rough in _rough.Leaders.Take(Margins.Affordable(_run, start) ? 12 : 2))
            {
                if (rough.Rank.CompareTo(_exact.Leaders[0].Rank) < 0
                    && _exact.Adopt(_solve(rough.Plan, _run.Options.Threads)).Feasible)
                {
                    break;
                }
            }

            return Interruption;
        }
    }

    /// <summary>
    /// The work that a search may do: more for more sites, more kinds of equipment and dearer evaluations,
    /// up to a few minutes' worth.
    /// </summary>
    private double Allowance(Trial start)
    {
        double sweep = _run.Year.Parts.Select((part, i) => part.Part.Sites.Length * start.Parts[i]!.Work).Sum();
        Trades trades = new(_run);
        int sites = start.Plan.Sites, kinds = Enumerable.Range(0, sites).Sum(site => trades.Kinds(start.Plan, site));
        double wanted = (1 + (2.0 * kinds / Math.Max(1, sites))) * Math.Max(1.5 * sites * sweep, 1.5e8);
        double most = Math.Clamp(sweep, 8e9, 7e10);

        // With two classes of charge, one plan can take a hundred times the work of another, so the start is no measure.
        return _run.Year.Days.Any(day => day.Model.Supplies.MaySplitCharges) ? most : Math.Min(wanted, most);
    }
}
