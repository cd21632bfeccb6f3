using Layby.Domain.Plans;
using Layby.Fluid.Equilibrium;

namespace Layby.Evaluation.Costs;

/// <summary>What a plan's equipment costs to buy, rent, keep and station, whether or not anyone comes.</summary>
internal sealed class EquipmentCosts(PreparedYear year)
{
    private readonly Scenario _scenario = year.Scenario;
    private readonly EquipmentOffer?[] _offers = [.. EquipmentTypes.All.Select(type => type.Offer(year.Scenario))];

    public FleetCosts Fleet { get; } = new(year);

    /// <summary>What the budget must cover for one more.</summary>
    public double Price(EquipmentType type) => _offers[type.Index]?.Price ?? 0;

    /// <summary>The least that having one more every day costs; infinite where it is not offered.</summary>
    public double LeastPerDay(EquipmentType type) => _offers[type.Index] is not { } offer ? double.PositiveInfinity
        : type.IsMovable ? Fleet.LeastPerDay
        : Annuity.PerDay(offer.Price, _scenario.Costs.DiscountRate, offer.LifeYears) + offer.UpkeepPerDay;

    public double Investment(Allocation plan) =>
        year.Inherited?.Investment ?? StationaryInvestment(plan) + (OwnedUnits(plan) * Fleet.Price);

    /// <summary>The investment in all but mobile units.</summary>
    public double StationaryInvestment(Allocation plan) =>
        Enumerable.Range(0, plan.Sites).Sum(site => StationaryInvestment(site, plan[site]));

    public double StationaryInvestment(int site, SiteDesign design)
    {
        double sum = 0;
        foreach (EquipmentType type in EquipmentTypes.Stationary)
        {
            sum += Investment(type, site, design);
        }

        return sum;
    }

    /// <summary>That investment, with each type's spread over its life.</summary>
    public double StationaryCapitalPerDay(Allocation plan) => SumOverOffers((type, offer) => Annuity.PerDay(
        Enumerable.Range(0, plan.Sites).Sum(site => Investment(type, site, plan[site])),
        _scenario.Costs.DiscountRate,
        offer.LifeYears));

    /// <summary>The mobile units that are bought, with what the rest of the plan leaves of the budget.</summary>
    public int OwnedUnits(Allocation plan) => year.Inherited?.OwnedUnits
        ?? Fleet.BestToOwn(plan, () => (_scenario.Limits.Budget ?? double.PositiveInfinity) - StationaryInvestment(plan));

    /// <summary>By day type. Capital and upkeep are spread evenly; rent and stationing fall on the days that cause them.</summary>
    public DailyCost[] ByDay(Allocation plan)
    {
        int owned = OwnedUnits(plan);
        double capital = year.Inherited?.CapitalPerDay ?? StationaryCapitalPerDay(plan) + Fleet.CapitalPerDay(owned);
        double upkeep = UpkeepPerDay(plan);
        return [.. Fleet.OperationByDay(plan, owned).Select(fleet => new DailyCost { Capital = capital, Operation = upkeep + fleet })];
    }

    public double MeanPerDay(Allocation plan) => ByDay(plan).Select((cost, day) => cost.Total * year.Days[day].Weight).Sum();

    public double UpkeepPerDay(Allocation plan) =>
        SumOverOffers((type, offer) => Enumerable.Range(0, plan.Sites).Sum(site => plan[site][type]) * offer.UpkeepPerDay);

    private double SumOverOffers(Func<EquipmentType, EquipmentOffer, double> cost) =>
        EquipmentTypes.Stationary.Sum(type => _offers[type.Index] is { } offer ? cost(type, offer) : 0);

    /// <summary>The cost of opening a site goes with its fixed chargers, and has their life.</summary>
    private double Investment(EquipmentType type, int index, SiteDesign design)
    {
        Site site = _scenario.Sites[index];
        double opening = type == EquipmentTypes.Fixed && site.Existing == 0 && design.Units > 0 ? site.OpeningCost : 0;
        return (Math.Max(0, design[type] - type.Existing(site)) * Price(type)) + opening;
    }
}
