using Layby.Equilibrium;
using Layby.Results;

namespace Layby.Search;

/// <summary>Runs the chosen solver, and reports its plan beside the baseline.</summary>
internal static class PlanSearch
{
    private const double MostWork = 5e9;

    public static Result Run(SearchRun run)
    {
        Solver solver = run.Options.Solver;
        CancellationToken cancellation = run.Cancellation;
        Exhaustive? exhaustive = solver == Solver.Exhaustive ? new Exhaustive(run) : null;
        Care full = Care.Full(run.Scenario);
        Judge exact = new(run, full with { Waits = false });
        Judge rough = new(run, solver == Solver.Spsa ? Care.Rough(run.Scenario, 96) : Care.Rough(run.Scenario, 48));

        // The baseline is always finished, so that there is a plan to return.
        run.Cancellation = CancellationToken.None;
        Allocation baseline = Proportional.Plan(run);
        Trial start = exact.Evaluate([solver == Solver.Erlang ? ErlangRule.Plan(run) : baseline], null, count: exhaustive is null)[0];
        run.Cancellation = cancellation;
        double? budgetNeeded = null;
        bool cancelled = false;
        try
        {
            exhaustive?.Run(exact);
            if (solver == Solver.Spsa)
            {
                new Spsa(run, rough, Goal.For(run)).Run(rough.Evaluate(baseline, start));
                exact.Evaluate([.. rough.Leaders.Select(leader => leader.Plan)], null);
            }
            else if (solver == Solver.Auto)
            {
                new AutoSearch(run, rough, MostWork).Run(start);
                new Polish(run, rough, exact).Run(MostWork / 5);
            }

            if (!exact.Leaders[0].Feasible && run.Scenario.Limits.Budget is not null && solver is not (Solver.Proportional or Solver.Erlang))
            {
                budgetNeeded = LeastBudget.Find(run, rough, exact, MostWork / 5);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            (cancelled, run.Cancellation) = (true, CancellationToken.None);
            exact.Evaluate([.. rough.Leaders.Take(2).Select(leader => leader.Plan)], null);
        }

        run.Cancellation = CancellationToken.None;
        Allocation[] plans = [.. new[] { exact.Leaders[0].Plan, baseline }.Distinct()];
        Result[] results = run.Map(plans, plan => new YearResult(run.Year, plan, plans.Length == 1 ? run.Options.Threads : 1, default).Fluid);
        return results[0] with
        {
            Baseline = results[^1],
            Search = new SearchSummary
            {
                Solver = solver,
                Seed = run.Options.Seed,
                Evaluations = Math.Max(1, run.Evaluations),
                ProvenOptimal = exhaustive is not null && !cancelled && results[0].Feasible,
                Stopped = cancelled ? StopReason.Cancelled : StopReason.Finished,
                BudgetNeeded = budgetNeeded,
            },
        };
    }
}
