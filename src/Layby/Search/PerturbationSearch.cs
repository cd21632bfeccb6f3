using Layby.Domain.Plans;
using Layby.Numerics;

namespace Layby.Search;

/// <summary>
/// Perturbs a few neighbouring sites and descends again, round after round. Several rounds run at once, each from the plan as it
/// stood a few rounds before. A saving that was found on an older plan is then tried on the present one.
/// </summary>
internal sealed class PerturbationSearch(SearchRun run, PlanEvaluator evaluator, SiteLoadEstimate estimate, double mostWork)
{
    // It is fixed, so that the path does not depend on the number of threads.
    private const int RoundsAtOnce = 6;

    // In chargers' daily costs. A smaller saving is taken, but is no reason to go on.
    private const double LeastSaving = 0.1;

    // About half a second's.
    private const double LeastIdleWork = 2e8;

    private readonly Random _random = new(run.Options.Seed);
    private readonly int[] _order = [.. run.Moves.Sites];
    private readonly Queue<(Allocation From, Allocation To)> _savings = [];
    private TrialPlan _at = null!, _best = null!;
    private Objective _objective = null!;
    private int _rounds, _idle;
    private double _workAtStart, _workAtLastSaving;

    /// <summary>The more sites are closed, the more layouts there are to find.</summary>
    private double SampleRounds => 4 + _order.Sum(site => _best.Plan.Units(site) > 0 ? 0.2 : 2);

    /// <summary>Every site gets two rounds after the last saving; or, once that takes long, a sample of them gets one.</summary>
    private bool IsExhausted => _idle >= run.Options.Effort * (8 + (2 * _order.Length))
        || (_idle >= run.Options.Effort * SampleRounds && run.Work - _workAtLastSaving >= run.Options.Effort * LeastIdleWork);

    /// <summary>
    /// Returns where it ended, the goal with its last price on investment, and whether it stopped finding savings.
    /// </summary>
    public (TrialPlan At, Objective Objective, bool Exhausted) Run(TrialPlan start, Objective objective)
    {
        (_at, _best, _objective, _workAtStart, _workAtLastSaving) = (start, start, objective, run.Work, run.Work);
        Threads.Pipeline(RoundsAtOnce, run.Options.Threads, NextRound, Take);
        return (_at, _objective, IsExhausted);
    }

    private Func<Round>? NextRound()
    {
        if (run.Work >= mostWork || (IsExhausted && _savings.Count == 0))
        {
            return null;
        }

        SearchRun branch = run.Branch();
        Round round = new(branch, evaluator.Branch(branch), _at, _at);
        Func<Allocation> perturbed;
        if (_savings.TryDequeue(out (Allocation From, Allocation To) saving))
        {
            perturbed = () =>
                saving.From.Differences(saving.To).Aggregate(round.From.Plan, (plan, site) => plan.With(site, saving.To[site]));
        }
        else
        {
            if (_rounds % _order.Length == 0)
            {
                _random.Shuffle(_order);
            }

            (int centre, Random random, Objective goal) = (_order[_rounds++ % _order.Length], new(_random.Next()), _objective);
            perturbed = () => Perturbed(round.From.Plan, centre, random, estimate.On(branch), goal);
        }

        (Objective objective, TrialPlan leader, double bar, double workLeft) =
            (_objective, evaluator.Best[0], Bar, mostWork - run.Work);
        return () =>
        {
            TrialPlan next = Descend(round, perturbed(), objective, workLeft / 2);
            if (!next.Plan.Equals(round.From.Plan) && objective.Score(next) < bar)
            {
                new BudgetFit(branch, round.Evaluator).Try(next, objective, leader);
            }

            return round with { To = next };
        };
    }

    /// <summary>Taking a slightly worse plan lets the search drift along a plateau.</summary>
    private double Bar => _objective.Score(_best) + (0.3 * _objective.PerCharger);

    private static TrialPlan Descend(Round round, Allocation perturbed, Objective objective, double mostWork)
    {
        (TrialPlan from, LocalSearch search) = (round.From, new(round.Run, round.Evaluator) { MostWork = mostWork });
        TrialPlan next = PlanEvaluator.Warmed(round.Evaluator.Evaluate(perturbed, from), from);
        next = search.Improve(next, objective, from.Plan.Differences(perturbed), reshape: false);
        return objective.Score(next) < objective.Score(from) + (3 * objective.PerCharger)
            ? search.Improve(next, objective, from.Plan.Differences(next.Plan), reshape: true)
            : next;
    }

    private void Take(Round round)
    {
        (TrialPlan leader, TrialPlan next) = (evaluator.Best[0], round.To);
        run.Join(round.Run);
        evaluator.Join(round.Evaluator);
        double noise = LeastSaving * _objective.PerCharger;
        bool isCurrent = round.From.Plan.Equals(_at.Plan), isBest = _objective.Score(next) < _objective.Score(_best);
        if (!isCurrent && _objective.Score(next) < _objective.Score(round.From) - noise)
        {
            _savings.Enqueue(isBest ? (round.From.Plan, _at.Plan) : (round.From.Plan, next.Plan));
        }

        bool improved = _objective.Score(next) < _objective.Score(_best) - noise
            || (evaluator.Best[0] is var first && first != leader && (first.Cost < leader.Cost - noise || !leader.Feasible));
        (_idle, _workAtLastSaving) = improved ? (0, run.Work) : (_idle + 1, _workAtLastSaving);
        if (!next.Plan.Equals(_at.Plan) && (isBest || (isCurrent && _objective.Score(next) < Bar)))
        {
            (_at, _best) = (next, isBest ? next : _best);
            _objective = new BudgetFit(run, evaluator).Repriced(next, _objective);
        }

        double roundsLeft = RoundsAtOnce + Math.Max(0, (run.Options.Effort * SampleRounds) - _idle);
        run.ExpectedWork = Math.Min(mostWork, run.Work + (roundsLeft * (run.Work - _workAtStart) / _rounds));
    }

    /// <summary>Changes the mix of equipment at a site and perhaps its neighbours, or opens and closes a few of them.</summary>
    private Allocation Perturbed(Allocation plan, int centre, Random random, SiteLoadEstimate own, Objective objective)
    {
        SearchMoves moves = run.Moves;
        if (moves.EquipmentSwaps.Kinds(plan, centre) > 0 && random.NextDouble() < 0.6)
        {
            return moves.OpenNear(plan, centre, random.Next(3)).Prepend(centre)
                .Aggregate(plan, (mixed, site) => moves.EquipmentSwaps.Perturbed(mixed, site, random));
        }

        int[] window = [centre, .. moves.Near(centre).Take(random.Next(2, 6))];
        return own.Toggled(plan, window.Where(site => site == centre || random.NextDouble() < 0.4), window, objective);
    }

    private sealed record Round(SearchRun Run, PlanEvaluator Evaluator, TrialPlan From, TrialPlan To);
}
