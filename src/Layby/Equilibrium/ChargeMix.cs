using Layby.Drivers;
using Layby.Sites;

namespace Layby.Equilibrium;

/// <summary>The length and energy of a site's charges depend on who comes, and so are part of the equilibrium.</summary>
internal readonly record struct ChargeMix(
    double ChargeMin, double Cv, double EnergyKwh, double PowerCv, (double Old, double Mobile)? Speeds = null)
{
    // About the most that it costs a site: 1 / √(2πn) of capacity, with four chargers just at the cap.
    private const double LoadPerPowerCv = 0.2;

    public static ChargeMix Of(SiteEquipment site) =>
        new(site.ChargeMin, site.Cv, site.EnergyKwh, site.PowerCv, site.Speeds);

    /// <summary>The mix of the cars last loaded, in those respects that matter to the site's queue.</summary>
    public static ChargeMix Of(SiteVisits visits, Charging charging)
    {
        SiteEquipment site = visits.Queue.Chain.Site;
        if (!(visits.Sessions > 1e-60))
        {
            return Of(site);
        }

        double energyKwh = site.Supply is { GridKw: not null } or { BatteryKwh: not null }
            ? visits.EnergyKwh / visits.Sessions
            : site.EnergyKwh;

        // Cars are weighted by their time on a charger, since that is how often the grid meets them.
        double powerCv = site.Supply?.GridKw is not null && visits.EnergyKwh > 1e-60
            ? Math.Sqrt(Math.Max(0, (visits.EnergySquaredPerMin / visits.EnergyKwh * visits.ChargedMin / visits.EnergyKwh) - 1))
            : 0;
        if (charging.Minutes is not null)
        {
            return new ChargeMix(site.ChargeMin, site.Cv, energyKwh, powerCv);
        }

        // Each car's time varies about its own mean, and those means vary from car to car.
        double meanMin = Math.Max(0.01, visits.ChargedMin / visits.Sessions);
        double spread = Math.Max(1, visits.ChargedMinSquared / visits.Sessions / (meanMin * meanMin));
        UnitMinutes on = visits.Charged;
        (double, double)? speeds = site.Supply is null || on.New <= 0 ? null : (on.New / on.Old, on.New / on.Mobile);
        return new ChargeMix(meanMin, Math.Sqrt(((1 + (charging.Cv * charging.Cv)) * spread) - 1), energyKwh, powerCv, speeds);
    }

    public SiteEquipment In(SiteEquipment site) =>
        site with { ChargeMin = ChargeMin, Cv = Cv, EnergyKwh = EnergyKwh, PowerCv = PowerCv, Speeds = Speeds };

    /// <summary>The change in a site's load that taking up another mix would make, as a share.</summary>
    public double Distance(ChargeMix other) => Math.Max(
        Math.Max(Math.Abs((other.ChargeMin / ChargeMin) - 1), Math.Abs((other.EnergyKwh / EnergyKwh) - 1)),
        LoadPerPowerCv * Math.Abs(other.PowerCv - PowerCv));
}
