using Layby.Domain.Plans;
using Layby.Fluid.Queues;

namespace Layby.Fluid.Equilibrium;

/// <summary>
/// Decides which sites need light and heavy charges followed apart. It goes by the scenario and the plan alone, so that a site
/// keeps one model while the equilibrium moves.
/// </summary>
internal sealed class ChargeSplitRule
{
    // The mean square of the classes' charges over the square of their mean; two equal shares of 1 and 2 give 1.11.
    private const double LeastSpread = 1.1;

    // The work grows with the cube of a site's size, while so many chargers even out the classes.
    private const int MostChargersUnderCap = 60, MostRoom = 250;

    // Batteries add tables for each number of units ready. In room² × units × mobile units, counted as 20 at least.
    private const double MostWorkWithBatteries = 2e7;

    private readonly ChargeSplit? _byClass;
    private readonly double _largestKwh;

    /// <param name="vehicles">The classes.</param>
    /// <param name="typicalKwh">The usual charge of each.</param>
    public ChargeSplitRule(IReadOnlyList<VehicleClass> vehicles, Func<VehicleClass, double> typicalKwh)
    {
        VehicleClass[] present = [.. vehicles.Where(v => v.Share > 0)];
        _largestKwh = present.Max(v => v.BatteryKwh * (v.TargetSoc - v.FloorSoc));
        double Share(IEnumerable<VehicleClass> some) => some.Sum(v => v.Share) / present.Sum(v => v.Share);
        double Mean(IEnumerable<VehicleClass> some) => some.Sum(v => v.Share * typicalKwh(v)) / some.Sum(v => v.Share);
        double meanSquare = present.Sum(v => v.Share * typicalKwh(v) * typicalKwh(v)) / present.Sum(v => v.Share);
        if (meanSquare > LeastSpread * Mean(present) * Mean(present))
        {
            // The division that leaves the least variance within the two classes.
            _byClass = (from kwh in present.Select(typicalKwh).Distinct().Order().SkipLast(1)
                        let light = present.Where(v => typicalKwh(v) <= kwh)
                        let heavy = present.Where(v => typicalKwh(v) > kwh)
                        orderby Share(light) * Share(heavy) * Math.Pow(Mean(heavy) - Mean(light), 2) descending
                        select new ChargeSplit(Math.Sqrt(Mean(light) * Mean(heavy)))).First();
        }
    }

    /// <summary>Null where one class will do.</summary>
    public ChargeSplit? At(SiteEquipment site, SitePower power, double? batteryKwh) =>
        site.Units == 0 || site.Room > MostRoom || power.ConnectionKw <= 0 ? null
        : batteryKwh is double kwh ? (Work(site) <= MostWorkWithBatteries ? WithBatteries(site, kwh) : null)
        : power.IsCapped && site.Fixed is > 0 and <= MostChargersUnderCap ? _byClass
        : null;

    /// <summary>Whether unlike charges share a site's mobile batteries, even if it is too large to follow them apart.</summary>
    public bool ShareBatteries(SiteEquipment site) =>
        site.Supply?.BatteryKwh is double kwh && WithBatteries(site, kwh) is not null;

    private static double Work(SiteEquipment site) => (double)site.Room * site.Room * site.Units * Math.Max(20, site.Mobile);

    /// <summary>Charges divide at the battery's size if some exceed it, unless the classes divide lower.</summary>
    private ChargeSplit? WithBatteries(SiteEquipment site, double batteryKwh) =>
        batteryKwh < _largestKwh && (site.Fixed == 0 || !(_byClass?.HeavyKwh < batteryKwh))
            ? new ChargeSplit(batteryKwh)
            : _byClass;
}
