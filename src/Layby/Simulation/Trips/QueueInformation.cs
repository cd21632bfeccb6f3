using Layby.Fluid.Equilibrium;
using Layby.Numerics;
using Layby.Simulation.Sites;

namespace Layby.Simulation.Trips;

/// <summary>What drivers believe of the queues.</summary>
internal interface IQueueInformation
{
    /// <summary>The wait, the chance of finding no bay and the slowing, for a car that would reach a site at some time.</summary>
    (double WaitMin, double Full, double SlowMin) At(int site, double minute);
}

/// <summary>The equilibrium's waits. A site with none is taken to have no queue.</summary>
internal sealed class ExpectedQueues(SiteEquilibrium?[] sites) : IQueueInformation
{
    private readonly bool[] _slows = [.. sites.Select(site => site?.SlowMin.Any(minutes => minutes != 0) == true)];

    public (double WaitMin, double Full, double SlowMin) At(int site, double minute)
    {
        if (sites[site] is not { } expected)
        {
            return default;
        }

        // Each entry is the mean of its step, and so belongs to the step's middle.
        double position = (minute * expected.Full.Length / Day.Minutes) - 0.5;
        return (Day.Interpolate(expected.WaitMin, position), Day.Interpolate(expected.Full, position),
            _slows[site] ? Day.Interpolate(expected.SlowMin, position) : 0);
    }
}

/// <summary>The queues as they stand now. The sites beyond the road have none.</summary>
internal sealed class LiveQueues(SimulatedSite?[] sites) : IQueueInformation
{
    public (double WaitMin, double Full, double SlowMin) At(int site, double minute) =>
        site < sites.Length ? (sites[site]!.SignMin, sites[site]!.IsFull ? 1 : 0, sites[site]!.SlowMin) : default;
}
