using Layby.Domain.Plans;
using Layby.Numerics;

namespace Layby.Fluid.Queues;

/// <summary>The mobile units' batteries at the end of a time step.</summary>
/// <param name="Charges">The mean stock of a unit.</param>
/// <param name="WorkingShare">The share of ready units that worked in the step.</param>
/// <param name="FixedKw">What fixed chargers drew in it.</param>
/// <param name="SuppliedShare">The share of the power wanted for recharging that the grid gave.</param>
internal readonly record struct StockState(double Charges, double WorkingShare, double FixedKw, double SuppliedShare);

/// <summary>
/// A site's mobile batteries as one stock, counted in charges a unit. Each charge that a unit can hold is taken to be there or
/// not, independently of the others. See docs/model.md, "Mobile batteries and call-outs".
/// </summary>
internal sealed class BatteryStock
{
    private const double LongestSubstepMin = 5;

    private readonly SiteEquipment _site;
    private readonly SitePower _power;

    // B and b in the model.
    private readonly double _mostCharges, _exponent;

    private BatteryStock(SiteEquipment site, double batteryKwh)
    {
        (_site, _power) = (site, site.Power);

        // A unit starts only a charge that it can finish, so on average half of one is left in it.
        double charges = batteryKwh / site.EnergyKwh, usableCharges = charges < 1 ? 0 : Math.Max(1, charges - 0.5);

        // In a day that repeats, a battery that outlasts a day's work is no better than one that just does.
        _mostCharges = Math.Min(usableCharges, 1 + (Day.Minutes * site.MobileSpeed / site.ChargeMin));

        // Where busy chargers leave no power, the units drain together, so they are more often flat and more often full.
        double busySpareKw = _power.SpareKw(site.Powered(site.Fixed) * 60 * site.EnergyKwh / site.ChargeMin);
        double rechargeKw = site.Supply!.RechargeKw;
        double shortage = rechargeKw > 0 ? 1 - Math.Clamp(busySpareKw / site.Mobile / rechargeKw, 0, 1) : 0;
        _exponent = Math.Max(1, _mostCharges / (1 + (FittedConstants.Current.PowerShortageGain * shortage / (site.Mobile + 1))));
    }

    /// <summary>The charges that a full unit can give; 0 if its battery is smaller than one.</summary>
    public double MostCharges => _mostCharges;

    /// <summary>Null where units never run flat.</summary>
    public static BatteryStock? Of(SiteEquipment site) =>
        site.Supply?.BatteryKwh is double kwh && site.EnergyKwh > 0 ? new BatteryStock(site, kwh) : null;

    /// <summary>
    /// The share of units that are not flat over the coming step, and the charges that each can gain in it, if they are as busy
    /// as in the last.
    /// </summary>
    public (double ChargedShare, double Recharged) Forecast(in StockState last, double unitsHere, double stepMin)
    {
        int substeps = (int)Math.Ceiling(stepMin / LongestSubstepMin);
        double chargesPerKw = stepMin / substeps / 60 / _site.EnergyKwh / _site.Mobile;
        double spareKw = _power.SpareKw(last.FixedKw), calledShare = unitsHere / _site.Mobile * last.WorkingShare;
        double charges = last.Charges, meanCharged = 0, recharged = 0;
        for (int i = 0; i < substeps; i++)
        {
            double charged = ChargedShare(charges), working = charged * calledShare;
            double plugged = PluggedShare(working, FullShare(charges) * (1 - calledShare));
            double wantedKw = _site.Mobile * plugged * _site.Supply!.RechargeKw;
            double given = working * _site.MobileSpeed / _site.ChargeMin * stepMin / substeps;
            double mostGained = Math.Min(wantedKw * last.SuppliedShare, spareKw) * chargesPerKw;
            double gained = Math.Clamp(_mostCharges - charges + given, 0, mostGained);
            charges = charges + gained - given;
            meanCharged += charged / substeps;
            recharged += gained;
        }

        return (meanCharged, recharged);
    }

    /// <summary>
    /// The stock after a step, and the power drawn to recharge in it. It takes off what the units really gave, and not the
    /// forecast, so that over a day that repeats they give exactly what they stored.
    /// </summary>
    public (double Charges, double RechargeKw) AfterStep(
        double charges, double givenPerMin, double mostRecharged, double fixedKw, double stepMin)
    {
        double left = charges - (givenPerMin * stepMin / _site.Mobile);
        double kwPerCharge = _site.Mobile * _site.EnergyKwh * 60 / stepMin;
        double gained = Math.Clamp(_mostCharges - left, 0, Math.Min(mostRecharged, _power.SpareKw(fixedKw) / kwPerCharge));
        return (left + gained, gained * kwPerCharge);
    }

    /// <summary>The chance that a session leaves its unit flat.</summary>
    public double LastChargeChance(double charges)
    {
        double level = Level(charges);
        return level < 1e-9
            ? _exponent / _mostCharges
            : _exponent * _exponent / _mostCharges * level * Math.Pow(1 - level, _exponent - 1) / ChargedShare(charges);
    }

    /// <summary>
    /// The share of the power wanted for recharging that the grid gives. Spare power varies with the cars present, and what
    /// no unit can take in a quiet minute is lost, so this is well below what the mean spare power would suggest.
    /// </summary>
    /// <param name="charges">The stock.</param>
    /// <param name="ready">The units that can work.</param>
    /// <param name="chances">The chance of each number of cars present.</param>
    /// <param name="workingByCars">The units at work with each.</param>
    public double SuppliedShare(double charges, double ready, ReadOnlySpan<double> chances, ReadOnlySpan<double> workingByCars)
    {
        if (!_power.IsCapped)
        {
            return 1;
        }

        double chargerKw = 60 * _site.EnergyKwh / _site.ChargeMin, rechargeKw = _site.Supply!.RechargeKw;
        double full = FullShare(charges), charged = Math.Max(1e-9, ChargedShare(charges)), wanted = 0, supplied = 0;
        for (int cars = 0; cars < chances.Length; cars++)
        {
            double chance = Math.Max(0, chances[cars]), working = Math.Min(ready, workingByCars[cars]);
            double workingShare = working / _site.Mobile;
            double plugged = PluggedShare(workingShare, full * (1 - (workingShare / charged)));
            double spareKw = _power.SpareKw(_site.Powered(Math.Clamp(cars - working, 0, _site.Fixed)) * chargerKw);
            wanted += chance * _site.Mobile * plugged;
            supplied += chance * CappedBinomial.Mean(_site.Mobile, plugged, cap: spareKw / rechargeKw);
        }

        return wanted > 0 ? supplied / wanted : 1;
    }

    /// <summary>The share of units that want to recharge. It is never 0, since it is a divisor.</summary>
    private static double PluggedShare(double working, double idleAndFull) => Math.Clamp(1 - working - idleAndFull, 1e-9, 1);

    /// <summary>The share of units that hold a charge.</summary>
    private double ChargedShare(double charges) => 1 - Math.Pow(1 - Level(charges), _exponent);

    private double FullShare(double charges) => Math.Pow(Level(charges), _exponent);

    private double Level(double charges) => Math.Clamp(charges / _mostCharges, 0, 1);
}
