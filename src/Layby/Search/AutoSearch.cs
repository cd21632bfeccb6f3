using Layby.Equilibrium;

namespace Layby.Search;

/// <summary>
/// Iterated local search on rough evaluations: go downhill, shake up a few neighbouring sites, and go downhill again.
/// The budget enters as a price on investment, so that changes far apart need not be tried in pairs.
/// </summary>
internal sealed class AutoSearch
{
    private readonly SearchRun _run;
    private readonly Judge _judge;
    private readonly Moves _moves;
    private readonly Descent _descent;
    private readonly BudgetFit _fit;
    private readonly Guide _guide;
    private readonly Random _random;
    private Goal _goal;

    public AutoSearch(SearchRun run, Judge judge, double mostWork)
    {
        (_run, _judge, _moves, _guide, _random, _goal) = (run, judge, new(run), new(run), new(run.Options.Seed), Goal.For(run));
        _descent = new Descent(run, judge, _moves) { MostWork = run.Work + mostWork };
        _fit = new BudgetFit(run, judge, _moves);
    }

    public StopReason Run(Trial baseline)
    {
        if (_moves.Sites.Length == 0)
        {
            return StopReason.Finished;
        }

        Trial at = Priced(_judge.Evaluate(baseline.Plan, baseline));
        _guide.Learn(at.Plan);
        Trial guided = _descent.Improve(_judge.Evaluate(Guided(at.Plan), at), _goal, _moves.Sites, reshape: false);
        at = _descent.Improve(_goal.Score(guided) < _goal.Score(at) ? guided : at, _goal, _moves.Sites, reshape: true);
        at = Priced(at);
        _guide.Learn(at.Plan);
        Trial best = at;
        int[] order = [.. _moves.Sites];
        int idle = 0, patience = (int)Math.Min(1e9, _run.Options.Effort * (8 + (2 * order.Length)));
        for (int round = 0; idle < patience && !_descent.Spent; round++, idle++)
        {
            if (round % order.Length == 0)
            {
                _random.Shuffle(order);
            }

            int centre = order[round % order.Length];
            bool remix = _moves.Trades.Kinds(at.Plan, centre) > 0 && _random.NextDouble() < 0.6;
            Allocation shaken = remix ? Remixed(at.Plan, centre) : Shaken(at.Plan, centre);
            Trial next = Judge.Warm(_judge.Evaluate(shaken, at), at);
            next = _descent.Improve(next, _goal, at.Plan.Differences(shaken), reshape: false);
            if (_goal.Score(next) < _goal.Score(at) + (3 * _goal.PerCharger))
            {
                next = _descent.Improve(next, _goal, at.Plan.Differences(next.Plan), reshape: true);
            }

            // Taking a slightly worse plan lets the search drift along a plateau.
            if (!next.Plan.Equals(at.Plan) && _goal.Score(next) < _goal.Score(best) + (0.3 * _goal.PerCharger))
            {
                Trial leader = _judge.Leaders[0];
                at = Afford(next);
                (best, idle) = _goal.Score(at) < _goal.Score(best) ? (at, 0) : (best, _judge.Leaders[0] == leader ? idle : 0);
            }
        }

        _fit.Fit(Judge.Warm(_judge.Leaders[0], at), _goal, mostRounds: 6);
        return idle >= patience ? StopReason.NoImprovement : StopReason.EffortSpent;
    }

    /// <summary>Finds the price on investment at which sizing the sites just uses up the budget.</summary>
    private Trial Priced(Trial at)
    {
        double budget = _run.Scenario.Limits.Budget ?? double.PositiveInfinity;
        double unit = Goal.For(_run).PerCharger / Math.Max(_run.Scenario.Fixed.Price, 1e-9 * budget);
        double low = 0, high = double.PositiveInfinity;
        for (int attempt = 0; ; attempt++)
        {
            double price = _goal.PerInvestment;
            at = _descent.Improve(at, _goal, _moves.Sites, reshape: false);
            (low, high) = at.Affordable ? (low, price) : (price, high);
            if (high - low < 0.1 * (unit + low) || attempt == 12 || Math.Abs(at.Investment - budget) <= _run.Scenario.Fixed.Price
                || _descent.Spent)
            {
                return Afford(at);
            }

            _goal = _goal.At(double.IsFinite(high) ? (low + high) / 2 : (2 * low) + (unit / 2));
        }
    }

    /// <summary>
    /// Looks near a plan for one that uses the budget well, if that could beat the leader, and nudges the price.
    /// </summary>
    private Trial Afford(Trial at)
    {
        if (_run.Scenario.Limits.Budget is not double budget || (at.Affordable && _goal.PerInvestment == 0))
        {
            return at;
        }

        Trial leader = _judge.Leaders[0];
        if (_goal.Score(at) < _goal.Score(leader.Cost, budget, leader.Shortfall))
        {
            _fit.Fit(at, _goal, mostRounds: 1);
        }

        double nudge = 0.03 * _goal.PerCharger / Math.Max(_run.Scenario.Fixed.Price, 1e-9 * budget);
        double over = (at.Investment - budget) / Math.Max(_run.Scenario.Fixed.Price, 1e-9 * budget);
        _goal = _goal.At(Math.Max(0, _goal.PerInvestment + (nudge * Math.Clamp(Math.Truncate(over), -2, 2))));
        return at;
    }

    /// <summary>Opens and closes sites for as long as the guide says that it pays.</summary>
    private Allocation Guided(Allocation plan)
    {
        (Allocation Plan, double Score) at = _guide.Sized([plan], _goal)[0];
        for (bool moved = true; moved && !_descent.Spent;)
        {
            moved = false;
            foreach (int[] sites in _moves.Sites.Chunk(4))
            {
                Allocation from = at.Plan;
                (Allocation Plan, double Score) next =
                    _guide.Sized([.. sites.Select(site => Flipped(from, site))], _goal).MinBy(sized => sized.Score);
                (at, moved) = next.Score < at.Score - (1e-6 * _goal.PerCharger) ? (next, true) : (at, moved);
            }
        }

        return at.Plan;
    }

    private Allocation Flipped(Allocation plan, int site) => plan.With(site, _run.Clamp(site, plan.Units(site) > 0 ? 0 : 1, 0));

    /// <summary>Changes the mix of equipment at a site, and perhaps at its neighbours.</summary>
    private Allocation Remixed(Allocation plan, int centre) =>
        _moves.OpenNear(plan, centre, _random.Next(3)).Prepend(centre)
            .Aggregate(plan, (mixed, site) => _moves.Trades.Shaken(mixed, site, _random));

    /// <summary>Opens and closes a few neighbouring sites at random, and has the guide size them.</summary>
    private Allocation Shaken(Allocation plan, int centre)
    {
        int[] window = [centre, .. _moves.Near(centre).Take(_random.Next(2, 6))];
        Allocation open = window.Where(site => site == centre || _random.NextDouble() < 0.4).Aggregate(plan, Flipped);
        (Allocation Plan, double Score)[] sized = _guide.Sized([plan, open], _goal);

        // The guide's changes are better than its levels.
        return _moves.Sites.Aggregate(plan, (shaken, site) => window.Contains(site)
            ? shaken.With(site, sized[1].Plan[site])
            : _moves.Grown(shaken, site, sized[1].Plan.Units(site) - sized[0].Plan.Units(site)));
    }
}
