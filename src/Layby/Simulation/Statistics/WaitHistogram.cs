using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Layby.Simulation.Statistics;

/// <summary>The waits above zero, in bins that are each at most 3 % wide, for reading percentiles.</summary>
internal sealed class WaitHistogram
{
    // A double's exponent and first five binary digits number the bins, from a sixteenth of a minute to 45 days.
    private const int Dropped = 47, Bins = (20 * 32) + 1;
    private const long First = (1023 - 4) << 5;

    private double[]? _counts;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double waitMin)
    {
        long bin = (BitConverter.DoubleToInt64Bits(waitMin) >> Dropped) - First + 1;
        (_counts ??= new double[Bins])[Math.Clamp(bin, 0, Bins - 1)]++;
    }

    public void Add(WaitHistogram other)
    {
        if (other._counts is not null)
        {
            TensorPrimitives.Add(_counts ??= new double[Bins], other._counts, _counts);
        }
    }

    public static WaitHistogram Pool(IEnumerable<WaitHistogram> members)
    {
        WaitHistogram all = new();
        foreach (WaitHistogram member in members)
        {
            all.Add(member);
        }

        return all;
    }

    /// <summary>The wait that a share of some drivers keep within. Those never added did not wait.</summary>
    public double Percentile(double share, double drivers)
    {
        double above = (1 - share) * drivers;
        for (int bin = Bins - 1; bin >= 0 && _counts is not null; above -= _counts[bin--])
        {
            if (_counts[bin] > above)
            {
                return double.Lerp(StartMin(bin + 1), StartMin(bin), above / _counts[bin]);
            }
        }

        return 0;
    }

    /// <summary>How many waited longer than some time.</summary>
    public double Over(double minutes)
    {
        double over = 0;
        for (int bin = Bins - 1; bin >= 0 && _counts is not null && StartMin(bin + 1) > minutes; bin--)
        {
            over += _counts[bin] * Math.Min(1, (StartMin(bin + 1) - minutes) / (StartMin(bin + 1) - StartMin(bin)));
        }

        return over;
    }

    private static double StartMin(int bin) => bin == 0 ? 0 : BitConverter.Int64BitsToDouble((First + bin - 1) << Dropped);
}
