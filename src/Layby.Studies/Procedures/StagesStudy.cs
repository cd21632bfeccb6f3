using Layby.Domain.Plans;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Studies.Definition;
using Layby.Studies.Jobs;
using Layby.Studies.JointPlanning;
using Layby.Studies.Output;
using Layby.Studies.Results;

namespace Layby.Studies.Procedures;

/// <summary>
/// Building in stages. Its numbered jobs plan each stage as if nothing had been built before, with all the money so far.
/// </summary>
internal sealed class StagesStudy(Study study) : StudyProcedure(study)
{
    public override int Jobs => Study.Stages.Count;

    public override string PlansFile => "schedule.csv";

    public override string Label(int job) => FormattableString.Invariant($"{Study.Stages[job].Year}");

    public override StudyOutput Conclude(PlanningJob[] jobs, JobScheduler scheduler)
    {
        RequireAll(jobs);
        StageCase[] stages = [.. jobs.Select((job, stage) => Case(job, stage))];
        using StagedProblem problem = new(stages, Study.CarryOver);
        Allocation[] own = [.. jobs.Select(job => PlanRows.Read(problem.Layout, job.Summary!.Plan))];
        Schedule alone = StageByStage(problem, stages, own[..1], scheduler);
        Schedule best = problem.Solve(own, alone, new JointSearch(problem, scheduler, Study));
        StageResult[]? Rival() => problem.Admits(alone) ? Results(problem, stages, alone, scheduler, shown: false) : null;
        (StageResult[] results, StageResult[]? rival) = (Results(problem, stages, best, scheduler, shown: true), Rival());

        // Where the two part, a plan that is better for that very stage shows a luckier search, and no foresight.
        bool AlikeBefore(int stage) => alone.Plans.Take(stage).SequenceEqual(best.Plans.Take(stage));
        for (int stage = 0; stage < Jobs && rival is not null && AlikeBefore(stage); stage++)
        {
            if (Rank(results[stage..(stage + 1)]).CompareTo(Rank(rival[stage..(stage + 1)])) < 0)
            {
                alone = StageByStage(problem, stages, best.Plans[..(stage + 1)], scheduler);
                rival = Rival();
            }
        }

        best = rival is not null && rival.All(stage => stage.Result.Feasible) && Rank(rival).CompareTo(Rank(results)) < 0
            ? alone
            : best;
        results = Results(problem, stages, best, scheduler, shown: true);
        return new StagesPage(Study.Load(Changes(0)).Scenario, results, rival).Conclude(Study.CarryOver);
    }

    protected override JobScenario InputOf(int job)
    {
        JobScenario input = Read(Changes(job));
        double? soFar = Enumerable.Range(0, job + 1).Aggregate((double?)0, (sum, stage) => sum + Budget(stage));
        return input.With(scenario => WithBudget(scenario, soFar));
    }

    protected override void Check(PlanningJob[] jobs)
    {
        RefuseOtherLayouts(jobs);
        if (jobs.Select(job => job.Job!.Input.Load().Costs.DiscountRate).Distinct().Count() > 1)
        {
            throw new SourceLocation(Study.File).Refuse(
                "The stages differ in costs.discount_rate.", "Set it once, for the whole study.");
        }
    }

    private static (bool, bool, double) Rank(StageResult[] stages) => (
        stages.Any(stage => stage.Result.Rank.Infeasible),
        stages.Any(stage => stage.Result.Rank.OverInSimulation),
        stages.Sum(stage => stage.PresentDays * stage.Result.Rank.Cost));

    private static Scenario WithBudget(Scenario scenario, double? budget) =>
        scenario with { Limits = scenario.Limits with { Budget = budget } };

    /// <summary>The scenario as a planner would find it, with an earlier plan in place.</summary>
    private static Scenario After(Scenario scenario, Allocation built) => scenario with
    {
        Sites =
        [
            .. scenario.Sites.Select((site, i) =>
                EquipmentTypes.Stationary.Aggregate(site, (later, type) => type.AfterBuilding(later, built[i][type]))),
        ],
    };

    private Setting[] Changes(int stage) => [.. Study.Stages.Take(stage + 1).SelectMany(earlier => earlier.Set)];

    private double? Budget(int stage) => Study.Load(Changes(stage)).Scenario.Limits.Budget;

    /// <summary>Left out, the last stage lasts as long as the one before it.</summary>
    private int LastYear(int stage) => stage + 1 < Jobs
        ? Study.Stages[stage + 1].Year - 1
        : Study.Until ?? (2 * Study.Stages[^1].Year) - Study.Stages[^2].Year - 1;

    /// <summary>
    /// A year's costs fall at its end, as an annuity's payments do; so a charger's whole life comes to its price.
    /// </summary>
    private StageCase Case(PlanningJob job, int stage)
    {
        JobScenario input = job.Job!.Input.With(scenario => WithBudget(scenario, null));
        (double rate, int first) = (input.Load().Costs.DiscountRate, Study.Stages[stage].Year);
        double presentDays = Enumerable.Range(first, LastYear(stage) - first + 1)
            .Sum(year => 365 / Math.Pow(1 + rate, year - Study.Stages[0].Year + 1));
        return new StageCase(job.Label, input, Budget(stage), presentDays);
    }

    /// <summary>What planning each stage as it comes would build, with no thought for the next.</summary>
    private Schedule StageByStage(StagedProblem problem, StageCase[] stages, Allocation[] first, JobScheduler scheduler)
    {
        List<Allocation> plans = [.. first];
        for (int stage = first.Length; stage < stages.Length; stage++)
        {
            // A single plan knows of no mobile units in stock, so it is given the money to buy those again.
            (Allocation built, StageAccounts[] accounts) = (plans[^1], problem.Accounts(plans));
            (double? money, int owned) = (problem.Available(stage, accounts), accounts[^1].Inherited.OwnedUnits);
            JobScenario input = stages[stage].Input.With(scenario => WithBudget(
                After(scenario, built),
                money + (scenario.Mobile is { RentPerDay: null, Price: double price } ? owned * price : 0)));
            Job job = new(stages[stage].Label, input, Find);
            scheduler.DoAll($"Planning {stages[stage].Label} by itself", [job]);
            Allocation found = PlanRows.Read(problem.Layout, scheduler.Summary(job).Plan);

            // Its chargers include those that exist, but its supporting equipment is only what it adds.
            SiteDesign WithEarlier(int site) =>
                EquipmentTypes.Supporting.Aggregate(found[site], (design, type) => design.Plus(type, built[site][type]));
            plans.Add(new Allocation([.. Enumerable.Range(0, built.Sites).Select(WithEarlier)]));
        }

        return new Schedule([.. plans]);
    }

    private StageResult[] Results(
        StagedProblem problem, StageCase[] stages, Schedule schedule, JobScheduler scheduler, bool shown)
    {
        StageAccounts[] accounts = problem.Accounts(schedule.Plans);
        Job[] jobs =
        [
            .. stages.Select((stage, i) => new Job(
                stage.Label,
                stage.Input.With(scenario => WithBudget(scenario, accounts[i].Available)),
                new StageRequest(PlanRows.Write(problem.Layout, schedule.Plans[i]), accounts[i].Inherited, Study.SimulationSeed),
                shown)),
        ];
        scheduler.DoAll("Evaluating the stages", jobs);
        return
        [
            .. jobs.Select((job, i) =>
                new StageResult(
                    Study.Stages[i].Year, LastYear(i), stages[i].PresentDays, accounts[i], scheduler.Summary(job), job.Name)),
        ];
    }
}
