using Layby.Fluid.Queues;

namespace Layby.Benchmarks.Constants;

/// <summary>Constants that are refitted together, while all others keep the values in use.</summary>
/// <param name="Name">What <c>--group</c> calls it.</param>
/// <param name="Cases">How many cases to fit to. As many again are held out.</param>
/// <param name="MakeCase">The case of a seed.</param>
/// <param name="Errors">The figures on which the engines are compared.</param>
/// <param name="Constants">The constants.</param>
internal sealed record RefitGroup(
    string Name, int Cases, Func<int, RefitCase> MakeCase, SiteErrors.Measure Errors, ConstantRange[] Constants)
{
    public static RefitGroup[] All { get; } =
    [
        new("queue", 150, RefitCases.OneSite, SiteErrors.HourlyMeans,
        [
            new(nameof(FittedConstants.HeadSizeSlope), 0, 1.2),
            new(nameof(FittedConstants.HeadLoadSlope), 0, 0.8),
            new(nameof(FittedConstants.HeadLength), 0, 8),
            new(nameof(FittedConstants.NearFullLoss), 0, 1.2),
            new(nameof(FittedConstants.NearFullLength), 0.05, 1.5),
            new(nameof(FittedConstants.SpeedUpExponent), 0, 4),
            new(nameof(FittedConstants.SpeedUpSmallSite), 0, 4),
        ]),
        new("waits", 150, RefitCases.OneSite, SiteErrors.HourlyTails,
        [
            new(nameof(FittedConstants.WaitVarianceScale), 0.5, 3),
            new(nameof(FittedConstants.WaitVarianceSizeSlope), 0, 3),
            new(nameof(FittedConstants.WaitShiftScale), 0, 16),
            new(nameof(FittedConstants.WaitShiftLoadSlope), 0, 0.8),
        ]),
        new("evenness", 30, RefitCases.SeveralStops, SiteErrors.DailyMeans,
        [
            new(nameof(FittedConstants.EvennessFrequency), 0.1, 4),
            new(nameof(FittedConstants.EvennessGain), 0, 3),
        ]),
        new("bursts", 40, RefitCases.CloseSites, SiteErrors.DailyMeans, [new(nameof(FittedConstants.BurstGain), 0, 4)]),
        new("batteries", 40, RefitCases.BatteriesUnderGridCap, SiteErrors.DailyMeans,
        [
            new(nameof(FittedConstants.PowerShortageGain), 0, 30),
        ]),
        new("two-class-grid", 30, RefitCases.TwoClassesUnderGridCap, SiteErrors.DailyMeans,
        [
            new(nameof(FittedConstants.HalfEffectBays), 0, 3),
            new(nameof(FittedConstants.GridSharingLoss), 0, 1),
        ]),
        new("two-class-batteries", 30, RefitCases.TwoClassesWithBatteries, SiteErrors.DailyMeans,
        [
            new(nameof(FittedConstants.SustainedShare), 0, 1),
            new(nameof(FittedConstants.HeldWhenEmpty), 0, 1),
            new(nameof(FittedConstants.HeldWhenFull), 0, 1),
            new(nameof(FittedConstants.HeavyMargin), 0, 4),
        ]),
    ];
}
