using System.Collections.Immutable;
using Layby.Domain.Plans;
using Layby.Evaluation.Costs;
using Layby.Evaluation.LimitChecks;
using Layby.Evaluation.Results;
using Layby.Fluid.Equilibrium;

namespace Layby.Search;

/// <summary>Evaluates plans to one accuracy, solves no part twice, and keeps the best plans that it has seen.</summary>
internal sealed class PlanEvaluator(SearchRun run, SolverAccuracy accuracy, FluidCorrections corrections)
{
    private const int Kept = 24;

    /// <summary>Outcomes are only warm starts, so a batch with more sites than this in all keeps just its figures.</summary>
    private const int MostSiteOutcomes = 100_000;

    private readonly List<KeyValuePair<(int Part, Allocation Plan), PartFigures>> _sinceBranching = [];
    private readonly List<TrialPlan> _best = [];
    private readonly DemandCharge _demandCharge = new(run.Year);
    private ImmutableDictionary<(int Part, Allocation Plan), PartFigures> _known = [];
    private bool _isBranch;

    public SolverAccuracy Accuracy => accuracy;

    public ResizeEstimates Estimates => field ??= new ResizeEstimates(run, this);

    /// <summary>Whether it takes so long that a search must go by estimates, and evaluate only what they recommend.</summary>
    public bool IsSlow => !accuracy.Thin && run.Year.TakesShortcuts && Estimates.Apply;

    /// <summary>The best plans so far, best first.</summary>
    public IReadOnlyList<TrialPlan> Best => _best;

    /// <summary>Whether some evaluation was far from converging, so that nothing is proven by having tried them all.</summary>
    public bool SomeUnconverged { get; private set; }

    public static PlanEvaluator Rough(SearchRun run, FluidCorrections corrections) => new(run, run.Rough, corrections);

    public static PlanEvaluator Exact(SearchRun run, FluidCorrections corrections) =>
        new(run, run.Full with { Waits = false }, corrections);

    /// <summary>With the time steps of a rough evaluation, but the trips of a full one.</summary>
    /// <param name="closely">Whether its gap must be small enough to measure one charger, and not that of a rough one.</param>
    public PlanEvaluator Hourly(bool closely = false) =>
        new(run, run.Rough with { Thin = false, Gap = run.Rough.Gap / (closely ? 15 : 1) }, corrections);

    /// <summary>
    /// The same trial, with any outcome that memory has dropped filled in from a like one, as a start for others.
    /// </summary>
    public static TrialPlan Warmed(TrialPlan trial, TrialPlan like) =>
        trial with { Parts = [.. trial.Parts.Select((part, i) => part ?? like.Parts[i])] };

    /// <summary>One for another thread, which starts from what this knows now.</summary>
    public PlanEvaluator Branch(SearchRun own)
    {
        PlanEvaluator branch = new(own, accuracy, corrections) { _known = _known, _isBranch = true };
        branch.Estimates.ScaleAs(Estimates);
        return branch;
    }

    /// <summary>Takes in what a branch has found.</summary>
    public void Join(PlanEvaluator branch)
    {
        _known = _known.SetItems(branch._sinceBranching);
        branch._best.ForEach(Rank);
        run.Report(_best[0]);
    }

    public TrialPlan Evaluate(Allocation plan, TrialPlan? like = null) => Evaluate([plan], like)[0];

    /// <param name="plans">The plans.</param>
    /// <param name="like">A like plan, whose equilibrium is a good start.</param>
    /// <param name="count">False where the caller counts plans itself.</param>
    public TrialPlan[] Evaluate(IReadOnlyList<Allocation> plans, TrialPlan? like, bool count = true)
    {
        TrialPlan[] trials = Measure(plans, like);
        run.Count(count ? plans : []);
        Array.ForEach(trials, Rank);
        if (_best.Count > 0)
        {
            run.Report(_best[0]);
        }

        return trials;
    }

    /// <summary>Takes in a plan that has been solved elsewhere.</summary>
    public TrialPlan AddSolved(SolvedYear solved)
    {
        (int, Allocation)[] keys = Keys(solved.Plan);
        Dictionary<(int, Allocation), PartOutcome?> parts = [];
        foreach ((int i, PartOutcome outcome) in solved.Days.SelectMany(day => day.Parts).Index())
        {
            parts[keys[i]] = outcome;
            Remember(keys[i], Sum(i, solved.Plan, outcome));
        }

        TrialPlan trial = Assemble(solved.Plan, keys, parts);
        Rank(trial);
        return trial;
    }

    /// <summary>Evaluates plans that are not candidates, and so may break any limit.</summary>
    public TrialPlan[] Measure(IReadOnlyList<Allocation> plans, TrialPlan? like)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        (int Part, Allocation Plan)[][] keys = [.. plans.Select(Keys)];
        ((int Part, Allocation Plan) Key, Allocation Whole)[] jobs =
        [
            .. keys.SelectMany((ofPlan, i) => ofPlan.Select(key => (Key: key, plans[i])))
                .Where(job => !_known.ContainsKey(job.Key)).DistinctBy(job => job.Key)

                // The slowest first, so that the threads end together.
                .OrderByDescending(job => like?.Parts[job.Key.Part]?.Work),
        ];
        bool keepsOutcomes = jobs.Sum(job => (long)run.Year.Parts[job.Key.Part].Part.Sites.Length) <= MostSiteOutcomes;
        (PartOutcome? Outcome, PartFigures Figures, double Work)[] solved = run.Map(jobs, accuracy.Thin, (job, threads) =>
        {
            (PartOutcome outcome, PartFigures figures) = Solve(job.Key.Part, job.Whole, like, threads);
            return (keepsOutcomes ? outcome : null, figures, outcome.Work);
        });
        Dictionary<(int, Allocation), PartOutcome?> fresh = like is null ? [] : Keys(like.Plan).Zip(like.Parts).ToDictionary();
        for (int i = 0; i < jobs.Length; i++)
        {
            fresh[jobs[i].Key] = solved[i].Outcome;
            Remember(jobs[i].Key, solved[i].Figures);
            run.Work += solved[i].Work;
        }

        return [.. plans.Select((plan, i) => Assemble(plan, keys[i], fresh))];
    }

    /// <summary>The sites at which a plan that was evaluated here breaks a limit on service.</summary>
    public IEnumerable<int> SitesOverLimits(Allocation plan) => Keys(plan).SelectMany(key => _known[key].SitesOver).Distinct();

    /// <summary>All of a plan that one part's outcome depends on.</summary>
    public Allocation Key(int part, Allocation plan) => plan.Only(run.Year.Parts[part].Part.Sites, run.Year.Parts[part].Day);

    /// <summary>The error in a site's cost, and how far it is from the limits, by what simulations have measured.</summary>
    public (double CostError, Shortfall Shortfall) Corrected(int day, Allocation today, SiteOutcome site)
    {
        LimitCheck limits = new(run.Year.Days[day].Model);
        SiteService fluid = limits.Service(site, coarse: accuracy.Steps < SolverAccuracy.Full(run.Year).Steps);
        (double error, SiteService corrected) = corrections.At(day, today, site, fluid, run.Scenario);
        return (error, limits.Shortfall(site, corrected));
    }

    private (int, Allocation)[] Keys(Allocation plan) => [.. run.Year.Parts.Select((_, i) => (i, Key(i, plan)))];

    private void Remember((int, Allocation) key, PartFigures figures)
    {
        _known = _known.SetItem(key, figures);
        if (_isBranch)
        {
            _sinceBranching.Add(new(key, figures));
        }
    }

    private (PartOutcome, PartFigures) Solve(int index, Allocation plan, TrialPlan? like, int? threads)
    {
        (int day, NetworkPart part) = run.Year.Parts[index];
        PartOutcome outcome =
            run.Year.Days[day].DaySolver.Solve(part, plan.On(day), accuracy, like?.Parts[index], threads, run.Cancellation);
        return (outcome, Sum(index, plan, outcome));
    }

    private PartFigures Sum(int index, Allocation plan, PartOutcome outcome)
    {
        int day = run.Year.Parts[index].Day;
        (PreparedDay model, Allocation today) = (run.Year.Days[day].Model, plan.On(day));
        ServiceTotals service = new(outcome.Sites.Sum(site => site.Totals.Sessions),
            outcome.Sites.Sum(site => site.Totals.WaitedMin), outcome.Trips.Failed);
        (double costError, Shortfall shortfall, int[] sitesOver) = (0, default, []);
        foreach (SiteOutcome site in outcome.Sites)
        {
            (double error, Shortfall here) = Corrected(day, today, site);
            (costError, shortfall) = (costError + error, shortfall.Plus(here));
            sitesOver = here.Count > 0 ? [.. sitesOver, site.Site] : sitesOver;
        }

        // A result that has not converged is no ground for choosing a plan.
        double uncertainty = outcome.Agreement.Gap > accuracy.Gap ? Math.Min(1, outcome.Agreement.Gap) : 0;
        if (uncertainty > 10 * accuracy.Gap)
        {
            SomeUnconverged = true;
        }

        DailyCost cost = new OperatingCosts(model.Scenario).InPart(outcome);
        return new PartFigures(
            cost.Total + (uncertainty * cost.Size), costError, service, shortfall, sitesOver,
            _demandCharge.Applies ? Array.ConvertAll(outcome.Sites, site => (site.Site, site.Totals.PeakKw)) : []);
    }

    private TrialPlan Assemble(Allocation plan, (int, Allocation)[] keys, Dictionary<(int, Allocation), PartOutcome?> fresh)
    {
        WeightedDay[] days = run.Year.Days;
        double cost = run.Costs.MeanPerDay(plan) + DemandChargePerDay(keys), costError = 0;
        double investment = run.Costs.Investment(plan);
        double[] failed = new double[days.Length];
        ServiceTotals service = default;
        Shortfall shortfall = run.Limits.Shortfall(plan);
        for (int part = 0; part < keys.Length; part++)
        {
            (PartFigures figures, int day) = (_known[keys[part]], run.Year.Parts[part].Day);
            (cost, shortfall) = (cost + (days[day].Weight * figures.Cost), shortfall.Plus(figures.Shortfall));
            costError += days[day].Weight * figures.CostError;
            (failed[day], service) = (failed[day] + figures.Service.Failed, service.Plus(figures.Service, days[day].Weight));
        }

        foreach ((int day, WeightedDay type) in days.Index())
        {
            cost += type.Weight * new OperatingCosts(type.Model.Scenario).OfTrips(type.Model.Trips.Through).Total;
            LimitCheck limits = new(type.Model);
            shortfall = shortfall.Plus(limits.Shortfall(corrections.FailedShare(day, limits.FailedShare(failed[day]))));
        }

        cost = FluidCorrections.Corrected(cost, costError);
        return new TrialPlan(
            plan, cost, investment, run.Limits.Affords(investment), shortfall, [.. keys.Select(fresh.GetValueOrDefault)])
        {
            Service = service,
        };
    }

    private double DemandChargePerDay((int Part, Allocation)[] keys)
    {
        Dictionary<int, double[]> peakKw = [];
        foreach ((int Part, Allocation) key in _demandCharge.Applies ? keys : [])
        {
            foreach ((int site, double kw) in _known[key].PeakKw)
            {
                peakKw.TryAdd(site, new double[run.Year.Days.Length]);
                peakKw[site][run.Year.Parts[key.Part].Day] = kw;
            }
        }

        return peakKw.Values.Sum(_demandCharge.MeanPerDay);
    }

    private void Rank(TrialPlan trial)
    {
        int place = _best.FindIndex(leader => trial.Rank.CompareTo(leader.Rank) < 0);
        if ((place >= 0 || _best.Count < Kept) && !_best.Exists(leader => leader.Plan.Equals(trial.Plan)))
        {
            _best.Insert(place < 0 ? _best.Count : place, trial);
            _best.RemoveRange(Math.Min(Kept, _best.Count), Math.Max(0, _best.Count - Kept));
        }
    }

    private readonly record struct PartFigures(
        double Cost, double CostError, ServiceTotals Service, Shortfall Shortfall, int[] SitesOver,
        (int Site, double Kw)[] PeakKw);
}
