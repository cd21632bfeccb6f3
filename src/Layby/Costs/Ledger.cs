using Layby.Drivers;
using Layby.Equilibrium;
using Layby.Numerics;
using Layby.Sites;

namespace Layby.Costs;

/// <summary>Puts a price on what happens in a day. <see cref="Purchases"/> prices the equipment itself.</summary>
internal sealed class Ledger(Scenario scenario)
{
    private readonly CostRates _rates = scenario.Costs;
    private readonly double[] _hourlyTariff = scenario.Grid.TariffPerKwh is { Count: > 0 } tariff
        ? [.. Day.Resample([.. tariff], Day.Hours).Select(sum => sum * Day.Hours / tariff.Count)]
        : new double[Day.Hours];

    public DailyCost Running(PartOutcome part) => part.Sites.Aggregate(
        OfTrips(part.Trips).Plus(Timetabled(part)),
        (sum, site) => sum.Plus(AtSite(site.Site, site.Tally, site.ChargedMin)));

    /// <summary>
    /// What both engines take from the fluid one: the road's delay from spill, and the driving in a cluster's rota.
    /// </summary>
    public DailyCost Timetabled(PartOutcome part) => new()
    {
        Time = _rates.TimePerHour * part.SpillDelayHours,
        Operation = part.Rota.Sum(unit => unit.Km) * (scenario.Mobile?.CostPerKm ?? 0),
    };

    /// <summary>What a site's use costs. Every arrival makes the detour, and its stay is its waiting and charging.</summary>
    public DailyCost AtSite(int site, double arrivals, double stayedMin, double mobileHours, double callOuts) => new()
    {
        Time = _rates.TimePerHour * (stayedMin + (arrivals * scenario.Sites[site].DetourMin)) / 60,
        Operation = scenario.Mobile is { } unit
            ? (unit.UpkeepPerDay * mobileHours / 24) + (unit.CostPerKm * unit.CallOutKm * callOuts)
            : 0,
    };

    /// <summary>Mobile units with no battery limit are filled elsewhere, at the day's mean tariff.</summary>
    public DailyCost OfEnergy(IReadOnlyList<double> hourlyGridKwh, double mobileKwh) => new()
    {
        Operation = _hourlyTariff.Select((price, hour) => price * hourlyGridKwh[hour]).Sum()
            + (scenario.Mobile is { BatteryKwh: null } ? mobileKwh * _hourlyTariff.Average() : 0),
    };

    public DailyCost OfPeak(double peakKw) => new() { Operation = peakKw * scenario.Grid.DemandChargePerKwMonth * 12 / 365 };

    public DailyCost OfTrips(ThroughTrips trips) =>
        OfTrips(new TripTotals { AnxietyMin = trips.AnxietyMin, ExtraMin = trips.ExtraMin });

    public DailyCost OfTrips(TripTotals trips) => new()
    {
        Time = _rates.TimePerHour * trips.ExtraMin / 60,
        Anxiety = _rates.AnxietyPerHour * trips.AnxietyMin / 60,
        Failure = (_rates.Failure * trips.Failed) + (_rates.PerRefusal * trips.Recovered),
    };

    private DailyCost AtSite(int site, SiteTally tally, double chargedMin) =>
        AtSite(site, tally.HourlyArrivals.Sum(), tally.WaitedMin + tally.GaveUpMin + chargedMin + tally.SlowedMin,
            tally.MobileHours, tally.CallOuts)
            .Plus(OfEnergy(Day.Resample(tally.GridKwh, Day.Hours), tally.MobileKwh)).Plus(OfPeak(tally.PeakKw));
}
