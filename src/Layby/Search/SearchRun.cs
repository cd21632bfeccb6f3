using Layby.Domain.Plans;
using Layby.Evaluation.Costs;
using Layby.Evaluation.LimitChecks;
using Layby.Fluid.Equilibrium;
using Layby.Numerics;

namespace Layby.Search;

/// <summary>What the stages of one search share: the model, the threads, the count of plans and its progress.</summary>
internal sealed class SearchRun : IDisposable
{
    // A simulation that is about to end is worth waiting for.
    private const double SimulationOverrunS = 1;

    private readonly IProgress<SearchProgress>? _progress;
    private readonly CancellationToken _caller;
    private readonly CancellationTokenSource _stop, _end;
    private readonly HashSet<Allocation> _seen = [];
    private readonly Lazy<SearchMoves> _moves;
    private readonly ILookup<int, int> _partsOf;

    public SearchRun(
        PreparedYear year, SearchOptions options, IProgress<SearchProgress>? progress, CancellationToken cancellation)
    {
        (Year, Options, _progress, _caller) = (year, options, progress, cancellation);
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _end = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        StopSearchAt(options.TimeLimit is { } limit ? Deadline.In(limit.TotalSeconds) : options.Deadline);
        options.Deadline.Plus(SimulationOverrunS).Cancel(_end);
        Full = SolverAccuracy.Full(year);
        Costs = new EquipmentCosts(year);
        Limits = new EquipmentCheck(year, Costs);
        Designs = new DesignSpace(year, options.Locked, Costs);
        _moves = new Lazy<SearchMoves>(() => new SearchMoves(this));
        _partsOf = year.Parts.SelectMany((part, i) => part.Part.Sites.Select(site => (site, i)))
            .ToLookup(at => at.site, at => at.i);
    }

    private SearchRun(SearchRun parent)
    {
        (Year, Options, Full, _caller) = (parent.Year, parent.Options with { Threads = 1 }, parent.Full, parent._caller);
        (_stop, _end, _moves, _partsOf) = (parent._stop, parent._end, parent._moves, parent._partsOf);
        (Costs, Limits, Designs) = (parent.Costs, parent.Limits, parent.Designs);
    }

    public SearchMoves Moves => _moves.Value;

    public PreparedYear Year { get; }

    public Scenario Scenario => Year.Scenario;

    public SearchOptions Options { get; }

    public DesignSpace Designs { get; }

    public EquipmentCosts Costs { get; }

    public EquipmentCheck Limits { get; }

    /// <summary>Cancelled by the caller or by the time limit.</summary>
    public CancellationToken Cancellation => _stop.Token;

    /// <summary>Cancelled by the caller or by the deadline, which comes after the search has stopped.</summary>
    public CancellationToken SimulationCancellation => _end.Token;

    public bool CancelledByCaller => _caller.IsCancellationRequested;

    /// <summary>Different plans evaluated.</summary>
    public int Evaluations => _seen.Count + UnstoredEvaluations;

    /// <summary>Plans evaluated that are known to differ, and so need not be kept.</summary>
    public int UnstoredEvaluations { get; set; }

    /// <summary>Arithmetic done so far. It stands in for time, so that a search ends alike on every machine.</summary>
    public double Work { get; set; }

    /// <summary>What <see cref="Work"/> is likely to come to. It serves only to show the time left.</summary>
    public double ExpectedWork { get; set; }

    public SolverAccuracy Rough => SolverAccuracy.ForSearch(Year);

    /// <summary>The accuracy for the plans that are reported: <see cref="Rough"/> if time allows no more.</summary>
    public SolverAccuracy Full { get; set; }

    /// <summary>Called with the best plan whenever some have been evaluated.</summary>
    public Action<TrialPlan>? OnBest { get; set; }

    public TResult[] Map<TItem, TResult>(IReadOnlyList<TItem> jobs, bool thin, Func<TItem, int?, TResult> solve) =>
        Year.Map(jobs, thin, Options.Threads, solve, Cancellation);

    /// <summary>What happens in each part of each day if there is never a queue.</summary>
    public PartOutcome[] Unqueued(Allocation plan, int steps, bool thin, int? threads) =>
    [
        .. Year.Parts.Select(part => Year.Days[part.Day].DaySolver.Unqueued(part.Part, plan.On(part.Day), steps, thin, threads)),
    ];

    /// <summary>The parts that a site is in: at most one on each day type.</summary>
    public IEnumerable<int> PartsOf(int site) => _partsOf[site];

    /// <summary>A run on one thread, which counts its own work and plans. It is not to be disposed of.</summary>
    public SearchRun Branch() => new(this);

    public void Join(SearchRun branch)
    {
        Work += branch.Work;
        Count(branch._seen);
    }

    public void StopSearchAt(Deadline deadline) => deadline.Cancel(_stop);

    public void Dispose()
    {
        _stop.Dispose();
        _end.Dispose();
    }

    public void Count(IEnumerable<Allocation> plans) => _seen.UnionWith(plans);

    public void Report(TrialPlan best)
    {
        OnBest?.Invoke(best);
        _progress?.Report(new SearchProgress
        {
            Evaluations = Evaluations,
            BestCostPerDay = best.Cost,
            Feasible = best.Feasible,
            ShareDone = Work < ExpectedWork ? Work / ExpectedWork : null,
        });
    }

    public void ReportSimulation(Result plan) => _progress?.Report(new SearchProgress
    {
        Evaluations = Math.Max(1, Evaluations),
        BestCostPerDay = plan.CostPerDay.Total,
        Feasible = plan.Feasible,
        Simulating = true,
    });
}
