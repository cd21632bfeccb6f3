using System.Numerics.Tensors;
using Layby.Numerics;

namespace Layby.Simulation.Statistics;

/// <summary>Gathers a site's blocks into a few independent groups, from which its <see cref="PeakEstimator"/>s are measured.</summary>
internal sealed class SitePeaks
{
    private const int MostGroups = 16;

    // A share among fewer cars says nothing by itself.
    private const double LeastCars = 1000;

    private readonly List<DaySums> _refused = [], _overLimit = [], _drawKw = [];
    private int _blocks;

    public Estimate TurnedAwayShare => Share(new PeakEstimator(_refused, LeastCars).Estimate);

    /// <summary>The highest mean over a quarter of an hour on the clock.</summary>
    public Estimate DrawKw => new PeakEstimator(_drawKw, leastBottom: 0).Estimate;

    /// <param name="log">The site's block.</param>
    /// <param name="drawKw">Its draw in each slot, summed over the block's days.</param>
    /// <param name="days">Those days.</param>
    public void Add(SiteLog log, double[] drawKw, int days)
    {
        HourCounts[] hours = log.Counts.Hours;
        Add(_refused, log.Profile.Refused, log.Profile.Arrivals);
        Add(_overLimit, Array.ConvertAll(hours, hour => hour.OverLimit), Array.ConvertAll(hours, hour => hour.Sessions));
        Add(_drawKw, Day.Means(drawKw, Day.QuarterHours), [.. Enumerable.Repeat<double>(days, Day.QuarterHours)]);
        _blocks++;
    }

    /// <summary>The share who wait too long in the worst hour, and the hours among which that lies.</summary>
    public (Estimate Share, IEnumerable<int> Hours) OverLimit()
    {
        PeakEstimator peak = new(_overLimit, LeastCars);
        return (Share(peak.Estimate), peak.Slots);
    }

    private static Estimate Share(Estimate share) => share.AtMost(1);

    private void Add(List<DaySums> groups, double[] top, double[] bottom)
    {
        if (_blocks < MostGroups)
        {
            groups.Add(new DaySums(new double[top.Length], new double[top.Length]));
        }

        DaySums group = groups[_blocks % MostGroups];
        TensorPrimitives.Add(group.Top, top, group.Top);
        TensorPrimitives.Add(group.Bottom, bottom, group.Bottom);
    }
}
