using Layby.Domain.Plans;
using Layby.Evaluation.Fleet;

namespace Layby.Search;

/// <summary>
/// Changes to one fleet that serves several day types. A unit's price is saved only when it goes from every day that
/// needs the whole fleet, and a unit added is used on every day, each time at the site where it does most good.
/// </summary>
internal sealed class FleetMoves(SearchRun run, PlanEvaluator evaluator)
{
    public Allocation[] Around(TrialPlan at, Objective objective)
    {
        int days = run.Year.Days.Length;
        if (days == 1 || run.Scenario.Mobile is null)
        {
            return [];
        }

        (int Site, int Day)?[] add = Best(at, objective, 1), remove = Best(at, objective, -1);
        int fleet = Enumerable.Range(0, days).Max(day => FleetNeed.On(at.Plan, day));
        Allocation Applied(Allocation plan, IEnumerable<(int Site, int Day)?> steps, int by) =>
            steps.Aggregate(
                plan, (next, step) => step is var (site, day) ? run.Moves.WithMobileOn(next, site, day, by) ?? next : next);
        return
        [
            Applied(at.Plan, add, 1),
            Applied(at.Plan, remove.Where((_, day) => FleetNeed.On(at.Plan, day) == fleet), -1),
            .. Enumerable.Range(0, days).Select(day => Applied(Applied(at.Plan, [remove[day]], -1), [add[day]], 1)),
        ];
    }

    /// <summary>On each day, the site where one unit more or fewer is best for drivers, its price aside.</summary>
    private (int Site, int Day)?[] Best(TrialPlan at, Objective objective, int by)
    {
        (int Site, int Day, Allocation Plan)[] steps =
        [
            .. from site in run.Moves.Sites
               from day in Enumerable.Range(0, run.Year.Days.Length)
               let plan = run.Moves.WithMobileOn(at.Plan, site, day, @by)
               where plan is not null
               select (site, day, plan),
        ];
        double[] scores =
        [
            .. evaluator.Evaluate([.. steps.Select(step => step.Plan)], at)
                .Select(trial => objective.Score(trial.Cost - run.Costs.MeanPerDay(trial.Plan), 0, trial.Shortfall)),
        ];
        return
        [
            .. run.Year.Days
                .Select((_, day) => steps.Index().Where(step => step.Item.Day == day).OrderBy(step => scores[step.Index])
                .Select(step => ((int, int)?)(step.Item.Site, day)).FirstOrDefault()),
        ];
    }
}
