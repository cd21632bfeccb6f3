using Layby.Domain.Plans;
using Layby.Evaluation.Results;
using Layby.Evaluation.Verdicts;
using Layby.Fluid.Equilibrium;
using Layby.Numerics;
using Layby.Search;
using Layby.Validation;

namespace Layby;

/// <summary>Evaluates plans for one scenario, and finds the cheapest. Safe to use from several threads.</summary>
public sealed class Planner
{
    private readonly PreparedYear _year;
    private volatile SolvedYear? _last, _lastEdit;

    /// <summary>Checks the scenario and works out what no plan changes.</summary>
    /// <exception cref="InputException">The scenario has errors.</exception>
    public Planner(Scenario scenario)
        : this(scenario, Hardware.Widest)
    {
    }

    internal Planner(Scenario scenario, SimdWidth width, int? threads = 1)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        Refuse(ScenarioCheck.Faults(scenario));
        Scenario = scenario;
        _year = new PreparedYear(scenario, width, new PreparationOptions(threads));
    }

    /// <summary>The scenario.</summary>
    public Scenario Scenario { get; }

    internal PreparedYear Year => _year;

    /// <summary>Evaluates a plan, whether or not it meets the limits. A site left out keeps what exists.</summary>
    /// <exception cref="InputException">The plan does not fit the scenario.</exception>
    /// <exception cref="OperationCanceledException">The caller cancelled.</exception>
    public Result Evaluate(
        IReadOnlyList<SitePlan> plan, EvaluationOptions? options = null, CancellationToken cancellation = default)
    {
        options = Checked(options);
        SolvedYear solved = Solve(plan, options, cancellation);
        Result result = options.Engine == Engine.Events ? solved.ForYear(solved.Simulate(options, cancellation)) : solved.Fluid;
        return VerdictWriter.Stated(result, solved);
    }

    /// <summary>
    /// Evaluates a plan from the equilibrium of the last one, where a network is large. The figures then depend a little on that
    /// plan, within the gap.
    /// </summary>
    internal Result EvaluateEdit(IReadOnlyList<SitePlan> plan, int? threads, CancellationToken cancellation)
    {
        if (!_year.TakesShortcuts || (_lastEdit ?? _last) is not { } last)
        {
            return Evaluate(plan, new EvaluationOptions { Threads = threads }, cancellation);
        }

        Refuse(PlanCheck.Faults(Scenario, plan));
        PartOutcome[] like = [.. last.Days.SelectMany(day => day.Parts)];
        SolvedYear solved = _lastEdit =
            new SolvedYear(_year, PlanRows.Read(Scenario, plan), SolverAccuracy.Full(_year), like, threads, cancellation);
        return VerdictWriter.Stated(solved.Fluid, solved);
    }

    /// <summary>
    /// Simulates a result's plan, whichever engine the options name, and returns the same result
    /// with its <see cref="Result.Verification"/>. A plan that clearly breaks a limit there is no longer feasible.
    /// </summary>
    /// <exception cref="InputException">The plan does not fit the scenario.</exception>
    /// <exception cref="OperationCanceledException">The caller cancelled.</exception>
    public Result Verify(Result result, EvaluationOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        options = Checked(options);
        SolvedYear solved = Solve(result.Plan, options, cancellation);
        return VerdictWriter.Stated(new SimulationCheck(solved, options, cancellation).AddedTo(result), solved);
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
        ArgumentOutOfRangeException.ThrowIfLessThan(options.TimeLimit ?? TimeSpan.Zero, TimeSpan.Zero, nameof(options));
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(options.Effort, 0, nameof(options));
        if (options.Replay is { } simulation)
        {
            options = options with { Replay = Checked(simulation with { Threads = simulation.Threads ?? options.Threads }) };
        }

        Refuse(options.Locked.Count > 0 ? PlanCheck.Faults(Scenario, options.Locked) : []);
        using SearchRun run = new(_year, options, progress, cancellation);
        return new PlanSearch(run, (plan, threads) => Solve(plan, threads, options.Abandoned)).Run();
    }

    /// <summary>Returns the same result with its <see cref="Result.Margins"/>, which come from the fluid model.</summary>
    /// <exception cref="InputException">The plan does not fit the scenario.</exception>
    /// <exception cref="OperationCanceledException">The caller cancelled.</exception>
    public Result Explain(Result result, EvaluationOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        options = Checked(options);
        using SearchRun run = new(_year, new SearchOptions { Threads = options.Threads }, null, cancellation);
        SiteMargins[]? margins = new PlanSearch(run, (plan, threads) => Solve(plan, threads, cancellation))
            .Explain(Solve(result.Plan, options, cancellation));
        return result with { Margins = margins ?? throw new OperationCanceledException(cancellation) };
    }

    private static EvaluationOptions Checked(EvaluationOptions? options) =>
        options is { Days: < 1 or > EvaluationOptions.MostDays } or { Threads: < 1 }
            or { Engine: not (Engine.Fluid or Engine.Events) }
            ? throw new ArgumentOutOfRangeException(
                nameof(options), options, "Give a known engine, 1 to 10,000,000 days and at least 1 thread.")
            : options ?? new EvaluationOptions();

    private SolvedYear Solve(IReadOnlyList<SitePlan> plan, EvaluationOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(plan);
        Refuse(PlanCheck.Faults(Scenario, plan));
        cancellation.ThrowIfCancellationRequested();
        return Solve(PlanRows.Read(Scenario, plan), options.Threads, cancellation);
    }

    /// <summary>A plan just found or evaluated is usually explained and simulated next, so the last one is remembered.</summary>
    private SolvedYear Solve(Allocation plan, int? threads, CancellationToken cancellation) =>
        _last is { } last && last.Plan.Equals(plan) ? last : _last = new SolvedYear(_year, plan, threads, cancellation);

    private static void Refuse(IReadOnlyList<Fault> faults)
    {
        if (faults.Count > 0)
        {
            throw new InputException(faults);
        }
    }
}
