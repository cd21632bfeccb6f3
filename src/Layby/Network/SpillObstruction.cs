using Layby.Numerics;

namespace Layby.Network;

/// <summary>The capacity and storage that cars queued on the carriageway take from one segment, by minute.</summary>
internal sealed class SpillObstruction
{
    /// <summary>The share of capacity lost at the segment's start.</summary>
    public double[] CapacityLost { get; } = new double[Day.Minutes];

    /// <summary>Storage taken.</summary>
    public double[] Cars { get; } = new double[Day.Minutes];

    public void BlockLane(double[] chance, double share, int lanes, double maxDailyLoss)
    {
        // A single-lane road keeps half its capacity.
        double lane = 1.0 / Math.Max(2, lanes);
        for (int minute = 0; minute < Day.Minutes; minute++)
        {
            CapacityLost[minute] = Math.Min(lane, CapacityLost[minute] + (lane * share * At(chance, minute)));
        }

        double dailyLoss = CapacityLost.Average();
        for (int minute = 0; minute < Day.Minutes && dailyLoss > Math.Max(0, maxDailyLoss); minute++)
        {
            CapacityLost[minute] *= Math.Max(0, maxDailyLoss) / dailyLoss;
        }
    }

    public void TakeStorage(double[] cars, double share)
    {
        for (int minute = 0; minute < Day.Minutes; minute++)
        {
            Cars[minute] += share * At(cars, minute);
        }
    }

    private static double At(double[] series, int minute) =>
        Day.Interpolate(series, ((minute + 0.5) * series.Length / Day.Minutes) - 0.5);
}
