using Layby.Checks;
using Layby.Equilibrium;
using Layby.Numerics;
using Layby.Results;
using Layby.Search;

namespace Layby;

/// <summary>Judges plans for one scenario, and finds the cheapest. Safe to use from several threads.</summary>
public sealed class Planner
{
    private readonly Evaluator _evaluator;

    /// <summary>Checks the scenario and works out what no plan changes.</summary>
    /// <exception cref="InputException">The scenario has faults.</exception>
    public Planner(Scenario scenario)
        : this(scenario, Hardware.Widest)
    {
    }

    internal Planner(Scenario scenario, LaneWidth width)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        Refuse(ScenarioCheck.Faults(scenario));
        Scenario = scenario;
        _evaluator = new Evaluator(new Model(scenario), width);
    }

    /// <summary>The scenario.</summary>
    public Scenario Scenario { get; }

    internal ScenarioFacts Facts => new(_evaluator.Model);

    /// <summary>Judges a plan, whether or not it meets the limits. A site left out keeps what exists.</summary>
    /// <exception cref="InputException">The plan does not fit the scenario.</exception>
    /// <exception cref="OperationCanceledException">The caller cancelled.</exception>
    public Result Evaluate(IReadOnlyList<SitePlan> plan, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(plan);
        Refuse(PlanCheck.Faults(Scenario, plan));
        Dictionary<string, SitePlan> rows = plan.ToDictionary(row => row.Site, StringComparer.Ordinal);
        Allocation allocation = new(Scenario.Sites.Select(
            site => rows.TryGetValue(site.Id, out SitePlan? row) ? (row.Fixed, row.Mobile) : (site.Existing, 0)));
        return ResultBuilder.Build(_evaluator.Model, allocation, _evaluator.Solve(allocation, Care.Full(Scenario), cancellation));
    }

    /// <summary>
    /// Finds the plan of least total cost within the limits or, failing that, the nearest to them.
    /// Cancelling returns the best plan so far.
    /// </summary>
    /// <exception cref="InputException">There are too many plans for <see cref="Solver.Exhaustive"/>.</exception>
    public Result FindPlan(
        SearchOptions? options = null, IProgress<SearchProgress>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new SearchOptions();
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads ?? 1, 1, nameof(options));
        return PlanSearch.Run(new SearchRun(_evaluator, options, progress, cancellation));
    }

    private static void Refuse(IReadOnlyList<Fault> faults)
    {
        if (faults.Count > 0)
        {
            throw new InputException(faults);
        }
    }
}
