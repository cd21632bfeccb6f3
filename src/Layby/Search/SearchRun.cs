using Layby.Costs;
using Layby.Equilibrium;

namespace Layby.Search;

/// <summary>What the stages of one search share: the model, the threads, the count of plans and the caller's ear.</summary>
internal sealed class SearchRun
{
    private readonly IProgress<SearchProgress>? _progress;
    private readonly ParallelOptions _parallel;
    private readonly HashSet<Allocation> _seen = [];

    public SearchRun(Evaluator evaluator, SearchOptions options, IProgress<SearchProgress>? progress, CancellationToken cancellation)
    {
        (Evaluator, Options, _progress, Cancellation) = (evaluator, options, progress, cancellation);
        _parallel = new ParallelOptions { MaxDegreeOfParallelism = options.Threads ?? Environment.ProcessorCount };
        Ledger = new Ledger(Scenario);
        Limits = new LimitCheck(Scenario, Ledger);
    }

    public Evaluator Evaluator { get; }

    public Model Model => Evaluator.Model;

    public Scenario Scenario => Model.Scenario;

    public SearchOptions Options { get; }

    public Ledger Ledger { get; }

    public LimitCheck Limits { get; }

    public CancellationToken Cancellation { get; set; }

    /// <summary>Different plans evaluated.</summary>
    public int Evaluations => _seen.Count + Unlisted;

    /// <summary>Plans evaluated that are known to differ, and so need not be kept.</summary>
    public int Unlisted { get; set; }

    /// <summary>Arithmetic done so far. It stands in for time, so that a search ends alike on every machine.</summary>
    public double Work { get; set; }

    /// <summary>Results come back in order, so nothing depends on the number of threads.</summary>
    public TResult[] Map<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, TResult> work)
    {
        var results = new TResult[items.Count];
        int next = -1;
        void Worker(int _)
        {
            for (int i; (i = Interlocked.Increment(ref next)) < items.Count;)
            {
                results[i] = work(items[i]);
            }
        }

        try
        {
            Parallel.For(0, Math.Min(items.Count, _parallel.MaxDegreeOfParallelism), _parallel, Worker);
        }
        catch (AggregateException failures) when (failures.InnerExceptions.All(failure => failure is OperationCanceledException))
        {
            throw new OperationCanceledException(Cancellation);
        }

        return results;
    }

    public void Count(IEnumerable<Allocation> plans) => _seen.UnionWith(plans);

    public void Report(Trial best) =>
        _progress?.Report(new SearchProgress { Evaluations = Evaluations, BestCostPerDay = best.Cost, Feasible = best.Feasible });

    /// <summary>Whether a site may hold this equipment, the budget aside.</summary>
    public bool Allows(int site, (int Fixed, int Mobile) units) =>
        units.Fixed >= Scenario.Sites[site].Existing && units.Fixed <= Scenario.Sites[site].MaxFixed
        && units.Mobile >= 0 && units.Mobile <= Limits.MostMobile(units.Fixed);

    /// <summary>Whether a mobile unit could be the better buy: no fixed charger fits, or it undercuts one in price or by the day.</summary>
    public bool MobileMayPay(int site, int chargers)
    {
        int existing = Scenario.Sites[site].Existing;
        return Scenario.Mobile is not null && (
            chargers >= Scenario.Sites[site].MaxFixed
            || Scenario.Mobile.Price < Scenario.Fixed.Price
            || Ledger.Standing(site, (existing, 1)).Total < Ledger.Standing(site, (existing + 1, 0)).Total);
    }

    /// <summary>The nearest equipment that a site may hold.</summary>
    public (int Fixed, int Mobile) Clamp(int site, int chargers, int mobile)
    {
        chargers = Math.Clamp(chargers, Scenario.Sites[site].Existing, Scenario.Sites[site].MaxFixed);
        return (chargers, Math.Clamp(mobile, 0, Limits.MostMobile(chargers)));
    }
}
