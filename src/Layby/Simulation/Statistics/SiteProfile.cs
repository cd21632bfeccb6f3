using System.Runtime.CompilerServices;
using Layby.Numerics;
using static Layby.Simulation.Statistics.DayCurve;

namespace Layby.Simulation.Statistics;

/// <summary>A site's day in fine detail, for peaks and percentiles.</summary>
internal sealed class SiteProfile
{
    /// <summary>The cars that came in each slot of one block.</summary>
    public double[] Arrivals { get; } = new double[Slots];

    public double[] Refused { get; } = new double[Slots];

    /// <summary>Fixed chargers in use, where their draw is not metered.</summary>
    public DayCurve Busy { get; } = new();

    /// <summary>The draw of chargers under a grid cap, and of mobile units that recharge.</summary>
    public DayCurve MeteredKw { get; } = new();

    public DayCurve MobileWorking { get; } = new();

    public WaitHistogram[] HourlyWaits { get; } = [.. Enumerable.Range(0, Day.Hours).Select(_ => new WaitHistogram())];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Arrived(int slot, bool refused)
    {
        Arrivals[slot]++;
        Refused[slot] += refused ? 1 : 0;
    }

    /// <summary>Adds what is kept over all blocks.</summary>
    public void Add(SiteProfile other)
    {
        MobileWorking.Add(other.MobileWorking);
        for (int hour = 0; hour < Day.Hours; hour++)
        {
            HourlyWaits[hour].Add(other.HourlyWaits[hour]);
        }
    }

    /// <summary>The draw in each slot, summed over days, given that of a busy charger.</summary>
    public double[] DrawKw(double chargerKw) => [.. Busy.Levels().Zip(MeteredKw.Levels(), (busy, kw) => (busy * chargerKw) + kw)];
}
