using System.Globalization;
using Layby.Domain.Plans;

namespace Layby.Search;

/// <summary>Evaluates every plan within the limits on equipment.</summary>
internal sealed class ExhaustiveSearch
{
    private const double MostPlans = 1e6;
    private const double MostSums = 2e7;

    private readonly SearchRun _run;
    private readonly Allocation _nothing;

    /// <exception cref="InputException">There are too many plans.</exception>
    public ExhaustiveSearch(SearchRun run)
    {
        (_run, _nothing) = (run, run.Least);
        (double count, string bound) = Count();
        if (count > MostPlans)
        {
            string many = bound + Math.Min(count, double.MaxValue).ToString(
                count < 1e15 ? "N0" : "0.0e0", CultureInfo.InvariantCulture);
            throw new InputException(new Fault(
                "",
                $"There are {many} plans within the limits, and the exhaustive solver stops at a million.",
                "Use the auto solver, or lower max_fixed or the budget."));
        }
    }

    private int Days => _run.Year.Days.Length;

    /// <summary>Whether some connection may be bought, and so was tried only in steps.</summary>
    public bool StepsGrid => Enumerable.Range(0, _nothing.Sites)
        .Any(site => !_run.IsLocked(site) && _run.MostGridSteps(site, _run.Scenario.Sites[site].MaxFixed) > 0);

    public void Run(PlanEvaluator evaluator)
    {
        foreach (Allocation[] batch in From(0, _nothing).Chunk(64))
        {
            _run.Unlisted += batch.Length;
            evaluator.Evaluate(batch, null, count: false);
        }
    }

    /// <summary>
    /// Adding equipment never lowers the investment that a plan must make, so a branch over the budget ends there.
    /// </summary>
    private IEnumerable<Allocation> From(int site, Allocation plan) => site == plan.Sites
        ? [plan]
        : _run.IsLocked(site) ? From(site + 1, plan)
        : Built(plan, site).SelectMany(built => Stationed(built, site, []))
            .Where(next => _run.Limits.Affords(_run.Purchases.Investment(next))).SelectMany(next => From(site + 1, next));

    private IEnumerable<Allocation> Built(Allocation plan, int index)
    {
        Site site = _run.Scenario.Sites[index];
        return from chargers in Enumerable.Range(site.Existing, site.MaxFixed - site.Existing + 1)
               from steps in Enumerable.Range(0, _run.MostGridSteps(index, chargers) + 1)
               select plan.With(index, (chargers, 0)).WithGrid(index, _run.ExtraGridKw(index, steps));
    }

    private IEnumerable<Allocation> Stationed(Allocation plan, int site, int[] soFar) => soFar.Length == Days
        ? [plan.WithMobile(site, soFar)]
        : Enumerable.Range(0, _run.Limits.MostMobile(plan[site].Fixed) + 1)
            .SelectMany(mobile => Stationed(plan, site, [.. soFar, mobile]));

    /// <summary>
    /// Counts the plans at each total price, a site at a time. A fleet shared among day types has no price site by site,
    /// so there only the first day's units are priced, and the count is an upper bound.
    /// </summary>
    private (double Count, string Bound) Count()
    {
        (double Price, double Ways)[][] options =
        [
            .. Enumerable.Range(0, _nothing.Sites).Select(
                site => _run.IsLocked(site) ? [(_run.Purchases.Built(_nothing, site), 1.0)] : (
                from plan in Built(_nothing, site)
                let choices = _run.Limits.MostMobile(plan[site].Fixed) + 1
                from mobile in Enumerable.Range(0, choices)
                select (_run.Purchases.Built(plan, site) + (mobile * _run.Purchases.MobilePrice), Math.Pow(choices, Days - 1)))
                    .ToArray()),
        ];
        if (_run.Limits.Affords(options.Sum(ofSite => ofSite.Max(option => option.Price))))
        {
            return (options.Aggregate(1.0, (count, ofSite) => count * ofSite.Sum(option => option.Ways)), "");
        }

        Dictionary<double, double> plans = new() { [0] = 1 };
        foreach ((double Price, double Ways)[] ofSite in options)
        {
            if ((double)plans.Count * ofSite.Length > MostSums && plans.Values.Sum() > MostPlans)
            {
                return (plans.Values.Sum(), "over ");
            }

            plans = plans.SelectMany(known =>
                ofSite.Select(option => (Price: Math.Round(known.Key + option.Price, 4), Count: known.Value * option.Ways)))
                    .Where(more => _run.Limits.Affords(more.Price))
                    .AggregateBy(more => more.Price, 0.0, (count, more) => count + more.Count)
                    .ToDictionary();
        }

        return (plans.Values.Sum(), Days > 1 && _run.Purchases.MobilePrice > 0 ? "up to " : "");
    }
}
