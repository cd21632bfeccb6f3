using Layby.Domain.Plans;

namespace Layby.Search;

/// <summary>
/// Brings a plan within the budget and spends what is left. It measures one unit more and one fewer at every site,
/// takes those effects to add up, and tries the best sets of steps that the money allows.
/// </summary>
internal sealed class BudgetFit(SearchRun run, PlanEvaluator evaluator)
{
    private const int Tried = 4;

    private readonly SiteSizer _sizer = new(run, evaluator);

    /// <summary>Looks near a plan for one that uses the budget well, if that could beat the best so far.</summary>
    public void Try(TrialPlan at, Objective objective, TrialPlan leader)
    {
        if (Binds(at, objective) is double budget && objective.Score(at) < objective.Score(leader.Cost, budget, leader.Shortfall))
        {
            Fit(at, objective, mostRounds: 1);
        }
    }

    /// <summary>Moves the price on investment a little towards that at which a plan would just use the budget.</summary>
    public Objective Repriced(TrialPlan at, Objective objective)
    {
        if (Binds(at, objective) is not double budget)
        {
            return objective;
        }

        double price = Math.Max(run.Scenario.Fixed.Price, 1e-9 * budget);
        double chargersOver = Math.Clamp(Math.Truncate((at.Investment - budget) / price), -2, 2);
        return objective.At(Math.Max(0, objective.PerInvestment + (0.03 * objective.PerCharger / price * chargersOver)));
    }

    public TrialPlan Fit(TrialPlan at, Objective priced, int mostRounds)
    {
        Objective objective = priced with { PerInvestment = 0 };
        for (int round = 0; round < mostRounds || (!at.Affordable && round < 50); round++)
        {
            TrialPlan now = at;
            TrialPlan[] steps =
                _sizer.EstimateOrEvaluate(now, [.. run.Moves.Sites.SelectMany(site => run.Moves.Resizes(now.Plan, site))]);
            (double, double) Rank(TrialPlan trial) => (trial.Affordable ? 0 : trial.Investment, objective.Score(trial));
            IEnumerable<Allocation> singles =
                steps.Where(step => Rank(step).CompareTo(Rank(now)) < 0).OrderBy(Rank).Take(2).Select(step => step.Plan);
            TrialPlan next = evaluator.Evaluate([.. singles, .. Together(now, steps, objective)], now).Prepend(now).MinBy(Rank)!;
            if (next == now)
            {
                break;
            }

            at = PlanEvaluator.Warmed(next, now);
        }

        return at;
    }

    private double? Binds(TrialPlan at, Objective objective) =>
        at.Affordable && objective.PerInvestment == 0 ? null : run.Scenario.Limits.Budget;

    /// <summary>
    /// A knapsack with at most one step a site, solved for each number of steps: the fewer, the better they add up.
    /// </summary>
    private IEnumerable<Allocation> Together(TrialPlan now, TrialPlan[] steps, Objective objective)
    {
        int most = now.Affordable ? 4 : run.Moves.Sites.Length;
        List<Bundle> bundles = [new(0, 0, 0, null, null)];
        foreach (IGrouping<int, TrialPlan> site in steps.GroupBy(step => now.Plan.Differences(step.Plan).First()))
        {
            IEnumerable<Bundle> grown =
                from bundle in bundles
                where bundle.Steps < most
                from step in site
                select new Bundle(
                    bundle.Steps + 1, bundle.Price + step.Investment - now.Investment,
                    bundle.Score + objective.Score(step) - objective.Score(now), (site.Key, step.Plan), bundle);
            bundles = [.. bundles.Concat(grown).GroupBy(bundle => bundle.Steps).SelectMany(Undominated)];
        }

        Bundle[] within = [.. bundles.Where(bundle => bundle.Steps > 1 && run.Limits.Affords(now.Investment + bundle.Price))];
        IEnumerable<Bundle> best = within.Length == 0 && !now.Affordable
            ? bundles.OrderBy(bundle => bundle.Price).Take(1)
            : within.Where(bundle => bundle.Score < 0 || !now.Affordable).OrderBy(bundle => bundle.Score)
                .DistinctBy(bundle => bundle.Steps).OrderBy(bundle => bundle.Steps).Take(Tried);
        return best.Select(bundle => bundle.Applied(now.Plan));
    }

    private static IEnumerable<Bundle> Undominated(IEnumerable<Bundle> bundles)
    {
        double least = double.PositiveInfinity;
        IEnumerable<Bundle> byPrice = bundles.OrderBy(bundle => (Math.Round(bundle.Price, 6), bundle.Score));
        foreach (Bundle bundle in byPrice.Where(next => next.Score < least))
        {
            least = bundle.Score;
            yield return bundle;
        }
    }

    private sealed record Bundle(int Steps, double Price, double Score, (int Site, Allocation Plan)? Last, Bundle? Rest)
    {
        public Allocation Applied(Allocation plan) =>
            Last is var (site, step) ? Rest!.Applied(plan).With(site, step[site]) : plan;
    }
}
