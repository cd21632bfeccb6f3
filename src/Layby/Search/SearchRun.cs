using Layby.Domain.Plans;
using Layby.Evaluation.Costs;
using Layby.Evaluation.LimitChecks;
using Layby.Fluid.Drivers;
using Layby.Fluid.Equilibrium;
using Layby.Numerics;

namespace Layby.Search;

/// <summary>What the stages of one search share: the model, the threads, the count of plans and the caller's ear.</summary>
internal sealed class SearchRun : IDisposable
{
    // A replay that is about to end is worth waiting for.
    private const double ReplayOverrunS = 1;

    private readonly IProgress<SearchProgress>? _progress;
    private readonly CancellationToken _caller;
    private readonly CancellationTokenSource _stop, _end;
    private readonly bool[] _locked;
    private readonly HashSet<Allocation> _seen = [];

    public SearchRun(PreparedYear year, SearchOptions options, IProgress<SearchProgress>? progress, CancellationToken cancellation)
    {
        (Year, Options, _progress, _caller) = (year, options, progress, cancellation);
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _end = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        StopSearchAt(options.TimeLimit is { } limit ? Deadline.In(limit.TotalSeconds) : options.Deadline);
        options.Deadline.Plus(ReplayOverrunS).Cancel(_end);
        Full = SolverAccuracy.Full(Scenario);
        Least = PlanRows.Read(Scenario, options.Locked);
        _locked = [.. Scenario.Sites.Select(site => options.Locked.Any(row => row.Site == site.Id))];
        Purchases = new EquipmentCosts(year);
        Limits = new EquipmentCheck(year, Purchases);
    }

    public PreparedYear Year { get; }

    public Scenario Scenario => Year.Scenario;

    public SearchOptions Options { get; }

    /// <summary>What exists and what is locked: the plan that every other adds to.</summary>
    public Allocation Least { get; }

    public EquipmentCosts Purchases { get; }

    public EquipmentCheck Limits { get; }

    /// <summary>Set off by the caller or by the time limit.</summary>
    public CancellationToken Cancellation => _stop.Token;

    /// <summary>Set off by the caller or by the deadline, which comes after the search has stopped.</summary>
    public CancellationToken ReplayCancellation => _end.Token;

    public bool CancelledByCaller => _caller.IsCancellationRequested;

    /// <summary>Different plans evaluated.</summary>
    public int Evaluations => _seen.Count + Unlisted;

    /// <summary>Plans evaluated that are known to differ, and so need not be kept.</summary>
    public int Unlisted { get; set; }

    /// <summary>Arithmetic done so far. It stands in for time, so that a search ends alike on every machine.</summary>
    public double Work { get; set; }

    /// <summary>A network so large that its trips are sampled also takes longer time steps.</summary>
    public SolverAccuracy Rough =>
        SolverAccuracy.Rough(Scenario, Year.Days.Any(day => ChoiceTreePruning.Samples(day.Model.Day.Trees)) ? 24 : 48);

    /// <summary>The accuracy for the plans that are reported: <see cref="Rough"/> if time allows no more.</summary>
    public SolverAccuracy Full { get; set; }

    /// <summary>Hears of the best plan whenever some have been evaluated.</summary>
    public Action<TrialPlan>? Leading { get; set; }

    /// <summary>Connections are raised in steps of half a charger's power.</summary>
    public double GridStepKw => Scenario.Fixed.Kw / 2;

    public TResult[] Map<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, TResult> work) =>
        Threads.Map(items, Options.Threads, work, Cancellation);

    /// <summary>What happens in each part of each day if there is never a queue.</summary>
    public PartOutcome[] Unqueued(Allocation plan, int steps, bool thin) =>
        [.. Year.Parts.Select(part => Year.Days[part.Day].DaySolver.Unqueued(part.Part, plan.On(part.Day), steps, thin))];

    public void StopSearchAt(Deadline deadline) => deadline.Cancel(_stop);

    public void Dispose()
    {
        _stop.Dispose();
        _end.Dispose();
    }

    public bool IsLocked(int site) => _locked[site];

    public Allocation WithLocks(Allocation plan) =>
        Enumerable.Range(0, plan.Sites).Where(IsLocked).Aggregate(plan, (locked, site) => locked.With(site, Least));

    public void Count(IEnumerable<Allocation> plans) => _seen.UnionWith(plans);

    public void Report(TrialPlan best)
    {
        Leading?.Invoke(best);
        _progress?.Report(new SearchProgress { Evaluations = Evaluations, BestCostPerDay = best.Cost, Feasible = best.Feasible });
    }

    public void ReportReplay(Result plan) => _progress?.Report(new SearchProgress
    {
        Evaluations = Math.Max(1, Evaluations),
        BestCostPerDay = plan.CostPerDay.Total,
        Feasible = plan.Feasible,
        Replaying = true,
    });

    /// <summary>Whether a site may hold this equipment, the budget aside.</summary>
    public bool Allows(int site, (int Fixed, int Mobile) units) =>
        units.Fixed >= Scenario.Sites[site].Existing && units.Fixed <= Scenario.Sites[site].MaxFixed
        && units.Mobile >= 0 && units.Mobile <= Limits.MostMobile(units.Fixed);

    /// <summary>
    /// Whether a mobile unit could be the better buy: where no fixed charger fits, or it costs less, or it can move.
    /// </summary>
    public bool MobileMayPay(int index, int chargers) =>
        Scenario.Mobile is not null && Scenario.Sites[index] is var site && (
            chargers >= site.MaxFixed || site.GridKw < (chargers + 1) * Scenario.Fixed.Kw || !string.IsNullOrEmpty(site.Cluster)
            || Year.Days.Length > 1 || Purchases.MobilePrice < Scenario.Fixed.Price
            || Purchases.MobilePerDay < Purchases.FixedPerDay
            || Scenario.Mobile.Kw > Scenario.Fixed.Kw || Scenario.Fixed.Uptime < 1 || Scenario.Grid.DemandChargePerKwMonth > 0);

    /// <summary>
    /// The steps of connection that could be of use to so many chargers, and to the mobile units that they allow.
    /// </summary>
    public int MostGridSteps(int index, int chargers)
    {
        Site site = Scenario.Sites[index];
        double rechargeKw = Scenario.Mobile is { BatteryKwh: not null } unit
            ? Limits.MostMobile(chargers) * (unit.RechargeKw ?? unit.Kw)
            : 0;
        double usefulKw = (chargers * Year.Days[0].Model.Supplies.MostKw(index)) + rechargeKw;
        return Scenario.Grid.PricePerKw is not null && site.GridKw is double kw
            ? (int)Math.Max(0, Math.Ceiling(((Math.Min(usefulKw, site.MaxGridKw ?? usefulKw) - kw) / GridStepKw) - 1e-9))
            : 0;
    }

    public double ExtraGridKw(int index, int steps) =>
        Math.Min(steps * GridStepKw, Scenario.Sites[index].MaxGridKw - Scenario.Sites[index].GridKw ?? double.PositiveInfinity);

    /// <summary>The plan with a site's connection changed by some steps, and kept to what its chargers could use.</summary>
    public Allocation Connected(Allocation plan, int site, int moreSteps)
    {
        int steps = (int)Math.Ceiling((plan.ExtraGridKw(site) / GridStepKw) - 1e-9) + moreSteps;
        double kw = ExtraGridKw(site, Math.Clamp(steps, 0, MostGridSteps(site, plan[site].Fixed)));
        return kw == plan.ExtraGridKw(site) ? plan : plan.WithGrid(site, kw);
    }

    /// <summary>The nearest equipment that a site may hold.</summary>
    public (int Fixed, int Mobile) Clamp(int site, int chargers, int mobile)
    {
        chargers = Math.Clamp(chargers, Scenario.Sites[site].Existing, Scenario.Sites[site].MaxFixed);
        return IsLocked(site) ? Least[site] : (chargers, Math.Clamp(mobile, 0, Limits.MostMobile(chargers)));
    }
}
