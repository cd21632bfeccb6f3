using Layby.Domain.Plans;
using Layby.Fluid.Dispatch;
using Layby.Fluid.Drivers;
using Layby.Fluid.Queues;
using Layby.Network;
using Layby.Numerics;

namespace Layby.Fluid.Equilibrium;

/// <summary>A day at one open site.</summary>
/// <param name="Site">The site.</param>
/// <param name="Totals">Its queue.</param>
/// <param name="Expected">What the equilibrium assumed of it.</param>
/// <param name="EnergyKwh">What vehicles received.</param>
/// <param name="ChargedMin">The time that they spent on chargers.</param>
/// <param name="HourlyWaits">The distribution of waits in each hour, where it was asked for.</param>
internal sealed record SiteOutcome(
    int Site, SiteTotals Totals, SiteEquilibrium Expected, double EnergyKwh, double ChargedMin, WaitDistribution[]? HourlyWaits)
{
    /// <summary>Its equipment, with the mix of charges that came.</summary>
    public SiteEquipment Equipment { get; init; }

    public double Revenue { get; init; }
}

/// <summary>A site as the equilibrium left it, by time step. A like plan's equilibrium starts from this.</summary>
/// <param name="Arrivals">The arrivals from which the queue was worked out.</param>
/// <param name="CaptiveShare">The share of them with nothing else in reach.</param>
/// <param name="WaitMin">The mean wait of those who find a bay.</param>
/// <param name="Full">The chance of finding none.</param>
/// <param name="Disutility">The disutility that drivers expected of the two.</param>
internal sealed record SiteEquilibrium(
    double[] Arrivals, double[] CaptiveShare, double[] WaitMin, double[] Full, double[] Disutility)
{
    /// <summary>What weaker units and shared power add to a charge.</summary>
    public required double[] SlowMin { get; init; }

    public required double[] Sizes { get; init; }

    public double Evenness { get; init; }

    public double DayElasticity { get; init; } = 1;

    public static SiteEquilibrium Of(SiteChoiceState site) =>
        new([.. site.Queue.Arrivals], [.. site.Queue.CaptiveShare], [.. site.Queue.WaitMin],
            [.. site.Queue.Full], [.. site.PerceivedDisutility])
        {
            SlowMin = [.. site.Queue.SlowMin],
            Sizes = [.. site.Queue.Sizes.Arriving],
            Evenness = site.Queue.Evenness,
            DayElasticity = site.Queue.DayElasticity,
        };

    /// <summary>Puts this in place as a start, on whatever time step the site has.</summary>
    public void Start(SiteChoiceState site)
    {
        int steps = site.PerceivedDisutility.Length;
        (site.Queue.Evenness, site.Queue.DayElasticity) = (Evenness, DayElasticity);
        Day.Resample(Arrivals, steps).CopyTo(site.Queue.Arrivals, 0);
        for (int step = 0; step < steps; step++)
        {
            double position = ((step + 0.5) * Disutility.Length / steps) - 0.5;
            site.PerceivedDisutility[step] = Day.Interpolate(Disutility, position);
            site.Queue.CaptiveShare[step] = Day.Interpolate(CaptiveShare, position);
            site.Queue.Sizes.Arriving[step] = Day.Interpolate(Sizes, position);
        }
    }
}

/// <summary>A day in one <see cref="NetworkPart"/>.</summary>
internal sealed record PartOutcome(SiteOutcome[] Sites, TripTotals Trips, EquilibriumGap Agreement, Allocation Plan)
{
    public double SpillDelayHours { get; init; }

    /// <summary>The road's travel times, where spill has changed them.</summary>
    public TravelTimes? SlowedTimes { get; init; }

    /// <summary>
    /// By time step, what a stop beyond the road costs drivers besides its own time; see <see cref="SitesBeyond"/>.
    /// </summary>
    public double[]? DisutilityBeyond { get; init; }

    /// <summary>The day of each mobile unit that is in a cluster.</summary>
    public UnitSchedule[] Schedules { get; init; } = [];

    /// <summary>The arithmetic that it took, in choices × time steps or their like.</summary>
    public double Work { get; init; }
}

/// <summary>How far the arrivals that drivers' choices imply are from those assumed.</summary>
/// <param name="Mismatch">Σ|implied − assumed|.</param>
/// <param name="Arrivals">Σ implied.</param>
/// <param name="Iterations">The loadings that it took.</param>
/// <param name="Settled">Whether every queue reached a day that repeats.</param>
internal readonly record struct EquilibriumGap(double Mismatch, double Arrivals, int Iterations, bool Settled)
{
    public double Gap => Arrivals > SiteTotals.NoCars ? Mismatch / Arrivals : 0;

    public EquilibriumGap Plus(EquilibriumGap other) =>
        new(Mismatch + other.Mismatch, Arrivals + other.Arrivals, Math.Max(Iterations, other.Iterations),
            Settled && other.Settled);
}
