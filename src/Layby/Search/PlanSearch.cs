using Layby.Domain.Plans;
using Layby.Evaluation.Results;
using Layby.Evaluation.Verdicts;

namespace Layby.Search;

/// <summary>Runs the chosen solver, and reports its plan beside the baseline.</summary>
internal sealed class PlanSearch
{
    private readonly SearchRun _run;
    private readonly Func<Allocation, int?, SolvedYear> _solve;
    private readonly SearchTiming _timing;
    private readonly PlanEvaluator _rough;

    // Has the best plans so far, if that is not the rough one.
    private PlanEvaluator? _leading;
    private SolvedYear? _lastRough;
    private double? _budgetNeeded;

    /// <param name="run">The search.</param>
    /// <param name="solve">Evaluates a plan from cold on some number of threads, as for a plan that was given.</param>
    public PlanSearch(SearchRun run, Func<Allocation, int?, SolvedYear> solve)
    {
        (_run, _solve, _timing, _rough) = (run, solve, new SearchTiming(run), PlanEvaluator.Rough(run, FluidCorrections.None));
    }

    /// <summary>Made on first use, since the time that the baseline takes may lower its accuracy.</summary>
    private PlanEvaluator Exact => field ??= PlanEvaluator.Exact(_run, FluidCorrections.None);

    private Solver Solver => _run.Options.Solver;

    private StopReason Interruption => _run.CancelledByCaller ? StopReason.Cancelled : StopReason.TimeLimit;

    public Result Run()
    {
        ExhaustiveSearch? exhaustive = Solver == Solver.Exhaustive ? new ExhaustiveSearch(_run) : null;

        // The baseline is always finished, so that there is a plan to return.
        SolvedYear baseline = _timing.Baseline(Solve);
        TrialPlan start = Exact.AddSolved(Solver == Solver.Erlang ? Solve(ErlangRule.Plan(_run)) : baseline);
        _run.Count(exhaustive is null ? [start.Plan] : []);
        _timing.StartSearch();
        StopReason stopped = Search(start, exhaustive);
        _run.OnBest = null;
        SolvedYear best = Solve(Exact.Best[0].Plan);
        bool triedAll = exhaustive is not null && stopped == StopReason.Finished && Exact.Best[0].Feasible
            && !Exact.SomeUnconverged && !best.IsRough;
        SearchSummary summary = new()
        {
            Solver = Solver,
            Seed = _run.Options.Seed,
            Evaluations = Math.Max(1, _run.Evaluations),
            ProvenOptimal = triedAll && exhaustive!.SteppedTypes.Length == 0,
            TriedInSteps = triedAll ? exhaustive!.SteppedTypes : [],
            Stopped = stopped,
            BudgetNeeded = _budgetNeeded,
        };
        Result found = best.Fluid with { Baseline = baseline.Fluid, Search = summary };
        _timing.Offer(found, best, searchEnded: true);
        found = found with { Margins = summary.StoppedEarly ? null : Explain(best) };
        _timing.Offer(found, best, searchEnded: true);
        return _run.Options.Replay is { } simulation && !_run.CancelledByCaller
            ? Confirmed(found, best, simulation, Allowance(start))
            : VerdictWriter.Stated(found, best);
    }

    /// <summary>Null if the caller cancels, or time runs out, first.</summary>
    public SiteMargins[]? Explain(SolvedYear plan) => Explain(plan, _rough, Exact);

    private SiteMargins[]? Explain(SolvedYear plan, PlanEvaluator rough, PlanEvaluator exact)
    {
        try
        {
            return MarginAnalysis.Of(_run, exact.AddSolved(plan), rough, exact);
        }
        catch (OperationCanceledException) when (_run.Cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    private Result Confirmed(Result found, SolvedYear first, EvaluationOptions options, double allowance)
    {
        SearchSummary summary = found.Search!;
        ConfirmationLoop confirmation = new(_run, options, Solve);
        double? mostWork = summary switch
        {
            { IsRule: true } or { StoppedEarly: true } => null,

            // It would find something new each time, and so only corrects what was wrong.
            { Stopped: StopReason.EffortSpent } => 0,
            _ => allowance / 4,
        };
        try
        {
            if (_run.Options.Deadline.SecondsLeft > 0)
            {
                confirmation.Run(first, mostWork, () => Offer(confirmation, found, first));
            }

            if (_run.Scenario.Limits.Budget is not null
                && confirmation is { Best: { Whole.Feasible: false } nearest, Corrections.Sites.Count: > 0 })
            {
                PlanEvaluator exact = PlanEvaluator.Exact(_run, confirmation.Corrections);
                exact.AddSolved(nearest.Solved);
                _budgetNeeded = LeastBudget.Find(_run, PlanEvaluator.Rough(_run, confirmation.Corrections), exact, allowance / 4);
            }
        }
        catch (OperationCanceledException)
            when (_run.Cancellation.IsCancellationRequested || _run.SimulationCancellation.IsCancellationRequested)
        {
            summary = confirmation.Simulations > 0 ? summary with { Stopped = Interruption } : summary;
        }

        if (confirmation.Best is not { Solved: var best } simulation)
        {
            summary = summary with { NoTimeToSimulate = !_run.CancelledByCaller };
            return VerdictWriter.Stated(found with { Search = summary }, first);
        }

        if (best != first)
        {
            // The margins stay the fluid model's, but a step that a simulation has ruled out shows the limit that it breaks.
            FluidCorrections limits = confirmation.Corrections.OfLimitsAlone();
            found = best.Fluid with
            {
                Baseline = found.Baseline,
                Margins = Explain(best, PlanEvaluator.Rough(_run, limits), PlanEvaluator.Exact(_run, limits)),
            };
        }

        found = simulation.AddedTo(found);
        summary = summary with
        {
            Evaluations = Math.Max(1, _run.Evaluations),
            Replays = confirmation.Simulations,
            BudgetNeeded = found.Feasible ? null : _budgetNeeded,
        };

        // The proof is of the fluid model's figures, and so holds only where the simulation confirmed them.
        summary = best == first && simulation.Confirmed ? summary : summary with { ProvenOptimal = false, TriedInSteps = [] };
        return VerdictWriter.Stated(found with { Search = summary }, best);
    }

    private void Offer(ConfirmationLoop confirmation, Result found, SolvedYear first)
    {
        SimulationCheck best = confirmation.Best!;
        SearchSummary summary =
            found.Search! with { Replays = confirmation.Simulations, ProvenOptimal = false, TriedInSteps = [] };
        found = best.Solved == first ? found : best.Solved.Fluid with { Baseline = found.Baseline };
        _timing.Offer(best.AddedTo(found) with { Search = summary }, best.Solved, searchEnded: false);
    }

    private SolvedYear Solve(Allocation plan) =>
        !_run.Full.Thin ? _solve(plan, _run.Options.Threads)
        : _lastRough is { } last && last.Plan.Equals(plan) ? last
        : _lastRough = new SolvedYear(_run.Year, plan, _run.Full, null, _run.Options.Threads, _run.Options.Abandoned);

    private StopReason Search(TrialPlan start, ExhaustiveSearch? exhaustive)
    {
        try
        {
            StopReason stopped = StopReason.Finished;
            exhaustive?.Run(Exact);
            if (Solver == Solver.Spsa)
            {
                new Spsa(_run, _rough, Objective.For(_run)).Run(_rough.Evaluate(start.Plan, start));
                new FinalRefinement(_run, _rough, Exact).Confirm(Allowance(start));
            }
            else if (Solver == Solver.Auto)
            {
                stopped = Explore(start);
                new FinalRefinement(_run, _rough, Exact).Run(Math.Max(MarginAnalysis.MostWork, Allowance(start) / 8));
            }

            if (Solver is Solver.Auto or Solver.Exhaustive)
            {
                SpareBudgetSpender.Spend(_run, Exact);
            }

            if (!Exact.Best[0].Feasible && _run.Scenario.Limits.Budget is not null
                && Solver is not (Solver.Proportional or Solver.Erlang))
            {
                _budgetNeeded = LeastBudget.Find(_run, _rough, Exact, Allowance(start) / 4);
            }

            return stopped;
        }
        catch (OperationCanceledException) when (_run.Cancellation.IsCancellationRequested)
        {
            IReadOnlyList<TrialPlan> leaders = (_leading ?? _rough).Best;
            if (leaders is [TrialPlan leader, ..] && leader.Rank.CompareTo(Exact.Best[0].Rank) < 0)
            {
                _timing.Offer(leader);
            }

            // A rough plan gets the same full evaluation as the others before it may take their place, and may fail it.
            foreach (TrialPlan rough in leaders.Take(MarginAnalysis.Affordable(_run, start) ? 12 : 2))
            {
                if (rough.Rank.CompareTo(Exact.Best[0].Rank) < 0
                    && (Exact.AddSolved(Solve(rough.Plan)).Feasible || _run.Options.Deadline.SecondsLeft < _timing.EvaluationS))
                {
                    break;
                }
            }

            return Interruption;
        }
    }

    /// <summary>
    /// A large network is searched on all the trips of its full evaluations, in hourly steps. Equipment other than fixed chargers
    /// has no estimates, and so needs the quicker evaluations after that.
    /// </summary>
    private StopReason Explore(TrialPlan start)
    {
        double mostWork = Allowance(start) * _run.Options.Effort;
        PlanEvaluator hourly = _rough.Hourly();
        if (hourly.IsSlow && !_run.Full.Thin)
        {
            _leading = hourly;
            StopReason stopped = new AutoSearch(_run, hourly, LargeAllowance(start) * _run.Options.Effort).Run(start);
            start = PlanEvaluator.Warmed(Exact.Evaluate(hourly.Best[0].Plan, hourly.Best[0]), hourly.Best[0]);
            if (_run.Moves.Sites.All(site => _run.Moves.EquipmentSwaps.Kinds(start.Plan, site) == 0))
            {
                return stopped;
            }
        }

        _leading = null;
        return new AutoSearch(_run, _rough, mostWork).Run(start);
    }

    /// <summary>As much as some full evaluations, and more of them for more sites.</summary>
    private static double LargeAllowance(TrialPlan start) =>
        (1 + (start.Plan.Sites / 50.0)) * start.Parts.Sum(part => part!.Work);

    /// <summary>
    /// The work that a search may do: more for more sites, more kinds of equipment and slower evaluations,
    /// up to a few minutes' worth.
    /// </summary>
    private double Allowance(TrialPlan start)
    {
        double sweep = _run.Year.Parts.Select((part, i) => part.Part.Sites.Length * start.Parts[i]!.Work).Sum();
        EquipmentSwaps swaps = new(_run);
        int sites = start.Plan.Sites, kinds = Enumerable.Range(0, sites).Sum(site => swaps.Kinds(start.Plan, site));
        double wanted = (1 + (2.0 * kinds / Math.Max(1, sites))) * Math.Max(1.5 * sites * sweep, 1.5e8);
        double most = Math.Clamp(sweep, 8e9, 7e10);

        // With two classes of charge, one plan can take a hundred times the work of another, so the start is no measure.
        return _run.Year.Days.Any(day => day.Model.Equipment.MaySplitCharges) ? most : Math.Min(wanted, most);
    }
}
