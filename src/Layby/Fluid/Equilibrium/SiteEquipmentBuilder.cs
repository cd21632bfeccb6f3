using Layby.Domain.Plans;
using Layby.Domain.Scenarios;
using Layby.Fluid.Queues;
using Layby.Network;

namespace Layby.Fluid.Equilibrium;

/// <summary>Turns a plan's counts at a site into the equipment that its queue sees.</summary>
internal sealed class SiteEquipmentBuilder
{
    // A typical arrival. It gives the first guess at a site's charges, and sets which units are at work when.
    private const double TypicalSoc = 0.2;

    private readonly Scenario _scenario;
    private readonly IReadOnlyList<VehicleClass> _vehicles;
    private readonly double _chargeMin;
    private readonly double _energyKwh;
    private readonly ChargeSplitRule _splits;

    public SiteEquipmentBuilder(Scenario scenario, Journey[] journeys)
    {
        (_scenario, _vehicles) = (scenario, AllClasses(scenario, journeys));
        _chargeMin = TypicalMin(scenario.Fixed.Kw);
        _energyKwh = _vehicles.Sum(v => v.Share * TypicalKwh(v));
        _splits = new ChargeSplitRule(_vehicles, TypicalKwh);
    }

    /// <summary>Whether a plan may have sites that follow two classes of charge, which take far longer to solve.</summary>
    public bool MaySplitCharges => _scenario.Sites.Any(site => null != _splits.At(
        new SiteEquipment(1, 1, site.WaitingBays, _chargeMin, _scenario.Charging.Cv),
        SitePower.Of(site, SiteDesign.Empty),
        _scenario.Mobile?.BatteryKwh));

    /// <summary>Whether small and large charges share a grid cap or mobile batteries there, in a way that matters.</summary>
    public bool MixesCharges(SiteEquipment site) => site.Classes is not null || _splits.ShareBatteries(site);

    /// <summary>What a stop beyond the road is like. It has no queue, so only its times count.</summary>
    public SiteEquipment Beyond => new(1, 0, 0, _chargeMin, _scenario.Charging.Cv);

    /// <param name="index">The site.</param>
    /// <param name="plan">The plan on this day.</param>
    /// <param name="hourlyMobile">The mobile units there in each hour, if its cluster moves them.</param>
    public SiteEquipment At(int index, Allocation plan, double[]? hourlyMobile = null)
    {
        Site site = _scenario.Sites[index];
        (int chargers, int mobile) = (plan[index].Fixed, plan[index].Mobile);
        mobile = hourlyMobile is null ? mobile : (int)Math.Ceiling(hourlyMobile.Max() - 1e-9);
        MobileUnit? unit = mobile > 0 ? _scenario.Mobile : null;
        ChargerPool[] pools = site.ExistingKw is null ? []
            : [.. ChargerPool.At(_scenario, site, chargers).Select(WithSpeed)];
        SitePower power = SitePower.Of(site, plan[index]);
        SiteEquipment equipment = new(chargers, mobile, site.WaitingBays, _chargeMin, _scenario.Charging.Cv);
        SiteSupply supply = new()
        {
            Power = power,
            TypicalGridChargers = power.ConnectionKw * _chargeMin / 60 / _energyKwh,
            Pools = pools.Any(pool => pool.Count > 0 && pool.Speed != 1) ? pools : null,
            Uptime = _scenario.Fixed.Uptime,
            MobileSpeed = unit is null ? 1 : _chargeMin / TypicalMin(unit.Kw),
            BatteryKwh = unit?.BatteryKwh,
            RechargeKw = unit?.MostRechargeKw ?? 0,
            Split = _splits.At(equipment, power, unit?.BatteryKwh),
            CallOutCharges = (unit?.CallOutMin ?? 0) / _chargeMin,
            HourlyMobile = hourlyMobile,
        };
        return equipment with
        {
            Trigger = unit?.Trigger ?? 0,
            SpillMin = _scenario.Drivers.WhenFull == WhenFull.Spill ? _scenario.Drivers.GiveUpMin : 0,
            HandoverMin = _scenario.Charging.HandoverMin,
            DriveOnShare = _scenario.Drivers.DriveOnShare,
            DayCv = _scenario.Demand.DayCv,
            EnergyKwh = _energyKwh,
            Supply = supply == new SiteSupply() ? null : supply,
        };
    }

    /// <summary>The classes of every group, with their shares of all EV trips.</summary>
    private static IReadOnlyList<VehicleClass> AllClasses(Scenario scenario, Journey[] journeys) =>
        scenario.OtherGroups.Count > 0 && Journey.EvTrips(journeys) is > 0 and double evTrips
            ? [
                .. from own in journeys.GroupBy(journey => journey.Group)
                   from vehicle in own.Key.Vehicles
                   select vehicle with { Share = own.Sum(journey => journey.Trips) * own.Key.ShareOf(vehicle) / evTrips },
            ]
            : scenario.Vehicles;

    private static double Arriving(VehicleClass vehicle) => Math.Min(TypicalSoc, vehicle.TargetSoc / 2);

    private static double TypicalKwh(VehicleClass vehicle) => vehicle.BatteryKwh * (vehicle.TargetSoc - Arriving(vehicle));

    private ChargerPool WithSpeed(ChargerPool pool) => pool with { Speed = _chargeMin / TypicalMin(pool.Kw) };

    private double TypicalMin(double kw) =>
        _scenario.Charging.Minutes
            ?? _vehicles.Sum(v => v.Share * ChargeTime.Minutes(_scenario.Charging, v, Arriving(v), v.TargetSoc, kw));
}
