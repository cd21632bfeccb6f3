using System.Globalization;
using Layby.Equilibrium;

namespace Layby.Search;

/// <summary>Evaluates every plan within the limits on equipment.</summary>
internal sealed class Exhaustive
{
    private const double MostPlans = 1e6;
    private const int MostPrices = 200_000;

    private readonly SearchRun _run;
    private readonly ((int Fixed, int Mobile) Units, double Price)[][] _options;

    /// <exception cref="InputException">There are too many plans.</exception>
    public Exhaustive(SearchRun run)
    {
        _run = run;
        _options =
        [
            .. run.Scenario.Sites.Select((site, index) => (
                from chargers in Enumerable.Range(site.Existing, site.MaxFixed - site.Existing + 1)
                from mobile in Enumerable.Range(0, run.Limits.MostMobile(chargers) + 1)
                let price = run.Ledger.Investment(index, (chargers, mobile))
                where run.Limits.Affords(price)
                select ((chargers, mobile), price)).ToArray()),
        ];
        (double count, bool exact) = Count();
        if (count > MostPlans)
        {
            string many = (exact ? "" : "over ") + count.ToString(count < 1e15 ? "N0" : "0.0e0", CultureInfo.InvariantCulture);
            throw new InputException(new Fault(
                "",
                $"There are {many} plans within the limits, and the exhaustive solver stops at a million.",
                "Use the auto solver, or lower max_fixed or the budget."));
        }
    }

    public void Run(Judge judge)
    {
        foreach (Allocation[] batch in From(0, 0, Allocation.Existing(_run.Scenario)).Chunk(64))
        {
            _run.Unlisted += batch.Length;
            judge.Evaluate(batch, null, count: false);
        }
    }

    private IEnumerable<Allocation> From(int site, double spent, Allocation plan) => site == plan.Sites
        ? [plan]
        : _options[site].Where(option => _run.Limits.Affords(spent + option.Price))
            .SelectMany(option => From(site + 1, spent + option.Price, plan.With(site, option.Units)));

    /// <summary>Counts the plans at each total price, a site at a time.</summary>
    private (double Count, bool Exact) Count()
    {
        if (_run.Limits.Affords(_options.Sum(options => options.Max(option => option.Price))))
        {
            return (Math.Min(double.MaxValue, _options.Aggregate(1.0, (count, options) => count * options.Length)), true);
        }

        Dictionary<double, double> plans = new() { [0] = 1 };
        foreach (((int, int) Units, double Price)[] options in _options)
        {
            if ((double)plans.Count * options.Length > 100.0 * MostPrices && plans.Values.Sum() > MostPlans)
            {
                return (plans.Values.Sum(), false);
            }

            plans = plans.SelectMany(known => options.Select(option => (Price: Math.Round(known.Key + option.Price, 4), Count: known.Value)))
                .Where(more => _run.Limits.Affords(more.Price))
                .AggregateBy(more => more.Price, 0.0, (count, more) => count + more.Count)
                .ToDictionary();
        }

        return (plans.Values.Sum(), true);
    }
}
