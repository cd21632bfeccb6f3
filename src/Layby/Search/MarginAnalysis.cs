using Layby.Domain.Plans;
using Layby.Evaluation.LimitChecks;

namespace Layby.Search;

/// <summary>Measures one fixed charger more and one fewer at every site.</summary>
internal static class MarginAnalysis
{
    /// <summary>The work that full evaluations of every step may take.</summary>
    public const double MostWork = 2.5e9;

    // The same where the steps could be estimated instead, and no drivers drive on to make that less sure.
    private const double MostWorkBesideEstimates = 2e8;

    // In chargers' daily costs.
    private const double DoubtfulLoss = 0.25;
    private const int MostRemeasured = 40;

    public static bool Affordable(SearchRun run, TrialPlan plan) => Work(run, plan) <= MostWork;

    /// <summary>Whether steps are estimated where they can be, and not evaluated.</summary>
    public static bool UsesEstimates(SearchRun run, TrialPlan plan) =>
        Work(run, plan) > (run.Scenario.Drivers.DriveOnShare > 0 ? MostWork : MostWorkBesideEstimates);

    /// <param name="run">The search.</param>
    /// <param name="plan">The plan, evaluated in full.</param>
    /// <param name="rough">For where full evaluations would take too long.</param>
    /// <param name="exact">For elsewhere.</param>
    public static SiteMargins[] Of(SearchRun run, TrialPlan plan, PlanEvaluator rough, PlanEvaluator exact)
    {
        PlanEvaluator evaluator = Affordable(run, plan) ? exact : rough;
        TrialPlan at = PlanEvaluator.Warmed(evaluator.Measure([plan.Plan], plan)[0], plan);
        Allocation Stepped(int site, int by) =>
            at.Plan.With(site, at.Plan[site].WithUnitsOf(at.Plan[site].Plus(EquipmentTypes.Fixed, by)));
        bool MayLose(int site) => at.Plan[site].Fixed > run.Scenario.Sites[site].Existing;
        IEnumerable<int> sites = Enumerable.Range(0, at.Plan.Sites);
        Allocation[] steps =
            [.. sites.Select(site => Stepped(site, 1)), .. sites.Where(MayLose).Select(site => Stepped(site, -1))];
        TrialPlan?[] estimates = UsesEstimates(run, plan) ? exact.Estimates.Of(plan, steps) : [];
        Dictionary<Allocation, Margin> estimated = Margins(run, plan, estimates.OfType<TrialPlan>()).ToDictionary();
        IEnumerable<TrialPlan> evaluated =
            steps.Except(estimated.Keys).Chunk(32).SelectMany(batch => evaluator.Measure(batch, at));
        Dictionary<Allocation, Margin> margins = Margins(run, at, evaluated).Concat(estimated).ToDictionary();
        if (exact.IsSlow)
        {
            // A rough evaluation may lack the few trips that need a site, so the steps that look best are measured again.
            PlanEvaluator hourly = exact.Hourly();
            double doubt = DoubtfulLoss * Objective.For(run).PerCharger;
            Allocation[] close =
            [
                .. margins.Where(step => !estimated.ContainsKey(step.Key) && step.Value.CostPerDay < doubt)
                    .Where(step => step.Value.Breaks.Count == 0)
                    .OrderBy(step => step.Value.CostPerDay).Take(MostRemeasured).Select(step => step.Key),
            ];
            TrialPlan from = close.Length > 0 ? hourly.Measure([plan.Plan], plan)[0] : plan;
            margins = Margins(run, from, hourly.Measure(close, from)).UnionBy(margins, step => step.Key).ToDictionary();
        }

        return
        [
            .. from site in sites
               let more = margins[Stepped(site, 1)]
               let fewer = MayLose(site) ? margins[Stepped(site, -1)] : null
               select new SiteMargins
               {
                   Site = run.Scenario.Sites[site].Id,
                   OneMore = more,
                   OneFewer = fewer,
                   Binding =
                   [
                       .. new[] { more, fewer }.Where(step => step?.CostPerDay < 0).SelectMany(step => step!.Breaks).Distinct(),
                   ],
                   Rough = estimated.Count > 0 || evaluator == rough || run.Full.Thin,
               },
        ];
    }

    private static double Work(SearchRun run, TrialPlan plan) =>
        run.Year.Parts.Select((part, i) => 2 * part.Part.Sites.Length * (plan.Parts[i]?.Work ?? 0)).Sum();

    private static IEnumerable<KeyValuePair<Allocation, Margin>> Margins(
        SearchRun run, TrialPlan at, IEnumerable<TrialPlan> steps)
    {
        HashSet<(string, string?)> known = [.. Broken(run, at)];
        return steps.Select(trial => KeyValuePair.Create(trial.Plan, new Margin
        {
            CostPerDay = trial.Cost - at.Cost,
            MeanWaitMin = trial.Service.MeanWaitMin - at.Service.MeanWaitMin,
            FailedTrips = trial.Service.Failed - at.Service.Failed,
            Breaks = [.. Broken(run, trial).Where(limit => !known.Contains(limit)).Select(limit => limit.Key).Distinct()],
        }));
    }

    private static IEnumerable<(string Key, string? Site)> Broken(SearchRun run, TrialPlan trial) =>
        run.Limits.Violations(trial.Plan).Select(violation => (violation.Limit, violation.Site))
            .Concat(trial.Shortfall.Limits.HasFlag(ServiceLimits.TurnedAway) ? [("turned_away", null)] : [])
            .Concat(trial.Shortfall.Limits.HasFlag(ServiceLimits.Wait) ? [("wait", null)] : []);
}
