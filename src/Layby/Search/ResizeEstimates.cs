using Layby.Domain.Plans;
using Layby.Evaluation.Costs;
using Layby.Evaluation.LimitChecks;
using Layby.Fluid.Equilibrium;
using Layby.Validation;

namespace Layby.Search;

/// <summary>
/// Estimates the plans that have one fixed charger more or fewer than a known one. Those of every open site of a part take
/// about as long as one evaluation. See docs/model.md, "The value of a charger".
/// </summary>
internal sealed class ResizeEstimates(SearchRun run, PlanEvaluator evaluator)
{
    // In a part with fewer sites, evaluating the plans takes little longer.
    private const int LeastSites = 6;

    // The scales are measured again once this share of the chargers has changed. Sites that are probed together are not among
    // each other's nearest so many.
    private const double RescaleAfter = 0.15;
    private const int ProbesApart = 5;

    // By part, for the last plan that was asked about.
    private readonly (Allocation Plan, Dictionary<(int Site, int By), Change> Changes)?[] _last =
        new (Allocation, Dictionary<(int, int), Change>)?[run.Year.Parts.Length];

    private (Allocation? Plan, Scale More, Scale Fewer) _scales = (null, new(1, 1, 1), new(1, 1, 1));
    private bool _keepsScales;

    /// <summary>The estimate leaves out spill, the peaks that are billed, and units that move between sites.</summary>
    public bool Apply { get; } = !new DemandCharge(run.Year).Applies
        && run.Year.Days.All(day => day.Model is { ChoiceParameters.SpillMin: 0, Clusters: [] });

    /// <summary>Takes another's scales, and measures none of its own.</summary>
    public void ScaleAs(ResizeEstimates other) => (_scales, _keepsScales) = (other._scales, true);

    /// <summary>Each estimate has no outcomes. It is null for a plan that differs in some other way.</summary>
    public TrialPlan?[] Of(TrialPlan at, IReadOnlyList<Allocation> plans)
    {
        (int Site, int By)?[] steps = [.. plans.Select(plan => StepTo(at.Plan, plan))];
        if (!_keepsScales && steps.Any(step => step is not null) && HasMoved(at.Plan))
        {
            _scales = (at.Plan, Measured(at, 1), Measured(at, -1));
        }

        Prepare(at, steps);
        (double equipment, Shortfall spacing) = (run.Costs.MeanPerDay(at.Plan), run.Limits.Shortfall(at.Plan));
        return [.. plans.Select((plan, i) => steps[i] is { } step ? Changed(at, plan, step, equipment, spacing) : null)];
    }

    private bool HasMoved(Allocation plan) => _scales.Plan is not { } last
        || plan.Differences(last).Sum(site => Math.Abs(plan.Units(site) - last.Units(site)))
            > RescaleAfter * Enumerable.Range(0, plan.Sites).Sum(plan.Units);

    /// <summary>
    /// Evaluates a step at a few sites far apart, against their estimates. That takes up what the estimates leave out, such as
    /// the bursts in which cars drive on to the next site.
    /// </summary>
    private Scale Measured(TrialPlan at, int by)
    {
        (HashSet<int> taken, List<(int Site, int By)?> probes, Allocation plan) = ([], [], at.Plan);
        IEnumerable<int> sites = Enumerable.Range(0, plan.Sites).Where(site => plan.Units(site) > 2 && run.PartsOf(site).Any());
        foreach (int site in sites.OrderBy(site => MemoryLimit.LowDiscrepancy(site + 1))
            .Where(site => !taken.Contains(site) && StepTo(at.Plan, Stepped(at.Plan, site, by)) is not null))
        {
            taken.UnionWith(run.Moves.OpenNear(at.Plan, site, ProbesApart));
            probes.Add((site, by));
            plan = Stepped(plan, site, by);
        }

        Prepare(at, probes);
        (double cost, ServiceTotals service) = (0, default);
        foreach ((Change change, double weight) in probes.SelectMany(probe => ChangesOf(probe!.Value)))
        {
            (cost, service) = (cost + (weight * change.Cost), service.Plus(change.Service, weight));
        }

        TrialPlan real = evaluator.Measure([plan], at)[0];
        static double Ratio(double measured, double estimated) => estimated == 0 ? 1 : Math.Clamp(measured / estimated, 0.5, 4);
        double equipment = run.Costs.MeanPerDay(plan) - run.Costs.MeanPerDay(at.Plan);

        // A change that is small beside the chargers' own cost is mostly the equilibrium's error.
        return Math.Abs(cost) < 0.1 * Math.Abs(equipment) ? new Scale(1, 1, 1) : new Scale(
            Ratio(real.Cost - at.Cost - equipment, cost), Ratio(real.Service.WaitedMin - at.Service.WaitedMin, service.WaitedMin),
            Ratio(real.Service.Failed - at.Service.Failed, service.Failed));
    }

    private IEnumerable<(Change Change, double Weight)> ChangesOf((int Site, int By) step) => run.PartsOf(step.Site)
        .Select(part => (_last[part]!.Value.Changes[step], run.Year.Days[run.Year.Parts[part].Day].Weight));

    private void Prepare(TrialPlan at, IEnumerable<(int Site, int By)?> steps)
    {
        int[] stale =
        [
            .. steps.SelectMany(step => step is var (site, _) ? run.PartsOf(site) : []).Distinct()
                .Where(part => !evaluator.Key(part, at.Plan).Equals(_last[part]?.Plan)),
        ];
        var solved = run.Map(stale, evaluator.Accuracy.Thin, (part, threads) => Solve(part, at, threads));
        foreach ((int part, (var changes, double work)) in stale.Zip(solved))
        {
            _last[part] = (evaluator.Key(part, at.Plan), changes);
            run.Work += work;
        }
    }

    private (int Site, int By)? StepTo(Allocation from, Allocation to) =>
        Apply && from.Differences(to).ToArray() is [int site] && to[site].Fixed - from[site].Fixed is (1 or -1) and int by
            && MayStep(from, site, by) && Stepped(from, site, by).SameAt(site, to)
            && (run.Year.TakesShortcuts || run.PartsOf(site).All(part => run.Year.Parts[part].Part.Sites.Length >= LeastSites))
            ? (site, by)
            : null;

    private bool MayStep(Allocation plan, int site, int by) =>
        plan[site] is { Mobile: 0, Fixed: > 0 } && plan[site].Fixed + by >= Math.Max(1, run.Scenario.Sites[site].Existing);

    private static Allocation Stepped(Allocation plan, int site, int by) =>
        plan.With(site, plan[site].Plus(EquipmentTypes.Fixed, by));

    private (Dictionary<(int, int), Change>, double Work) Solve(int index, TrialPlan at, int? threads)
    {
        (int day, NetworkPart part) = run.Year.Parts[index];
        (DaySolver solver, Allocation plan) = (run.Year.Days[day].DaySolver, at.Plan.On(day));
        (PartOutcome? outcome, double work) = (at.Parts[index], 0);
        if (outcome is null || !part.Sites.All(site => plan.SameAt(site, outcome.Plan)))
        {
            outcome = solver.Solve(part, plan, evaluator.Accuracy, outcome, threads, run.Cancellation);
            work = outcome.Work;
        }

        (int Site, int By)[] steps =
            [.. from site in part.Sites from change in (int[])[1, -1] where MayStep(at.Plan, site, change) select (site, change)];
        (int Site, Allocation Plan)[] plans = Array.ConvertAll(steps, step => (step.Site, Stepped(plan, step.Site, step.By)));
        (ResizeEffect[] effects, double more) = solver.With(
            evaluator.Accuracy.Steps, threads,
            own => own.Estimate(part, plan, outcome, plans, evaluator.Accuracy, run.Cancellation));
        Dictionary<int, SiteOutcome> sites = outcome.Sites.ToDictionary(site => site.Site);
        Change ChangeOf(int i)
        {
            (var before, var after) = effects[i].Site is { } resized
                ? (evaluator.Corrected(day, plan, sites[steps[i].Site]), evaluator.Corrected(day, plans[i].Plan, resized))
                : default;
            return new Change(
                effects[i].Cost + after.CostError - before.CostError,
                new ServiceTotals(-effects[i].Failed, effects[i].WaitedMin, effects[i].Failed),
                before.Shortfall, after.Shortfall);
        }

        return (steps.Index().ToDictionary(step => step.Item, step => ChangeOf(step.Index)), work + more);
    }

    private TrialPlan Changed(TrialPlan at, Allocation plan, (int Site, int By) step, double equipment, Shortfall spacing)
    {
        (double cost, ServiceTotals service) = (at.Cost + run.Costs.MeanPerDay(plan) - equipment, at.Service);
        Shortfall shortfall = at.Shortfall.Minus(spacing).Plus(run.Limits.Shortfall(plan));
        Scale scale = step.By > 0 ? _scales.More : _scales.Fewer;
        foreach ((Change change, double weight) in ChangesOf(step))
        {
            double failed = scale.Failed * change.Service.Failed;
            cost += weight * scale.Cost * change.Cost;
            service = service.Plus(new ServiceTotals(-failed, scale.WaitedMin * change.Service.WaitedMin, failed), weight);
            shortfall = shortfall.Minus(change.Before).Plus(change.After);
        }

        double investment = run.Costs.Investment(plan);
        return new TrialPlan(plan, cost, investment, run.Limits.Affords(investment), shortfall, []) { Service = service };
    }

    /// <summary>Evaluated changes over estimated ones.</summary>
    private sealed record Scale(double Cost, double WaitedMin, double Failed);

    /// <summary>What a step changes in one part, with the site's own shortfall before and after.</summary>
    private sealed record Change(double Cost, ServiceTotals Service, Shortfall Before, Shortfall After);
}
