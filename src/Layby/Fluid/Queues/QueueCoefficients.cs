using Layby.Numerics;

namespace Layby.Fluid.Queues;

/// <summary>The terms of a few sites' formulas that depend on neither arrivals nor cars present. Each site has a lane.</summary>
internal struct QueueCoefficients<T>
    where T : struct, ISimdVector<T>
{
    public T ChargeMin, CapacityPerMin, Evenness, DriveOnShare;

    /// <summary>The longest mean wait that a car which finds a bay can have.</summary>
    public T LongestWaitMin;

    /// <summary>1 where some sessions take longer or shorter than <see cref="ChargeMin"/>, else 0.</summary>
    public T SpeedVaries;

    /// <summary>As in <see cref="GammaCorrection"/>.</summary>
    public T Strength, HeadBase, HeadSlope, TailShare;

    /// <summary>Sets all but the capacity and the longest wait, which change with the mobile units that are ready.</summary>
    public void Set(int lane, SiteQueue queue)
    {
        SiteEquipment site = queue.Chain.Site;
        ChargeMin.Lane(lane) = site.ChargeMin;
        Evenness.Lane(lane) = queue.Evenness;
        DriveOnShare.Lane(lane) = site.DriveOnShare;
        SpeedVaries.Lane(lane) = site.Uneven ? 1 : 0;
        Strength.Lane(lane) = GammaCorrection.Strength(site.QueueCv);
        (HeadBase.Lane(lane), HeadSlope.Lane(lane)) = GammaCorrection.HeadDivisor(site.Units);
        TailShare.Lane(lane) = GammaCorrection.TailShare(site.QueueCv);
    }
}
