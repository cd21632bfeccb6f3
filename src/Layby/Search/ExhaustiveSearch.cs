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
    private readonly double _plans;

    /// <exception cref="InputException">There are too many plans.</exception>
    public ExhaustiveSearch(SearchRun run)
    {
        (_run, _nothing) = (run, run.Designs.Least);
        (double count, string bound) = Count();
        _plans = count;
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

    /// <summary>The types that may be bought in any quantity, and so are tried only in steps.</summary>
    public EquipmentType[] SteppedTypes =>
    [
        .. Enumerable.Range(0, _nothing.Sites).Where(site => !_run.Designs.IsLocked(site))
            .SelectMany(site => _run.Designs.UsefulSupport(site, _run.Scenario.Sites[site].MaxFixed))
            .Where(type => !type.IsCounted).Distinct(),
    ];

    public void Run(PlanEvaluator evaluator)
    {
        foreach (Allocation[] batch in From(0, _nothing).Chunk(64))
        {
            _run.UnstoredEvaluations += batch.Length;
            evaluator.Evaluate(batch, null, count: false);
            _run.ExpectedWork = _run.Work * _plans / _run.UnstoredEvaluations;
        }
    }

    /// <summary>
    /// Adding equipment never lowers the investment that a plan must make, so a branch over the budget ends there.
    /// </summary>
    private IEnumerable<Allocation> From(int site, Allocation plan) => site == plan.Sites
        ? [plan]
        : _run.Designs.IsLocked(site) ? From(site + 1, plan)
        : StationaryDesigns(site).SelectMany(design => WithMobile(design, [])).Select(design => plan.With(site, design))
            .Where(next => _run.Limits.Affords(_run.Costs.Investment(next))).SelectMany(next => From(site + 1, next));

    private IEnumerable<SiteDesign> StationaryDesigns(int site) => EquipmentTypes.Stationary.Aggregate(
        (IEnumerable<SiteDesign>)[SiteDesign.Empty],
        (designs, type) =>
            from design in designs
            from quantity in Quantities(type, site, design.Fixed)
            select design.With(type, quantity));

    private IEnumerable<double> Quantities(EquipmentType type, int site, int chargers)
    {
        DesignSpace space = _run.Designs;
        int least = type.Existing(_run.Scenario.Sites[site]);
        int most = type.ServesCars ? space.MostUnits(type, site, chargers) : space.MostSteps(type, site, chargers);
        return Enumerable.Range(least, most - least + 1).Select(steps => space.Quantity(type, site, chargers, steps));
    }

    private IEnumerable<SiteDesign> WithMobile(SiteDesign design, int[] byDay) => byDay.Length == Days
        ? [design.WithMobile(byDay)]
        : Enumerable.Range(0, _run.Scenario.MostMobile(design.Fixed) + 1)
            .SelectMany(units => WithMobile(design, [.. byDay, units]));

    /// <summary>Each price that a site's design may have, with the number of designs that it stands for.</summary>
    private (double Price, double Ways)[] Options(int site) => _run.Designs.IsLocked(site)
        ? [(_run.Costs.StationaryInvestment(site, _nothing[site]), 1)]
        : [
            .. from design in StationaryDesigns(site)
               let price = _run.Costs.StationaryInvestment(site, design)
               let choices = _run.Scenario.MostMobile(design.Fixed) + 1
               from mobile in Enumerable.Range(0, choices)
               select (price + (mobile * _run.Costs.Price(EquipmentTypes.Mobile)), Math.Pow(choices, Days - 1)),
        ];

    /// <summary>
    /// Counts the plans at each total price, a site at a time. A fleet shared among day types has no price site by site,
    /// so there only the first day's units are priced, and the count is an upper bound.
    /// </summary>
    private (double Count, string Bound) Count()
    {
        (double Price, double Ways)[][] options = [.. Enumerable.Range(0, _nothing.Sites).Select(Options)];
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

            plans = plans
                .SelectMany(_ => ofSite,
                    (sum, next) => (Price: Math.Round(sum.Key + next.Price, 4), Count: sum.Value * next.Ways))
                .Where(more => _run.Limits.Affords(more.Price))
                .AggregateBy(more => more.Price, 0.0, (count, more) => count + more.Count)
                .ToDictionary();
        }

        return (plans.Values.Sum(), Days > 1 && _run.Costs.Price(EquipmentTypes.Mobile) > 0 ? "up to " : "");
    }
}
