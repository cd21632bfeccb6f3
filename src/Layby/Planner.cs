namespace Layby;

/// <summary>Judges plans for one scenario, and finds the cheapest. Safe to use from several threads.</summary>
public sealed class Planner
{
    /// <summary>Checks the scenario and works out what no plan changes.</summary>
    /// <exception cref="InputException">The scenario has faults.</exception>
    public Planner(Scenario scenario) => Scenario = scenario;

    /// <summary>The scenario.</summary>
    public Scenario Scenario { get; }

    /// <summary>Judges a plan, whether or not it meets the limits. A site left out keeps what exists.</summary>
    /// <exception cref="InputException">The plan does not fit the scenario.</exception>
    /// <exception cref="OperationCanceledException">The caller cancelled.</exception>
    public Result Evaluate(IReadOnlyList<SitePlan> plan, CancellationToken cancellation = default) =>
        throw new NotImplementedException(Scenario.Name);

    /// <summary>
    /// Finds the plan of least total cost within the limits or, failing that, the nearest to them.
    /// Cancelling returns the best plan so far.
    /// </summary>
    /// <exception cref="InputException">There are too many plans for <see cref="Solver.Exhaustive"/>.</exception>
    public Result FindPlan(
        SearchOptions? options = null, IProgress<SearchProgress>? progress = null, CancellationToken cancellation = default) =>
        throw new NotImplementedException(Scenario.Name);
}
