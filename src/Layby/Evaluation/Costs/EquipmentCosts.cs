using Layby.Domain.Plans;
using Layby.Fluid.Equilibrium;

namespace Layby.Evaluation.Costs;

/// <summary>What a plan's equipment costs to buy, rent, keep and station, whether or not anyone comes.</summary>
internal sealed class EquipmentCosts(PreparedYear year)
{
    private readonly Scenario _scenario = year.Scenario;
    private readonly EquipmentTerms[] _terms = [.. EquipmentTypes.All.Select(type => type.Terms(year.Scenario))];

    public FleetCosts Fleet { get; } = new(year);

    /// <summary>What the budget must cover for one more: nothing where it can be rented.</summary>
    public double Price(EquipmentType type) => _terms[type.Index] is { RentPerDay: null, Price: double price } ? price : 0;

    /// <summary>The least that having one more every day costs; infinite where it is not offered.</summary>
    public double LeastPerDay(EquipmentType type) => !_terms[type.Index].IsOffered ? double.PositiveInfinity
        : type.IsMovable ? Fleet.LeastPerDay
        : CapitalPerDay(type, Price(type)) + UpkeepPerDay(type);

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
    public double StationaryCapitalPerDay(Allocation plan) => EquipmentTypes.Stationary.Sum(
        type => CapitalPerDay(type, Enumerable.Range(0, plan.Sites).Sum(site => Investment(type, site, plan[site]))));

    /// <summary>The mobile units that are bought, with what the rest of the plan leaves of the budget.</summary>
    public int OwnedUnits(Allocation plan) => year.Inherited?.OwnedUnits
        ?? Fleet.BestToOwn(plan, () => (_scenario.Limits.Budget ?? double.PositiveInfinity) - StationaryInvestment(plan));

    /// <summary>By day type. Capital and upkeep are spread evenly; rent and stationing fall on the days concerned.</summary>
    /// <param name="plan">The plan.</param>
    /// <param name="inherited">What earlier stages bought, in place of what the year says.</param>
    public DailyCost[] ByDay(Allocation plan, InheritedAssets? inherited = null)
    {
        int owned = inherited?.OwnedUnits ?? OwnedUnits(plan);
        double capital = (inherited ?? year.Inherited)?.CapitalPerDay
            ?? StationaryCapitalPerDay(plan) + Fleet.CapitalPerDay(owned);
        double upkeep = UpkeepPerDay(plan);
        IEnumerable<double> fleetByDay = Fleet.OperationByDay(plan, owned);
        return [.. fleetByDay.Select(fleet => new DailyCost { Capital = capital, Operation = upkeep + fleet })];
    }

    public double MeanPerDay(Allocation plan, InheritedAssets? inherited = null) =>
        ByDay(plan, inherited).Select((cost, day) => cost.Total * year.Days[day].Weight).Sum();

    /// <summary>That of mobile units goes by the hours worked, and so is in <see cref="OperatingCosts"/>.</summary>
    private double UpkeepPerDay(Allocation plan) =>
        EquipmentTypes.Stationary.Sum(type => Enumerable.Range(0, plan.Sites).Sum(site => plan[site][type]) * UpkeepPerDay(type));

    private double UpkeepPerDay(EquipmentType type) => _terms[type.Index].UpkeepPerDay ?? 0;

    private double CapitalPerDay(EquipmentType type, double investment) =>
        Annuity.PerDay(investment, _scenario.Costs.DiscountRate, _terms[type.Index].LifeYears ?? _scenario.Fixed.LifeYears);

    /// <summary>The cost of opening a site goes with its fixed chargers, and has their life.</summary>
    private double Investment(EquipmentType type, int index, SiteDesign design)
    {
        Site site = _scenario.Sites[index];
        double opening = type == EquipmentTypes.Fixed && site.Existing == 0 && design.Units > 0 ? site.OpeningCost : 0;
        return (Math.Max(0, design[type] - type.Existing(site)) * Price(type)) + opening;
    }
}
