using Layby.Equilibrium;
using Layby.Fleet;

namespace Layby.Costs;

/// <summary>What a plan's equipment costs to buy, rent, keep and station, whether or not anyone comes.</summary>
internal sealed class Purchases(Year year)
{
    private readonly Scenario _scenario = year.Scenario;

    private MobileUnit? Unit => _scenario.Mobile;

    /// <summary>The part of a mobile unit's price that the budget must cover: none where it can be rented.</summary>
    public double MobilePrice => Unit is { RentPerDay: null, Price: double price } ? price : 0;

    /// <summary>The least that having a mobile unit every day costs.</summary>
    public double MobilePerDay => Math.Min(OwnedPerDay, Unit?.RentPerDay ?? double.PositiveInfinity);

    public double FixedPerDay => PerDay(_scenario.Fixed.Price, _scenario.Fixed.LifeYears) + _scenario.Fixed.UpkeepPerDay;

    private double OwnedPerDay => Unit is { Price: double price, LifeYears: double years } ? PerDay(price, years) : double.PositiveInfinity;

    public double Investment(Allocation plan) => Built(plan) + (Owned(plan) * (Unit?.Price ?? 0));

    /// <summary>The investment in one site's chargers, opening and grid.</summary>
    public double Built(Allocation plan, int site) => Chargers(plan, site) + Connection(plan, site);

    /// <summary>
    /// Where units can be both bought and rented, each is bought if it is needed on enough days for that to be cheaper,
    /// and the budget still has room.
    /// </summary>
    public int Owned(Allocation plan)
    {
        if (Unit is not { Price: double price })
        {
            return 0;
        }

        int[] needed = [.. year.Days.Select((_, day) => Stationing.Needed(plan, day))];
        if (Unit.RentPerDay is not double rent)
        {
            return needed.Max();
        }

        double spare = (_scenario.Limits.Budget ?? double.PositiveInfinity) - Built(plan);
        return Enumerable.Range(1, needed.Max())
            .TakeWhile(units => units * price <= spare && OwnedPerDay <= rent * year.Days.Where((_, day) => needed[day] >= units).Sum(d => d.Weight))
            .Count();
    }

    /// <summary>By day type. Capital and upkeep are spread evenly; rent and stationing fall on the days that cause them.</summary>
    public DailyCost[] ByDay(Allocation plan)
    {
        int owned = Owned(plan);
        IEnumerable<int> sites = Enumerable.Range(0, plan.Sites);
        DailyCost even = new()
        {
            Capital = PerDay(sites.Sum(site => Chargers(plan, site)), _scenario.Fixed.LifeYears)
                + PerDay(sites.Sum(site => Connection(plan, site)), _scenario.Grid.LifeYears ?? _scenario.Fixed.LifeYears)
                + (owned > 0 ? owned * OwnedPerDay : 0),
            Operation = sites.Sum(site => plan[site].Fixed) * _scenario.Fixed.UpkeepPerDay,
        };
        Stationing? stationing = owned > 0 && sites.Any(plan.VariesByDay) ? new Stationing(plan, owned, year) : null;
        double Fleet(YearDay type, int day) => Unit is null ? 0
            : ((Stationing.Needed(plan, day) - Math.Min(owned, Stationing.Needed(plan, day))) * (Unit.RentPerDay ?? 0))
                + (Unit.CostPerKm * type.SpellsPerDay * (stationing?.On(day).Sum(unit => unit.Km) ?? 0));
        return [.. year.Days.Select((type, day) => even with { Operation = even.Operation + Fleet(type, day) })];
    }

    public double MeanPerDay(Allocation plan) => ByDay(plan).Select((cost, day) => cost.Total * year.Days[day].Weight).Sum();

    private double Built(Allocation plan) => Enumerable.Range(0, plan.Sites).Sum(site => Built(plan, site));

    private double Chargers(Allocation plan, int index)
    {
        Site site = _scenario.Sites[index];
        double opening = site.Existing == 0 && plan.Units(index) > 0 ? site.OpeningCost : 0;
        return (Math.Max(0, plan[index].Fixed - site.Existing) * _scenario.Fixed.Price) + opening;
    }

    private double Connection(Allocation plan, int site) => plan.ExtraGridKw(site) * (_scenario.Grid.PricePerKw ?? 0);

    private double PerDay(double price, double lifeYears) => Annuity.PerDay(price, _scenario.Costs.DiscountRate, lifeYears);
}
