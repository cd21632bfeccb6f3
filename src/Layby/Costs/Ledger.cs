using Layby.Drivers;
using Layby.Equilibrium;
using Layby.Sites;

namespace Layby.Costs;

/// <summary>Puts a price on a plan and on what happens under it.</summary>
internal sealed class Ledger(Scenario scenario)
{
    private readonly CostRates _rates = scenario.Costs;
    private readonly double _fixedPerDay = Annuity.PerDay(scenario.Fixed.Price, scenario.Costs.DiscountRate, scenario.Fixed.LifeYears);
    private readonly double _mobilePerDay =
        scenario.Mobile is { } unit ? Annuity.PerDay(unit.Price, scenario.Costs.DiscountRate, unit.LifeYears) : 0;

    public double Investment(Allocation plan) => Enumerable.Range(0, plan.Sites).Sum(site => Investment(site, plan[site]));

    public double Investment(int site, (int Fixed, int Mobile) units) =>
        (Added(site, units.Fixed) * scenario.Fixed.Price) + (units.Mobile * (scenario.Mobile?.Price ?? 0));

    /// <summary>What equipment costs whether or not anyone comes.</summary>
    public DailyCost Standing(int site, (int Fixed, int Mobile) units) => new()
    {
        Capital = (Added(site, units.Fixed) * _fixedPerDay) + (units.Mobile * _mobilePerDay),
        Operation = units.Fixed * scenario.Fixed.UpkeepPerDay,
    };

    public DailyCost Cost(Allocation plan, ThroughTrips through, IEnumerable<PartOutcome> parts)
    {
        DailyCost cost = OfTrips(new TripTotals { AnxietyMin = through.AnxietyMin, ExtraMin = through.ExtraMin });
        for (int site = 0; site < plan.Sites; site++)
        {
            cost = cost.Plus(Standing(site, plan[site]));
        }

        return parts.Aggregate(cost, (sum, part) => sum.Plus(Running(part)));
    }

    public DailyCost Running(PartOutcome part) => part.Sites.Aggregate(
        OfTrips(part.Trips).Plus(new DailyCost { Time = _rates.TimePerHour * part.SpillDelayHours }),
        (sum, site) => sum.Plus(AtSite(site.Site, site.Tally, site.ChargedMin)));

    public DailyCost AtSite(int site, SiteTally tally, double chargedMin)
    {
        double detoursMin = tally.HourlyArrivals.Sum() * scenario.Sites[site].DetourMin;
        return new DailyCost
        {
            Time = _rates.TimePerHour * (tally.WaitedMin + tally.GaveUpMin + chargedMin + detoursMin) / 60,
            Operation = scenario.Mobile is { } unit
                ? (unit.UpkeepPerDay * tally.MobileHours / 24) + (unit.CostPerKm * unit.CallOutKm * tally.CallOuts)
                : 0,
        };
    }

    private DailyCost OfTrips(TripTotals trips) => new()
    {
        Time = _rates.TimePerHour * trips.ExtraMin / 60,
        Anxiety = _rates.AnxietyPerHour * trips.AnxietyMin / 60,
        Failure = (_rates.Failure * trips.Failed) + (_rates.PerRefusal * trips.Recovered),
    };

    private int Added(int site, int chargers) => Math.Max(0, chargers - scenario.Sites[site].Existing);
}
