using Layby.Fluid.Drivers;
using Layby.Fluid.Queues;

namespace Layby.Fluid.Equilibrium;

/// <summary>The length and energy of a site's charges depend on who comes, and so are part of the equilibrium.</summary>
internal readonly record struct ChargeMix(
    double ChargeMin, double Cv, double EnergyKwh, double PowerCv, (double Existing, double Mobile)? Speeds = null)
{
    // About the most that it costs a site: 1 / √(2πn) of capacity, with four chargers just at the cap.
    private const double LoadPerPowerCv = 0.2;

    public ChargeClasses? Classes { get; init; }

    public static ChargeMix Of(SiteEquipment site) =>
        new(site.ChargeMin, site.Cv, site.EnergyKwh, site.PowerCv, site.Speeds) { Classes = site.Classes };

    /// <summary>The mix of the cars last loaded, in those respects that matter to the site's queue.</summary>
    public static ChargeMix Of(SiteChoiceState visits, Charging charging)
    {
        SiteEquipment site = visits.Queue.Chain.Site;
        if (!(visits.Sessions > 1e-60))
        {
            return Of(site);
        }

        double energyKwh = site.Power.IsCapped || site.Supply?.BatteryKwh is not null
            ? visits.EnergyKwh / visits.Sessions
            : site.EnergyKwh;
        double powerCv = site.Power.IsCapped ? visits.Charges.PowerCv : 0;
        ChargeClasses? classes = visits.Split is null ? null : Divided(visits.Light, visits.Heavy, visits.TooLarge, charging.Cv);
        if (charging.Minutes is not null)
        {
            return new ChargeMix(site.ChargeMin, site.Cv, energyKwh, powerCv) { Classes = classes };
        }

        // Each car's time varies about its own mean, and those means vary from car to car.
        double cv = Math.Sqrt(((1 + (charging.Cv * charging.Cv)) * visits.Charges.TimeSpread) - 1);
        MinutesByUnitType on = visits.Charges.Minutes;
        (double, double)? speeds = site.Supply is null || on.New <= 0 ? null : (on.New / on.Old, on.New / on.Mobile);
        return new ChargeMix(visits.Charges.MeanMin, cv, energyKwh, powerCv, speeds) { Classes = classes };
    }

    public SiteEquipment In(SiteEquipment site) => site with
    {
        ChargeMin = ChargeMin,
        Cv = Cv,
        EnergyKwh = EnergyKwh,
        PowerCv = PowerCv,
        Speeds = Speeds,
        Classes = site.Supply?.Split is null ? null : Classes,
    };

    /// <summary>The change in a site's load that taking up another mix would make, as a share.</summary>
    public double Distance(ChargeMix other) => Math.Max(
        Math.Max(Math.Abs((other.ChargeMin / ChargeMin) - 1), Math.Abs((other.EnergyKwh / EnergyKwh) - 1)),
        Math.Max(
            LoadPerPowerCv * Math.Abs(other.PowerCv - PowerCv),
            other.Classes is null ? 0 : Classes?.Distance(other.Classes) ?? 1));

    /// <summary>A class with no cars takes the figures of the other.</summary>
    private static ChargeClasses Divided(ChargeSums light, ChargeSums heavy, double tooLarge, double cv) => new(
        (light.Cars > 1e-70 ? light : heavy).AsClass(), (heavy.Cars > 1e-70 ? heavy : light).AsClass(),
        heavy.Cars / (light.Cars + heavy.Cars), cv)
    {
        HeavyFitShare = heavy.Cars > 1e-70 ? Math.Max(0, 1 - (tooLarge / heavy.Cars)) : 0,
    };
}
