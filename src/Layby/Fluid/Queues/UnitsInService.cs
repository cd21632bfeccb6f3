using Layby.Domain.Plans;

namespace Layby.Fluid.Queues;

/// <summary>Which units are at work with a given number of cars present, and how fast they get through them.</summary>
internal sealed class UnitsInService
{
    private readonly SiteEquipment _site;
    private readonly Func<int, MobileActivity.Level>? _mobile;

    // The pools of fixed chargers, fastest first: the speed of each, and the chargers busy in all the pools after it.
    private readonly double[] _speeds;
    private readonly Func<int, MobileActivity.Level>[] _overflow;

    /// <param name="site">The equipment.</param>
    /// <param name="busyErlangs">The load at busy times. It matters only where <see cref="DependsOnLoad"/>.</param>
    public UnitsInService(SiteEquipment site, double busyErlangs)
    {
        _site = site;
        _mobile = MobileDiffers(site) ? MobileActivity.At(site, busyErlangs / site.Units) : null;
        ChargerPool[] pools = site.Pools is [] ? [] : [.. site.Pools.Where(pool => pool.Count > 0).OrderBy(pool => -pool.Speed)];
        _speeds = pools is [] ? [1] : [.. pools.Select(site.SpeedOf).OrderDescending()];
        _overflow = pools.Length < 2 ? []
            : [.. Enumerable.Range(1, pools.Length - 1).Select(cut => Overflow(pools[..cut], pools[cut..], busyErlangs))];
    }

    public static bool DependsOnLoad(SiteEquipment site) =>
        MobileDiffers(site) || site.Pools.Count(pool => pool.Count > 0) > 1 || site.Classes is not null;

    public MobileActivity.Level With(int cars) =>
        _mobile?.Invoke(cars) ?? new MobileActivity.Level(Math.Min(cars, _site.Units), 0, cars > _site.Units ? 1 : 0);

    /// <summary>The share of the busy units that are charging, and not being handed over.</summary>
    public double ChargingShare(MobileActivity.Level level) => _site.HandoverMin * level.Queueing > 0 ? WithHandovers(level) : 1;

    public double FinishesPerMin(MobileActivity.Level level) => FinishesPerMin(level, ChargingShare(level));

    /// <summary>What so many busy fixed chargers are worth in new ones, with no grid cap: Σ busy × speed.</summary>
    public double AtFullPower(double busy)
    {
        (double worth, double left, int whole) = (0, busy, (int)busy);
        for (int pool = 0; pool < _overflow.Length; pool++)
        {
            double slower = double.Lerp(_overflow[pool](whole).Working, _overflow[pool](whole + 1).Working, busy - whole);
            (worth, left) = (worth + ((left - slower) * _speeds[pool]), slower);
        }

        return worth + (left * _speeds[^1]);
    }

    /// <summary>
    /// Cars take the faster chargers first, so the slower ones get the overflow, as mobile units do. Each side of the cut is
    /// taken as one pool at its mean speed.
    /// </summary>
    private static Func<int, MobileActivity.Level> Overflow(ChargerPool[] faster, ChargerPool[] slower, double busyErlangs)
    {
        static (int Count, double Speed) Merged(ChargerPool[] pools) => pools is [var one]
            ? (one.Count, one.Speed)
            : (pools.Sum(pool => pool.Count), pools.Sum(pool => pool.Count * pool.Speed) / pools.Sum(pool => pool.Count));
        ((int Count, double Speed) fast, (int Count, double Speed) slow) = (Merged(faster), Merged(slower));
        SiteSupply unlike = new() { MobileSpeed = slow.Speed / fast.Speed };
        SiteEquipment two = new(fast.Count, slow.Count, 0, 1, 1) { Supply = unlike };
        return MobileActivity.At(two, busyErlangs / fast.Speed / two.Units);
    }

    private double FinishesPerMin(MobileActivity.Level level, double share) =>
        (_site.Powered(share * AtFullPower(level.Busy - level.Working)) + (share * level.Working * _site.MobileSpeed))
        / _site.ChargeMin;

    private double WithHandovers(MobileActivity.Level level) =>
        Handover.ChargingShare(_site.HandoverMin * level.Queueing, level.Busy, share => FinishesPerMin(level, share));

    /// <summary>Otherwise mobile units queue exactly like fixed ones.</summary>
    private static bool MobileDiffers(SiteEquipment site) => site.Mobile > 0 && (site.Trigger > 0 || (site.Supply is { } supply
        && (supply.Power.IsCapped || site.HasUnlikePools || supply.MobileSpeed != 1 || supply.CallOutCharges > 0
            || supply.Split is not null)));
}
