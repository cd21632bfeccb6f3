using Layby.Equilibrium;

namespace Layby.Search;

/// <summary>Local search over which sites to open and how large to make them.</summary>
internal sealed class AutoSearch(SearchRun run, Judge rough, Judge exact)
{
    private readonly Moves _moves = new(run);

    public static double? LeastBudget(SearchRun run, Trial nearest)
    {
        Judge judge = new(run, Care.Full(run.Scenario) with { Waits = false });
        Moves moves = new(run);
        Trial found = new Descent(run, judge, moves).Improve(nearest, Goal.For(run, 0.01), moves.Sites, reshape: false);
        return found.Shortfall.Count == 0 ? found.Investment : null;
    }

    public void Run(Trial baseline)
    {
        Descent descent = new(run, rough, _moves);
        Trial at = rough.Evaluate(baseline.Plan, baseline);
        for (double price = 0; price < 1; price = Math.Max(1e-4, price * 2))
        {
            at = descent.Improve(at, Goal.For(run, price), _moves.Sites, reshape: true);
            if (at.Affordable)
            {
                break;
            }
        }

        exact.Evaluate([.. rough.Leaders.Take(8).Select(leader => leader.Plan)], null);
    }
}
