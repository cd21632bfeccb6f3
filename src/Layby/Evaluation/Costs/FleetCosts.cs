using Layby.Domain.Plans;
using Layby.Evaluation.Fleet;
using Layby.Fluid.Equilibrium;

namespace Layby.Evaluation.Costs;

/// <summary>What mobile units cost as one fleet, which is bought or rented, and driven between sites for each day type.</summary>
internal sealed class FleetCosts(PreparedYear year)
{
    private readonly MobileUnit? _unit = year.Scenario.Mobile;

    public double Price => _unit?.Price ?? 0;

    /// <summary>The least that having a unit every day costs.</summary>
    public double LeastPerDay => Math.Min(CapitalPerDay(1), _unit?.RentPerDay ?? double.PositiveInfinity);

    /// <summary>Infinite for units that cannot be bought.</summary>
    public double CapitalPerDay(int owned) => owned == 0 ? 0
        : _unit is { Price: double price, LifeYears: double years }
            ? owned * Annuity.PerDay(price, year.Scenario.Costs.DiscountRate, years)
        : double.PositiveInfinity;

    /// <summary>
    /// Where units can be both bought and rented, as many are bought as is cheapest, their driving between sites counted, and
    /// as there is money for.
    /// </summary>
    public int BestToOwn(Allocation plan, Func<double> money)
    {
        if (_unit?.Price is not double price)
        {
            return 0;
        }

        FleetNeed need = new(plan, year);
        if (_unit.RentPerDay is not double rent)
        {
            return need.Units.Length;
        }

        (double spare, double ownedPerDay) = (money(), CapitalPerDay(1));
        int most = need.Units.TakeWhile((unit, bought) => (bought + 1) * price <= spare && ownedPerDay <= rent * unit.ShareOfDays)
            .Count();
        return most == 0 || !plan.VariesByDay
            ? most
            : Enumerable.Range(0, most + 1).Reverse().MinBy(owned => CapitalPerDay(owned) + MeanOperation(plan, owned));
    }

    /// <summary>Rent and stationing on each day type.</summary>
    public IEnumerable<double> OperationByDay(Allocation plan, int owned)
    {
        FleetStationing? stationing = owned > 0 && plan.VariesByDay ? new FleetStationing(plan, owned, year) : null;
        FleetNeed? need = _unit?.RentPerDay is null ? null : new FleetNeed(plan, year);
        return year.Days.Select((type, day) => _unit is null ? 0
            : (need?.Rented(day, owned) * _unit.RentPerDay ?? 0)
                + (_unit.CostPerKm * type.SpellsPerDay * (stationing?.On(day).Sum(unit => unit.Km) ?? 0)));
    }

    /// <summary>The same on the year's mean day.</summary>
    private double MeanOperation(Allocation plan, int owned) =>
        OperationByDay(plan, owned).Select((cost, day) => cost * year.Days[day].Weight).Sum();
}
