using Layby.Domain.Plans;
using Layby.Studies.Definition;
using Layby.Studies.Jobs;
using Layby.Studies.JointPlanning;
using Layby.Studies.Output;
using Layby.Studies.Results;
using Layby.Validation;

namespace Layby.Studies.Procedures;

/// <summary>One plan for uncertain futures. Its numbered jobs plan each future, and last the scenario as written.</summary>
internal sealed class FuturesStudy(Study study) : StudyProcedure(study)
{
    public override int Jobs => Study.Futures.Count + 1;

    public override string PlansFile => "plan.csv";

    public override string Label(int job) => Study.Futures.ElementAtOrDefault(job)?.Id ?? "the forecast";

    public override StudyOutput Conclude(PlanningJob[] jobs, JobScheduler scheduler)
    {
        RequireAll(jobs);
        (PlanningJob[] futures, IReadOnlyList<SitePlan> forecast) = (jobs[..^1], jobs[^1].Summary!.Plan);
        double[] weights = [.. Study.Futures.Select(future => future.Weight / Study.Futures.Sum(f => f.Weight))];
        Scenario layout = futures.MaxBy(future => (future.Summary!.Mobile, future.Summary.Total))!.Job!.Input.Load();
        using RobustProblem problem = new(
            [.. futures.Select(future => (future.Label, future.Job!.Input))], weights, Study.Minimise, layout);
        (Allocation found, Allocation[] best) = problem.Solve(
            [.. futures.Select(future => PlanRows.Read(layout, future.Summary!.Plan))],
            PlanRows.Read(layout, forecast), new JointSearch(problem, scheduler, Study));
        SitePlan[] plan = PlanRows.Write(layout, found);

        // So no regret is below zero, unless by breaking a limit.
        PlanSharing sharing = new(scheduler, Study.SimulationSeed);
        sharing.Offer(
            futures.Select((future, i) => (future, new[] { PlanRows.Write(layout, best[i]), plan, forecast }.AsEnumerable())));
        sharing.Publish(futures);

        EvaluateRequest evaluate = new(plan, Study.SimulationSeed);
        Job[] chosen =
            [.. futures.Select(future => new Job(future.Label, future.Job!.Input, evaluate, shown: true))];
        Job?[] unhedged =
        [
            .. futures.Select(future => PlanCheck.Faults(future.Job!.Input.Load(), forecast).Count > 0
                ? null
                : new Job(future.Label, future.Job.Input, new EvaluateRequest(forecast, SimulationSeed: null))),
        ];
        scheduler.DoAll("Evaluating the plan in each future", chosen);
        scheduler.DoAll("Evaluating the forecast's plan", unhedged.OfType<Job>());
        FutureResult[] results =
        [
            .. Study.Futures.Select((future, i) => new FutureResult(
                future, weights[i], scheduler.Summary(chosen[i]), chosen[i].Name, futures[i],
                unhedged[i] is { } job ? scheduler.Summary(job) : null)),
        ];
        return new FuturesPage(Study, Study.Load([]).Scenario, results, forecast).Conclude();
    }

    protected override JobScenario InputOf(int job) => Read(Study.Futures.ElementAtOrDefault(job)?.Set ?? []);

    protected override void Check(PlanningJob[] jobs) => RefuseOtherLayouts(jobs);
}
