using Layby.Domain.Plans;

namespace Layby.Search;

/// <summary>
/// Iterated local search on rough evaluations: descend, perturb a few neighbouring sites, and descend again.
/// The budget enters as a price on investment, so that changes far apart need not be tried in pairs.
/// </summary>
internal sealed class AutoSearch
{
    private const double UsualPlansPerSite = 50;

    private readonly SearchRun _run;
    private readonly PlanEvaluator _evaluator;
    private readonly SearchMoves _moves;
    private readonly LocalSearch _localSearch;
    private readonly BudgetFit _fit;
    private readonly SiteLoadEstimate _estimate;
    private readonly double _mostWork;
    private Objective _objective;

    public AutoSearch(SearchRun run, PlanEvaluator evaluator, double mostWork)
    {
        (_run, _evaluator, _moves, _estimate, _objective) = (run, evaluator, run.Moves, new(run), Objective.For(run));

        // Where evaluations are slow, the effort is for trying layouts. The steps before that are few, and all are needed.
        _localSearch = new LocalSearch(run, evaluator) { MostWork = run.Work + (evaluator.IsSlow ? 20 * mostWork : mostWork) };
        _mostWork = mostWork;
        _fit = new BudgetFit(run, evaluator);
    }

    public StopReason Run(TrialPlan baseline)
    {
        if (_moves.Sites.Length == 0)
        {
            return StopReason.Finished;
        }

        TrialPlan at = _evaluator.Evaluate(baseline.Plan, baseline);
        double usualWork = UsualPlansPerSite * _moves.Sites.Length * at.Parts.Select(part => part?.Work ?? 0).DefaultIfEmpty().Average();
        _run.ExpectedWork = _run.Work + (_evaluator.IsSlow ? 4 * _mostWork : Math.Min(_mostWork, usualWork));
        at = AtBudgetPrice(at);
        Tune.Log($"sized {at.Cost:0} {_run.Evaluations} work {_run.Work / 1e6:0} of {_localSearch.MostWork / 1e6:0}");
        _estimate.Learn(at.Plan);
        Allocation layout = new LayoutSearch(_run, _estimate, _objective).Improve(at.Plan, _localSearch.MostWork);
        TrialPlan estimated = _evaluator.Evaluate(layout, at);
        Tune.Log($"estimated {estimated.Cost:0} {_run.Evaluations} work {_run.Work / 1e6:0}");
        estimated = _localSearch.Improve(estimated, _objective, _moves.Sites, reshape: false);
        Tune.Log($"resized {estimated.Cost:0} {_run.Evaluations} work {_run.Work / 1e6:0}");
        at = _localSearch.Improve(
            _objective.Score(estimated) < _objective.Score(at) ? estimated : at, _objective, _moves.Sites, reshape: true);
        at = AtBudgetPrice(at);
        _estimate.Learn(at.Plan);
        Tune.Log($"reshaped {at.Cost:0} {_run.Evaluations} work {_run.Work / 1e6:0}");
        bool exhausted;
        if (_evaluator.IsSlow)
        {
            (at, exhausted) = TryLayouts(at);
        }
        else
        {
            (at, _objective, exhausted) = new PerturbationSearch(_run, _evaluator, _estimate, _localSearch.MostWork).Run(at, _objective);
        }

        _fit.Fit(PlanEvaluator.Warmed(_evaluator.Best[0], at), _objective, mostRounds: 6);
        return exhausted ? StopReason.NoImprovement : StopReason.EffortSpent;
    }

    /// <summary>Finds the price on investment at which sizing the sites just uses up the budget.</summary>
    private TrialPlan AtBudgetPrice(TrialPlan at)
    {
        double budget = _run.Scenario.Limits.Budget ?? double.PositiveInfinity;
        double unit = Objective.For(_run).PerCharger / Math.Max(_run.Scenario.Fixed.Price, 1e-9 * budget);
        double low = 0, high = double.PositiveInfinity;
        for (int attempt = 0; ; attempt++)
        {
            double price = _objective.PerInvestment;
            at = _localSearch.Improve(at, _objective, _moves.Sites, reshape: false);
            (low, high) = at.Affordable ? (low, price) : (price, high);
            if (high - low < 0.1 * (unit + low) || attempt == 12 || Math.Abs(at.Investment - budget) <= _run.Scenario.Fixed.Price
                || _localSearch.IsOutOfWork)
            {
                _fit.Try(at, _objective, _evaluator.Best[0]);
                _objective = _fit.Repriced(at, _objective);
                return at;
            }

            _objective = _objective.At(double.IsFinite(high) ? (low + high) / 2 : (2 * low) + (unit / 2));
        }
    }

    /// <summary>Evaluates the moves that the load estimate ranks best, since it cannot tell a small loss from a small saving.</summary>
    private (TrialPlan At, bool Exhausted) TryLayouts(TrialPlan at)
    {
        // In chargers' daily costs: about the most by which the estimate errs, and that sizing then gains.
        const double MostLoss = 0.5, MostToRegain = 0.7;
        (HashSet<int> changed, double until) = ([], _run.Work + _mostWork);
        _run.ExpectedWork = until + _mostWork;
        foreach ((int[] sites, _) in new LayoutSearch(_run, _estimate, _objective).Ranked(at.Plan)
            .TakeWhile(move => move.Loss < MostLoss).Where(move => !changed.Overlaps(move.Sites)))
        {
            if (_run.Work >= until)
            {
                return (at, false);
            }

            Allocation plan = _estimate.Toggled(at.Plan, sites, sites, _objective);
            TrialPlan next = PlanEvaluator.Warmed(_evaluator.Evaluate(plan, at), at);
            if (_objective.Score(next) < _objective.Score(at) + (MostToRegain * _objective.PerCharger))
            {
                next = _localSearch.Improve(next, _objective, _moves.Sites, reshape: false);
            }

            if (_objective.Score(next) < _objective.Score(at))
            {
                changed.UnionWith(sites);
                at = next;
            }
        }

        return (at, true);
    }
}
