using System.Text.Json;
using Layby.Domain.Plans;
using Layby.Evaluation.LimitChecks;
using Layby.Fluid.Equilibrium;
using Layby.Numerics;
using Layby.Search;
using Layby.Validation;

namespace Layby.Studies.Jobs;

internal enum EvaluationLevel
{
    /// <summary>As the search does between full evaluations.</summary>
    Rough,

    /// <summary>In full, starting from a like plan's equilibrium.</summary>
    Full,

    /// <summary>From cold, to the very figures that a result would have. Plans that cannot be built are left out.</summary>
    Final,
}

/// <summary>A plan, and others that differ from it a little, each given by the rows that differ.</summary>
internal sealed record PlanVariants(IReadOnlyList<SitePlan> Like, IReadOnlyList<IReadOnlyList<SitePlan>> Changes);

/// <summary>What a search needs to know of one plan in one scenario.</summary>
/// <param name="Total">Its cost a day.</param>
/// <param name="Running">The part of that which its equipment alone does not decide.</param>
/// <param name="Overspent">Its investment less the budget; 0 with no budget.</param>
/// <param name="OutOfBounds">How far it is from the other limits on equipment.</param>
/// <param name="Shortfall">How far it is from the limits on service.</param>
/// <param name="Penalty">That, as a cost a day which makes it worth correcting.</param>
internal sealed record PlanScore(
    double Total, double Running, double Overspent, double OutOfBounds, double Shortfall, double Penalty)
{
    /// <summary>Plans within the limits come first. The others go by cost too, or a larger budget could raise the cost.</summary>
    public (bool, bool, double) Rank() => (Overspent > 0 || OutOfBounds > 0, Shortfall > 0, Total);
}

/// <summary>A score for each plan, or null where it names equipment that the scenario lacks; and the arithmetic done.</summary>
internal sealed record PlanScores(IReadOnlyList<PlanScore?> Scores, double Work);

/// <summary>Scores many plans.</summary>
internal sealed record ScoreRequest(
    EvaluationLevel Level, IReadOnlyList<PlanVariants> Families, FluidCorrections? Corrections = null) : JobRequest
{
    public override string Do(Scenario scenario, int threads, CancellationToken cancellation)
    {
        using SearchRun run = new(
            new PreparedYear(scenario, Hardware.Widest), new SearchOptions { Threads = threads }, null, cancellation);
        SolverAccuracy accuracy = Level == EvaluationLevel.Rough
            ? run.Rough
            : SolverAccuracy.Full(run.Year) with { Waits = Level == EvaluationLevel.Final };
        PlanEvaluator evaluator = new(run, accuracy, Corrections ?? FluidCorrections.None);
        Objective objective = Objective.For(run);
        List<PlanScore?> scores = [];
        foreach (PlanVariants family in Families)
        {
            TrialPlan? like = Level != EvaluationLevel.Final && Fitting(run, family.Like) is { } start
                ? evaluator.Measure([start], null)[0]
                : null;

            // In batches, since each trial holds its whole day.
            foreach (Allocation?[] plans in family.Changes
                .Select(rows => Fitting(run, rows.UnionBy(family.Like, row => row.Site))).Chunk(16))
            {
                Queue<TrialPlan> trials = new(evaluator.Measure([.. plans.OfType<Allocation>()], like));
                scores.AddRange(plans.Select(plan => plan is null ? null : Sum(run, objective, trials.Dequeue())));
            }
        }

        return JsonSerializer.Serialize(new PlanScores(scores, run.Work), JobScenario.Json);
    }

    private static double OutOfBounds(SearchRun run, Allocation plan) =>
        run.Limits.OutOfBounds(plan).Sum(broken => Math.Abs(broken.Value - broken.Allowed));

    private static PlanScore Sum(SearchRun run, Objective objective, TrialPlan trial) => new(
        trial.Cost,
        trial.Cost - run.Costs.MeanPerDay(trial.Plan),
        run.Scenario.Limits.Budget is double budget ? StageMoney.Over(trial.Investment, budget) : 0,
        OutOfBounds(run, trial.Plan),
        trial.Shortfall.Size,
        objective.Score(0, 0, trial.Shortfall));

    private Allocation? Fitting(SearchRun run, IEnumerable<SitePlan> rows)
    {
        SitePlan[] all = [.. rows];
        Allocation? plan = PlanCheck.Faults(run.Scenario, all).Count == 0 ? PlanRows.Read(run.Scenario, all) : null;
        return plan is not null && Level == EvaluationLevel.Final
            && (OutOfBounds(run, plan) > 0 || !run.Limits.Affords(run.Costs.Investment(plan)))
            ? null
            : plan;
    }
}

internal static class StageMoney
{
    /// <summary>Above 0 exactly where a result would say that the budget is broken.</summary>
    public static double Over(double investment, double budget) => investment - (budget * (1 + ServiceCheck.Slack));
}
