using Layby.Drivers;
using Layby.Equilibrium;
using Layby.Sites;

namespace Layby.Costs;

/// <summary>Puts a price on a plan and on what happens under it.</summary>
internal sealed class Ledger(Scenario scenario)
{
    private readonly CostRates _rates = scenario.Costs;
    private readonly double _fixedPerDay =
        Annuity.PerDay(scenario.Fixed.Price, scenario.Costs.DiscountRate, scenario.Fixed.LifeYears);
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
        OfTrips(part.Trips).Plus(OfSpill(part.SpillDelayHours)),
        (sum, site) => sum.Plus(AtSite(site.Site, site.Tally, site.ChargedMin)));

    public DailyCost AtSite(int site, SiteTally tally, double chargedMin) =>
        AtSite(
            site, tally.HourlyArrivals.Sum(), tally.WaitedMin + tally.GaveUpMin + chargedMin, tally.MobileHours, tally.CallOuts);

    /// <summary>What a site's use costs. Every arrival makes the detour, and its stay is its waiting and charging.</summary>
    public DailyCost AtSite(int site, double arrivals, double stayedMin, double mobileHours, double callOuts) => new()
    {
        Time = _rates.TimePerHour * (stayedMin + (arrivals * scenario.Sites[site].DetourMin)) / 60,
        Operation = scenario.Mobile is { } unit
            ? (unit.UpkeepPerDay * mobileHours / 24) + (unit.CostPerKm * unit.CallOutKm * callOuts) : 0,
    };

    public DailyCost OfSpill(double delayHours) => new() { Time = _rates.TimePerHour * delayHours };

    public DailyCost OfTrips(TripTotals trips) => new()
    {
        Time = _rates.TimePerHour * trips.ExtraMin / 60,
        Anxiety = _rates.AnxietyPerHour * trips.AnxietyMin / 60,
        Failure = (_rates.Failure * trips.Failed) + (_rates.PerRefusal * trips.Recovered),
    };

    private int Added(int site, int chargers) => Math.Max(0, chargers - scenario.Sites[site].Existing);
}
