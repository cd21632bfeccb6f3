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
        double usualWork =
            UsualPlansPerSite * _moves.Sites.Length * at.Parts.Select(part => part?.Work ?? 0).DefaultIfEmpty().Average();
        _run.ExpectedWork = _run.Work + (_evaluator.IsSlow ? 4 * _mostWork : Math.Min(_mostWork, usualWork));

        // The price on investment falls once sites are merged, so a slow search does not look for it before that.
        at = WithBetterLayout(_evaluator.IsSlow ? Sized(at) : AtBudgetPrice(at));
        at = AtBudgetPrice(_localSearch.Improve(at, _objective, _moves.Sites, reshape: true));
        at = _evaluator.IsSlow && _objective.PerInvestment > 0 ? AtBudgetPrice(WithBetterLayout(at)) : at;
        _estimate.Learn(at.Plan);
        bool exhausted;
        if (_evaluator.IsSlow)
        {
            (at, exhausted) = TryLayouts(at);
        }
        else
        {
            (at, _objective, exhausted) =
                new PerturbationSearch(_run, _evaluator, _estimate, _localSearch.MostWork).Run(at, _objective);
        }

        _fit.Fit(PlanEvaluator.Warmed(_evaluator.Best[0], at), _objective, mostRounds: 6);
        return exhausted ? StopReason.NoImprovement : StopReason.EffortSpent;
    }

    private TrialPlan Sized(TrialPlan at) => _localSearch.Improve(at, _objective, _moves.Sites, reshape: false);

    private TrialPlan WithBetterLayout(TrialPlan at)
    {
        _estimate.Learn(at.Plan);
        Allocation layout = new LayoutSearch(_run, _estimate, _objective).Improve(at.Plan, _localSearch.MostWork);
        TrialPlan next = Sized(PlanEvaluator.Warmed(_evaluator.Evaluate(layout, at), at));
        return _objective.Score(next) < _objective.Score(at) ? next : at;
    }

    /// <summary>Finds the price on investment at which sizing the sites just uses up the budget.</summary>
    private TrialPlan AtBudgetPrice(TrialPlan at)
    {
        double budget = _run.Scenario.Limits.Budget ?? double.PositiveInfinity;
        double unit = Objective.For(_run).PerCharger / Math.Max(_run.Scenario.Fixed.Price, 1e-9 * budget);
        double near = Math.Max(_run.Scenario.Fixed.Price, _evaluator.IsSlow && double.IsFinite(budget) ? 0.01 * budget : 0);
        double low = 0, high = double.PositiveInfinity;
        for (int attempt = 0; ; attempt++)
        {
            double price = _objective.PerInvestment;
            at = Sized(at);
            (low, high) = at.Affordable ? (low, price) : (price, high);
            if (high - low < 0.1 * (unit + low) || attempt == 12 || Math.Abs(at.Investment - budget) <= near
                || _localSearch.IsOutOfWork)
            {
                _fit.Try(at, _objective, _evaluator.Best[0]);
                _objective = _fit.Repriced(at, _objective);
                return at;
            }

            // Each charger that a wide swing moves takes a step of sizing, and another to move back.
            double lower = _evaluator.IsSlow ? Math.Max((low + high) / 2, (0.8 * high) - (0.1 * unit)) : (low + high) / 2;
            _objective = _objective.At(double.IsFinite(high) ? lower : (2 * low) + (unit / 2));
        }
    }

    /// <summary>
    /// Evaluates the moves that the load estimate ranks best, since it cannot tell a small loss from a small saving.
    /// </summary>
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
                next = Sized(next);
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
