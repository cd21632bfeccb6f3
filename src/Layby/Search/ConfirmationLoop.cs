using Layby.Domain.Plans;
using Layby.Evaluation.Results;
using Layby.Evaluation.Verdicts;

namespace Layby.Search;

/// <summary>
/// Lets the simulation decide. Where it breaks a limit or differs on cost, the fluid model is corrected by what it
/// measured, and the search goes on from there, until a simulation confirms the plan or no other plan is worth one.
/// </summary>
/// <param name="run">The search.</param>
/// <param name="options">How to simulate.</param>
/// <param name="solve">Evaluates a plan from cold.</param>
internal sealed class ConfirmationLoop(SearchRun run, EvaluationOptions options, Func<Allocation, SolvedYear> solve)
{
    public const int MostSimulations = 8;

    private readonly List<SimulationCheck> _simulations = [];

    public FluidCorrections Corrections { get; private set; } = FluidCorrections.None;

    public int Simulations => _simulations.Count;

    /// <summary>Of the plans simulated, the best by what the simulations measured.</summary>
    public SimulationCheck? Best => _simulations.MinBy(Rank);

    /// <param name="plan">The fluid model's best plan.</param>
    /// <param name="mostWork">What each further search may do, beyond correcting the wrong sites; null for no search.</param>
    /// <param name="simulated">Called after each simulation.</param>
    /// <exception cref="OperationCanceledException">The caller cancelled, or time ran out.</exception>
    public void Run(SolvedYear plan, double? mostWork, Action simulated)
    {
        for (SolvedYear? next = plan; next is { };)
        {
            run.ReportSimulation(next.Fluid);
            SimulationCheck simulation = new(next, options with { Deadline = run.Options.Deadline }, run.SimulationCancellation);
            _simulations.Add(simulation);
            simulated();
            bool correctable = !simulation.Confirmed && simulation.CallsForCorrection && plan.Fluid.Feasible;
            if (!correctable || mostWork is null || Simulations == MostSimulations)
            {
                return;
            }

            Corrections = Corrections.Plus(FluidCorrections.Of(simulation));
            Allocation found = SearchAgain(simulation, mostWork.Value);
            next = _simulations.Exists(known => known.Solved.Plan.Equals(found)) ? null : solve(found);
        }
    }

    private static (bool, double, double) Rank(SimulationCheck simulation) => (
        !simulation.Solved.Fluid.Feasible,
        simulation.Excess,
        simulation.Confirmed
            ? simulation.Whole.CostPerDay.Total
            : FluidCorrections.Unconfirmed(simulation.Whole.CostPerDay.Total));

    private Allocation SearchAgain(SimulationCheck last, double mostWork)
    {
        (PlanEvaluator rough, PlanEvaluator exact) =
            (PlanEvaluator.Rough(run, Corrections), PlanEvaluator.Exact(run, Corrections));
        TrialPlan start = _simulations.Select(simulation => exact.AddSolved(simulation.Solved)).ToArray()[^1];
        Objective objective = Objective.For(run);
        LocalSearch localSearch = new(run, rough) { MostWork = run.Work + MarginAnalysis.MostWork + mostWork };
        IEnumerable<int> wrong =
        [
            .. last.Limits.Where(pair => pair.Simulated.IsOver).Select(pair => pair.Simulated.Site).OfType<int>(),
            .. FluidCorrections.Of(last).Sites
                .Where(site => Math.Abs(site.Cost.Simulated - site.Cost.Fluid) > objective.PerCharger / 2)
                .Select(site => site.Site),
        ];
        TrialPlan at = PlanEvaluator.Warmed(rough.Evaluate(start.Plan, start), start);
        at = localSearch.Improve(at, objective, localSearch.Around(at.Plan, wrong).Intersect(run.Moves.Sites), reshape: false);
        if (mostWork > 0 || !at.Affordable)
        {
            new AutoSearch(run, rough, mostWork).Run(at);
        }

        new FinalRefinement(run, rough, exact).Run(MarginAnalysis.MostWork);
        SpareBudgetSpender.Spend(run, exact);
        return exact.Best[0].Plan;
    }
}
