using System.Runtime.CompilerServices;

namespace Layby.Numerics;

/// <summary>One day of a Poisson process whose rate is constant within equal periods.</summary>
/// <param name="perPeriod">The mean count in each period.</param>
/// <param name="scale">Multiplies them all.</param>
/// <param name="midnightMin">The time at which the day starts.</param>
internal struct PoissonDay(double[] perPeriod, double scale, double midnightMin)
{
    private readonly double _periodMin = (double)Day.Minutes / perPeriod.Length;
    private int _period;

    // The mean count from the start of the period to the last event.
    private double _used;

    /// <summary>The period of the last event.</summary>
    public readonly int Period => _period;

    /// <summary>Gives the time of the next event, or false once the day is over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Next(RandomStream random, out double minute)
    {
        _used += random.Exponential() / scale;
        for (; _period < perPeriod.Length; _used -= perPeriod[_period++])
        {
            if (_used < perPeriod[_period])
            {
                minute = midnightMin + ((_period + (_used / perPeriod[_period])) * _periodMin);
                return true;
            }
        }

        minute = midnightMin + Day.Minutes;
        return false;
    }
}
