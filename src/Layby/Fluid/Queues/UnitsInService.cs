namespace Layby.Fluid.Queues;

/// <summary>Which units are at work with a given number of cars present, and how fast they get through them.</summary>
internal sealed class UnitsInService
{
    private readonly SiteEquipment _site;
    private readonly Func<int, MobileActivity.Level>? _mobile;
    private readonly Func<int, MobileActivity.Level>? _slower;

    /// <param name="site">The equipment.</param>
    /// <param name="busyErlangs">The load at busy times. It matters only where <see cref="DependsOnLoad"/>.</param>
    public UnitsInService(SiteEquipment site, double busyErlangs)
    {
        _site = site;
        _mobile = MobileDiffers(site) ? MobileActivity.At(site, busyErlangs / site.Units) : null;
        if (Mixed(site))
        {
            // Cars take the faster chargers first, so the slower ones get the overflow, as mobile units do.
            (int old, double speed) = (site.Supply!.Old, site.Supply.OldSpeed);
            int slower = speed < 1 ? old : site.Fixed - old;
            SiteEquipment pools =
                new(site.Fixed - slower, slower, 0, 1, 1) { Supply = new Supply { MobileSpeed = Math.Min(speed, 1 / speed) } };
            _slower = MobileActivity.At(pools, busyErlangs / Math.Max(1, speed) / site.Fixed);
        }
    }

    public static bool DependsOnLoad(SiteEquipment site) => MobileDiffers(site) || Mixed(site) || site.Classes is not null;

    public MobileActivity.Level With(int cars) =>
        _mobile?.Invoke(cars) ?? new MobileActivity.Level(Math.Min(cars, _site.Units), 0, cars > _site.Units ? 1 : 0);

    public double FinishesPerMin(MobileActivity.Level level) =>
        (_site.Powered(AtFullPower(level.Busy - level.Working)) + (level.Working * _site.MobileSpeed)) / _site.ChargeMin;

    /// <summary>What so many busy fixed chargers are worth in new ones, with no grid cap.</summary>
    public double AtFullPower(double onFixed)
    {
        double speed = _site.Supply is { Old: > 0 } ? _site.OldSpeed : 1;
        if (_slower is null)
        {
            return onFixed * speed;
        }

        double slower = double.Lerp(_slower((int)onFixed).Working, _slower((int)onFixed + 1).Working, onFixed - (int)onFixed);
        return ((onFixed - slower) * Math.Max(1, speed)) + (slower * Math.Min(1, speed));
    }

    /// <summary>Otherwise mobile units queue exactly like fixed ones.</summary>
    private static bool MobileDiffers(SiteEquipment site) =>
        site.Mobile > 0 && (site.Trigger > 0 || site.Supply is { } supply
            && (supply.GridKw is not null || supply.Old > 0 || supply.MobileSpeed != 1 || supply.CallOutCharges > 0
                || supply.Split is not null));

    private static bool Mixed(SiteEquipment site) => site.Supply is { Old: > 0 } supply && supply.Old < site.Fixed;
}
