namespace Layby.Fluid.Queues;

/// <summary>
/// Every constant of the fluid model that was fitted to simulation. docs/model.md has the formulas, and docs/constants.md
/// the refit of each.
/// </summary>
internal sealed record FittedConstants
{
    // Flows with one call and the threads that it starts, so a trial cannot reach other work in the process.
    private static readonly AsyncLocal<FittedConstants?> Trial = new();

    public static FittedConstants InUse { get; } = new();

    /// <summary>Those in use, except within <see cref="Apply"/>.</summary>
    public static FittedConstants Current => Trial.Value ?? InUse;

    /// <summary>How far the reduction at the head of the queue follows the load at a large site.</summary>
    public double HeadSizeSlope { get; init; } = 0.54;

    /// <summary>How far it falls with the load at one charger.</summary>
    public double HeadLoadSlope { get; init; } = 0.18;

    /// <summary>The waiting cars over which it gives way to the deep reduction, per square root of the units.</summary>
    public double HeadLength { get; init; } = 2.56;

    /// <summary>The share of the reduction that is lost at the last bay of a large site.</summary>
    public double NearFullLoss { get; init; } = 0.87;

    /// <summary>The free bays over which that loss decays, per square root of the units.</summary>
    public double NearFullLength { get; init; } = 0.37;

    /// <summary>The exponent of the speed-up of a large site that has no queue.</summary>
    public double SpeedUpExponent { get; init; } = 1.5;

    /// <summary>What one charger adds to that exponent.</summary>
    public double SpeedUpSmallSite { get; init; } = 0.87;

    /// <summary>Scales the variance of a wait behind constant charges, at one charger.</summary>
    public double WaitVarianceScale { get; init; } = 1.25;

    /// <summary>How much less that scale is at a large site.</summary>
    public double WaitVarianceSizeSlope { get; init; } = 1.17;

    /// <summary>The shift of a wait's gamma distribution for constant charges at no load, in standard deviations.</summary>
    public double WaitShiftScale { get; init; } = 5.4;

    /// <summary>The share of that shift which is lost at a load of 1.</summary>
    public double WaitShiftLoadSlope { get; init; } = 0.58;

    /// <summary>The frequency of the changes in arrivals that affect a queue most, in radians per mean charge.</summary>
    public double EvennessFrequency { get; init; } = 1;

    /// <summary>Scales evenness, since a site's capacity removes the largest surges and a linear model misses that.</summary>
    public double EvennessGain { get; init; } = 1.15;

    /// <summary>Scales the bursts of cars turned away, which cause more queueing than their variance alone implies.</summary>
    public double BurstGain { get; init; } = 1.3;

    /// <summary>Scales how unevenly mobile batteries drain where busy chargers leave no power to recharge them.</summary>
    public double PowerShortageGain { get; init; } = 5;

    /// <summary>The bays, in heavy cars' work, at which regular charges have half their effect on two classes.</summary>
    public double HalfEffectBays { get; init; } = 0.3;

    /// <summary>The share of that effect which is lost where cars share a grid cap.</summary>
    public double GridSharingLoss { get; init; } = 0.3;

    /// <summary>With an empty stock, the units that are ready as a share of those that recharging could sustain.</summary>
    public double SustainedShare { get; init; } = 0.9;

    /// <summary>The chance that a unit holds a large heavy charge when the stock is empty.</summary>
    public double HeldWhenEmpty { get; init; } = 0.1;

    /// <summary>The same when the stock is full.</summary>
    public double HeldWhenFull { get; init; } = 0.9;

    /// <summary>A heavy charge counts as large once this many of them would fill a battery.</summary>
    public double HeavyMargin { get; init; } = 1.5;

    /// <summary>Does some work with these values. It needs a new planner, since a planner keeps its chains.</summary>
    public TResult Apply<TResult>(Func<TResult> work)
    {
        FittedConstants? before = Trial.Value;
        Trial.Value = this;
        try
        {
            return work();
        }
        finally
        {
            Trial.Value = before;
        }
    }
}
