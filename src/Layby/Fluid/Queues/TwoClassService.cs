namespace Layby.Fluid.Queues;

/// <summary>What a site's units are doing with so many light and heavy cars present. Rates are per minute.</summary>
internal record struct TwoClassService
{
    public double LightFinishes, HeavyFinishes;
    public double LightWaiting, HeavyWaiting;

    /// <summary>The chance that the last car of each class to come is still waiting.</summary>
    public double LightQueues, HeavyQueues;

    public double FixedKw, MobileKw;

    /// <summary>Mobile units charging a car, the rate at which they finish, and at which they do so and stop work.</summary>
    public double Working, MobileFinishes, StandDowns;

    /// <summary>What mobile units draw, and the rates at which their stock moves; set by <see cref="TwoClassStock"/>.</summary>
    public double RechargeKw, StockRises, StockFalls;

    /// <summary>What the grid cap leaves of the rate at which charges would finish.</summary>
    public double GridFactor;

    public readonly double Waiting => LightWaiting + HeavyWaiting;

    public static TwoClassService Between(in TwoClassService a, in TwoClassService b, double share)
    {
        TwoClassService mean = default;
        mean.Add(a, 1 - share);
        mean.Add(b, share);
        return mean;
    }

    public void Add(in TwoClassService other, double weight)
    {
        LightFinishes += weight * other.LightFinishes;
        HeavyFinishes += weight * other.HeavyFinishes;
        LightWaiting += weight * other.LightWaiting;
        HeavyWaiting += weight * other.HeavyWaiting;
        LightQueues += weight * other.LightQueues;
        HeavyQueues += weight * other.HeavyQueues;
        FixedKw += weight * other.FixedKw;
        MobileKw += weight * other.MobileKw;
        Working += weight * other.Working;
        MobileFinishes += weight * other.MobileFinishes;
        StandDowns += weight * other.StandDowns;
    }
}
