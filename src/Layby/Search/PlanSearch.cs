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
        _exact = new Judge(run, Care.Full(run.Scenario) with { Waits = false });
        _rough = new Judge(run, run.Rough);
    }

    private Solver Solver => _run.Options.Solver;

    public Result Run()
    {
        Exhaustive? exhaustive = Solver == Solver.Exhaustive ? new Exhaustive(_run) : null;

        // The baseline is always finished, so that there is a plan to return.
        YearResult baseline = _solve(Proportional.Plan(_run), _run.Options.Threads);
        Trial start = _exact.Adopt(Solver == Solver.Erlang ? _solve(ErlangRule.Plan(_run), _run.Options.Threads) : baseline);
        _run.Count(exhaustive is null ? [start.Plan] : []);
        StopReason stopped = Search(start, exhaustive);
        YearResult best = _solve(_exact.Leaders[0].Plan, _run.Options.Threads);
        int evaluations = Math.Max(1, _run.Evaluations);
        return best.Fluid with
        {
            Baseline = baseline.Fluid,
            Margins = stopped is StopReason.Cancelled or StopReason.TimeLimit ? null : Explain(best),
            Search = new SearchSummary
            {
                Solver = Solver,
                Seed = _run.Options.Seed,
                Evaluations = evaluations,
                ProvenOptimal = exhaustive is not null && stopped == StopReason.Finished && _exact.Leaders[0].Feasible
                    && !_exact.Doubted,
                Stopped = stopped,
                BudgetNeeded = _budgetNeeded,
            },
        };
    }

    /// <summary>Null if the caller cancels, or time runs out, first.</summary>
    public SiteMargins[]? Explain(YearResult plan)
    {
        try
        {
            return Margins.Of(_run, _exact.Adopt(plan), _rough, _exact);
        }
        catch (OperationCanceledException) when (_run.Cancellation.IsCancellationRequested)
        {
            return null;
        }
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

            return _run.CancelledByCaller ? StopReason.Cancelled : StopReason.TimeLimit;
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
        return Math.Min(wanted, Math.Clamp(sweep, 8e9, 7e10));
    }
}
