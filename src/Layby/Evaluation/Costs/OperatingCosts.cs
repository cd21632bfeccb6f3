using System.Numerics.Tensors;
using Layby.Fluid.Drivers;
using Layby.Fluid.Equilibrium;
using Layby.Fluid.Queues;
using Layby.Numerics;

namespace Layby.Evaluation.Costs;

/// <summary>
/// Puts a price on what happens in a day. <see cref="EquipmentCosts"/> prices the equipment itself, and <see cref="DemandCharge"/>
/// the peaks, since both depend on the whole year.
/// </summary>
internal sealed class OperatingCosts(Scenario scenario)
{
    private readonly CostRates _rates = scenario.Costs;
    private readonly double[] _tariff = [.. scenario.Grid.TariffPerKwh];

    public DailyCost InPart(PartOutcome part) => part.Sites.Aggregate(
        OfTrips(part.Trips).Plus(FromFluidModel(part)),
        (sum, site) => sum.Plus(AtSite(site.Site, site.Totals, site.ChargedMin)));

    /// <summary>
    /// What both engines take from the fluid model: the road's delay from spill, and the driving in a cluster's schedule.
    /// </summary>
    public DailyCost FromFluidModel(PartOutcome part) => new()
    {
        Time = _rates.TimePerHour * part.SpillDelayHours,
        Operation = part.Schedules.Sum(unit => unit.Km) * (scenario.Mobile?.CostPerKm ?? 0),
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
    /// <param name="gridKwh">What a site draws in equal steps of the day.</param>
    /// <param name="mobileKwh">What its mobile units give.</param>
    public DailyCost OfEnergy(double[] gridKwh, double mobileKwh) => new()
    {
        Operation = _tariff.Length == 0 ? 0
            : TensorPrimitives.Dot(Day.Means(_tariff, gridKwh.Length), gridKwh)
                + (scenario.Mobile is { BatteryKwh: null } ? mobileKwh * _tariff.Average() : 0),
    };

    public DailyCost OfTrips(ThroughTrips trips) =>
        OfTrips(new TripTotals { AnxietyMin = trips.AnxietyMin, ExtraMin = trips.ExtraMin });

    public DailyCost OfTrips(TripTotals trips) => new()
    {
        Time = _rates.TimePerHour * trips.ExtraMin / 60,
        Anxiety = _rates.AnxietyPerHour * trips.AnxietyMin / 60,
        Failure = (_rates.Failure * trips.Failed) + (_rates.PerRefusal * trips.Recovered),
    };

    private DailyCost AtSite(int site, SiteTotals totals, double chargedMin) =>
        AtSite(site, totals.HourlyArrivals.Sum(), totals.WaitedMin + totals.GaveUpMin + chargedMin + totals.SlowedMin,
            totals.MobileHours, totals.CallOuts)
            .Plus(OfEnergy(totals.GridKwh, totals.MobileKwh));
}
