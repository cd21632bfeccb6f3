using Layby.Domain.Plans;

namespace Layby.Search;

/// <summary>
/// Iterated local search on rough evaluations: descend, perturb a few neighbouring sites, and descend again.
/// The budget enters as a price on investment, so that changes far apart need not be tried in pairs.
/// </summary>
internal sealed class AutoSearch
{
    private readonly SearchRun _run;
    private readonly PlanEvaluator _evaluator;
    private readonly SearchMoves _moves;
    private readonly LocalSearch _localSearch;
    private readonly BudgetFit _fit;
    private readonly SiteLoadEstimate _estimate;
    private readonly Random _random;
    private Objective _objective;

    public AutoSearch(SearchRun run, PlanEvaluator evaluator, double mostWork)
    {
        (_run, _evaluator, _moves, _estimate, _random, _objective) =
            (run, evaluator, new(run), new(run), new(run.Options.Seed), Objective.For(run));
        _localSearch = new LocalSearch(run, evaluator, _moves) { MostWork = run.Work + mostWork };
        _fit = new BudgetFit(run, evaluator, _moves);
    }

    public StopReason Run(TrialPlan baseline)
    {
        if (_moves.Sites.Length == 0)
        {
            return StopReason.Finished;
        }

        TrialPlan at = AtBudgetPrice(_evaluator.Evaluate(baseline.Plan, baseline));
        _estimate.Learn(at.Plan);
        TrialPlan estimated = _evaluator.Evaluate(ByLoadEstimate(at.Plan), at);
        estimated = _localSearch.Improve(estimated, _objective, _moves.Sites, reshape: false);
        at = _localSearch.Improve(
            _objective.Score(estimated) < _objective.Score(at) ? estimated : at, _objective, _moves.Sites, reshape: true);
        at = AtBudgetPrice(at);
        _estimate.Learn(at.Plan);
        TrialPlan best = at;
        int[] order = [.. _moves.Sites];
        int idle = 0, mostIdleRounds = (int)Math.Min(1e9, _run.Options.Effort * (8 + (2 * order.Length)));
        for (int round = 0; idle < mostIdleRounds && !_localSearch.IsOutOfWork; round++, idle++)
        {
            if (round % order.Length == 0)
            {
                _random.Shuffle(order);
            }

            int centre = order[round % order.Length];
            bool changesMix = _moves.EquipmentSwaps.Kinds(at.Plan, centre) > 0 && _random.NextDouble() < 0.6;
            Allocation perturbed = changesMix ? WithOtherMix(at.Plan, centre) : Perturbed(at.Plan, centre);
            TrialPlan next = PlanEvaluator.Warmed(_evaluator.Evaluate(perturbed, at), at);
            next = _localSearch.Improve(next, _objective, at.Plan.Differences(perturbed), reshape: false);
            if (_objective.Score(next) < _objective.Score(at) + (3 * _objective.PerCharger))
            {
                next = _localSearch.Improve(next, _objective, at.Plan.Differences(next.Plan), reshape: true);
            }

            // Taking a slightly worse plan lets the search drift along a plateau.
            if (!next.Plan.Equals(at.Plan) && _objective.Score(next) < _objective.Score(best) + (0.3 * _objective.PerCharger))
            {
                TrialPlan leader = _evaluator.Best[0];
                at = FitToBudget(next);
                (best, idle) =
                    _objective.Score(at) < _objective.Score(best) ? (at, 0) : (best, _evaluator.Best[0] == leader ? idle : 0);
            }
        }

        _fit.Fit(PlanEvaluator.Warmed(_evaluator.Best[0], at), _objective, mostRounds: 6);
        return idle >= mostIdleRounds ? StopReason.NoImprovement : StopReason.EffortSpent;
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
                return FitToBudget(at);
            }

            _objective = _objective.At(double.IsFinite(high) ? (low + high) / 2 : (2 * low) + (unit / 2));
        }
    }

    /// <summary>
    /// Looks near a plan for one that uses the budget well, if that could be the best so far, and adjusts the price.
    /// </summary>
    private TrialPlan FitToBudget(TrialPlan at)
    {
        if (_run.Scenario.Limits.Budget is not double budget || (at.Affordable && _objective.PerInvestment == 0))
        {
            return at;
        }

        TrialPlan leader = _evaluator.Best[0];
        if (_objective.Score(at) < _objective.Score(leader.Cost, budget, leader.Shortfall))
        {
            _fit.Fit(at, _objective, mostRounds: 1);
        }

        double adjustment = 0.03 * _objective.PerCharger / Math.Max(_run.Scenario.Fixed.Price, 1e-9 * budget);
        double over = (at.Investment - budget) / Math.Max(_run.Scenario.Fixed.Price, 1e-9 * budget);
        _objective = _objective.At(Math.Max(0, _objective.PerInvestment + (adjustment * Math.Clamp(Math.Truncate(over), -2, 2))));
        return at;
    }

    /// <summary>Opens and closes sites for as long as the load estimate says that it pays.</summary>
    private Allocation ByLoadEstimate(Allocation plan)
    {
        (Allocation Plan, double Score) at = _estimate.Sized([plan], _objective)[0];
        for (bool moved = true; moved && !_localSearch.IsOutOfWork;)
        {
            moved = false;
            foreach (int[] sites in _moves.Sites.Chunk(4))
            {
                Allocation from = at.Plan;
                (Allocation Plan, double Score) next =
                    _estimate.Sized([.. sites.Select(site => Toggled(from, site))], _objective).MinBy(sized => sized.Score);
                (at, moved) = next.Score < at.Score - (1e-6 * _objective.PerCharger) ? (next, true) : (at, moved);
            }
        }

        return at.Plan;
    }

    private Allocation Toggled(Allocation plan, int site) =>
        _run.Designs.WithUnits(plan, site, SiteDesign.Empty.With(EquipmentTypes.Fixed, plan.Units(site) > 0 ? 0 : 1));

    /// <summary>Changes the mix of equipment at a site, and perhaps at its neighbours.</summary>
    private Allocation WithOtherMix(Allocation plan, int centre) =>
        _moves.OpenNear(plan, centre, _random.Next(3)).Prepend(centre)
            .Aggregate(plan, (mixed, site) => _moves.EquipmentSwaps.Perturbed(mixed, site, _random));

    /// <summary>Opens and closes a few neighbouring sites at random, and has the load estimate size them.</summary>
    private Allocation Perturbed(Allocation plan, int centre)
    {
        int[] window = [centre, .. _moves.Near(centre).Take(_random.Next(2, 6))];
        Allocation open = window.Where(site => site == centre || _random.NextDouble() < 0.4).Aggregate(plan, Toggled);
        (Allocation Plan, double Score)[] sized = _estimate.Sized([plan, open], _objective);

        // The load estimate's changes are better than its levels.
        return _moves.Sites.Aggregate(plan, (perturbed, site) => window.Contains(site)
            ? perturbed.With(site, perturbed[site].WithUnitsOf(sized[1].Plan[site]))
            : _moves.Grown(perturbed, site, sized[1].Plan.Units(site) - sized[0].Plan.Units(site)));
    }
}
