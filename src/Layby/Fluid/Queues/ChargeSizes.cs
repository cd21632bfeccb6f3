using System.Runtime.CompilerServices;

namespace Layby.Fluid.Queues;

/// <summary>
/// How large a site's charges are in each time step, against the day's mean. The chain has one rate of service, so it is sent a
/// car of twice the size as two cars. Its load, and so its chance of being full, is then right; its waits are in mean charges.
/// </summary>
internal sealed class ChargeSizes(int steps)
{
    /// <summary>Of the cars that come in each step.</summary>
    public double[] Arriving { get; } = [.. Enumerable.Repeat(1.0, steps)];

    /// <summary>Of the cars that they find there, which is what stretches their wait.</summary>
    public double[] Ahead { get; } = [.. Enumerable.Repeat(1.0, steps)];

    public void Reset()
    {
        Array.Fill(Arriving, 1);
        Array.Fill(Ahead, 1);
    }

    /// <summary>Works out <see cref="Ahead"/>: a mean of recent arrivals, with weights that decay over one charge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UpdateAhead(double[] arrivals, double stepsPerCharge)
    {
        double kept = Math.Exp(-1 / stepsPerCharge), cars = 0, size = 0;
        for (int day = 0; day < 2; day++)
        {
            for (int step = 0; step < steps; step++)
            {
                // The tiny term makes the size 1 where nobody has come.
                cars = (kept * cars) + arrivals[step] + SiteTotals.NoCars;
                size = (kept * size) + (arrivals[step] * Arriving[step]) + SiteTotals.NoCars;
                Ahead[step] = size / cars;
            }
        }
    }
}
