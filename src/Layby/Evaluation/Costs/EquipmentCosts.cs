using Layby.Domain.Plans;
using Layby.Evaluation.Fleet;
using Layby.Fluid.Equilibrium;

namespace Layby.Evaluation.Costs;

/// <summary>What a plan's equipment costs to buy, rent, keep and station, whether or not anyone comes.</summary>
internal sealed class EquipmentCosts(PreparedYear year)
{
    private readonly Scenario _scenario = year.Scenario;

    private MobileUnit? Unit => _scenario.Mobile;

    /// <summary>The part of a mobile unit's price that the budget must cover: none where it can be rented.</summary>
    public double MobilePrice => Unit is { RentPerDay: null, Price: double price } ? price : 0;

    /// <summary>The least that having a mobile unit every day costs.</summary>
    public double MobilePerDay => Math.Min(OwnedPerDay, Unit?.RentPerDay ?? double.PositiveInfinity);

    public double FixedPerDay => PerDay(_scenario.Fixed.Price, _scenario.Fixed.LifeYears) + _scenario.Fixed.UpkeepPerDay;

    /// <summary>What a mobile unit costs a day to own.</summary>
    public double OwnedPerDay =>
        Unit is { Price: double price, LifeYears: double years } ? PerDay(price, years) : double.PositiveInfinity;

    public double Investment(Allocation plan) => year.Inherited?.Investment ?? Built(plan) + (Owned(plan) * (Unit?.Price ?? 0));

    /// <summary>The investment in chargers, openings and the grid.</summary>
    public double Built(Allocation plan) => Enumerable.Range(0, plan.Sites).Sum(site => Built(plan, site));

    public double Built(Allocation plan, int site) => Chargers(plan, site) + Connection(plan, site);

    /// <summary>That investment, spread over its life.</summary>
    public double BuiltPerDay(Allocation plan)
    {
        IEnumerable<int> sites = Enumerable.Range(0, plan.Sites);
        return PerDay(sites.Sum(site => Chargers(plan, site)), _scenario.Fixed.LifeYears)
            + PerDay(sites.Sum(site => Connection(plan, site)), _scenario.Grid.LifeYears ?? _scenario.Fixed.LifeYears);
    }

    /// <summary>
    /// Where units can be both bought and rented, as many are bought as is cheapest, their driving between sites counted, and
    /// as the budget has room for.
    /// </summary>
    public int Owned(Allocation plan)
    {
        if (year.Inherited is not null || Unit is not { Price: double price })
        {
            return year.Inherited?.OwnedUnits ?? 0;
        }

        FleetNeed need = new(plan, year);
        if (Unit.RentPerDay is not double rent)
        {
            return need.Units.Length;
        }

        double spare = (_scenario.Limits.Budget ?? double.PositiveInfinity) - Built(plan);
        int most = need.Units.TakeWhile((unit, bought) => (bought + 1) * price <= spare && OwnedPerDay <= rent * unit.ShareOfDays)
            .Count();
        return most == 0 || !Enumerable.Range(0, plan.Sites).Any(plan.VariesByDay)
            ? most
            : Enumerable.Range(0, most + 1).Reverse().MinBy(owned => (owned * OwnedPerDay) + MeanOperation(plan, owned));
    }

    /// <summary>
    /// By day type. Capital and upkeep are spread evenly; rent and stationing fall on the days that cause them.
    /// </summary>
    public DailyCost[] ByDay(Allocation plan)
    {
        int owned = Owned(plan);
        double capital = year.Inherited?.CapitalPerDay ?? BuiltPerDay(plan) + (owned > 0 ? owned * OwnedPerDay : 0);
        return [.. Operation(plan, owned).Select(operation => new DailyCost { Capital = capital, Operation = operation })];
    }

    public double MeanPerDay(Allocation plan) => ByDay(plan).Select((cost, day) => cost.Total * year.Days[day].Weight).Sum();

    /// <summary>Upkeep, rent and stationing on the year's mean day.</summary>
    public double MeanOperation(Allocation plan, int owned) =>
        Operation(plan, owned).Select((cost, day) => cost * year.Days[day].Weight).Sum();

    private IEnumerable<double> Operation(Allocation plan, int owned)
    {
        IEnumerable<int> sites = Enumerable.Range(0, plan.Sites);
        double upkeep = sites.Sum(site => plan[site].Fixed) * _scenario.Fixed.UpkeepPerDay;
        FleetStationing? stationing = owned > 0 && sites.Any(plan.VariesByDay) ? new FleetStationing(plan, owned, year) : null;
        FleetNeed? need = Unit?.RentPerDay is null ? null : new FleetNeed(plan, year);
        double Fleet(WeightedDay type, int day) => Unit is null ? 0
            : (need?.Rented(day, owned) * Unit.RentPerDay ?? 0)
                + (Unit.CostPerKm * type.SpellsPerDay * (stationing?.On(day).Sum(unit => unit.Km) ?? 0));
        return year.Days.Select((type, day) => upkeep + Fleet(type, day));
    }

    private double Chargers(Allocation plan, int index)
    {
        Site site = _scenario.Sites[index];
        double opening = site.Existing == 0 && plan.Units(index) > 0 ? site.OpeningCost : 0;
        return (Math.Max(0, plan[index].Fixed - site.Existing) * _scenario.Fixed.Price) + opening;
    }

    private double Connection(Allocation plan, int site) => plan.ExtraGridKw(site) * (_scenario.Grid.PricePerKw ?? 0);

    private double PerDay(double price, double lifeYears) => Annuity.PerDay(price, _scenario.Costs.DiscountRate, lifeYears);
}
