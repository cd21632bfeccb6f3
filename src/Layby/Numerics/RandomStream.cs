using System.Numerics;
using System.Runtime.CompilerServices;

namespace Layby.Numerics;

/// <summary>
/// Blackman and Vigna's xoshiro256++. System.Random is several times slower once seeded, and cannot be seeded again
/// for each day without allocating.
/// </summary>
internal sealed class RandomStream
{
    private ulong _a, _b, _c, _d;
    private double _spareNormal;

    public RandomStream(int seed, int block, int day) => Reseed(seed, block, day);

    /// <summary>Starts the stream that belongs to one day, whichever thread runs it.</summary>
    public void Reseed(int seed, int block, int day)
    {
        ulong key = Mix(Mix((ulong)seed) + (ulong)block) + (ulong)day;
        _a = Mix(key);
        _b = Mix(_a);
        _c = Mix(_b);
        _d = Mix(_c);
        _spareNormal = double.NaN;
    }

    /// <summary>Strictly between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform()
    {
        ulong a = _a, b = _b, c = _c ^ a, d = _d ^ b;
        ulong bits = BitOperations.RotateLeft(a + _d, 23) + a;
        (_a, _b, _c, _d) = (a ^ d, b ^ c, c ^ (b << 17), BitOperations.RotateLeft(d, 45));
        return ((long)(bits >> 12) + 0.5) * (1.0 / (1L << 52));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Exponential() => -Math.Log(Uniform());

    /// <summary>Marsaglia's polar method, which gives two at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Normal()
    {
        double spare = _spareNormal;
        if (!double.IsNaN(spare))
        {
            _spareNormal = double.NaN;
            return spare;
        }

        double x, y, square;
        do
        {
            (x, y) = ((2 * Uniform()) - 1, (2 * Uniform()) - 1);
            square = (x * x) + (y * y);
        }
        while (square >= 1);

        double stretch = Math.Sqrt(-2 * Math.Log(square) / square);
        _spareNormal = y * stretch;
        return x * stretch;
    }

    /// <summary>One step of SplitMix64, which turns neighbouring keys into unrelated ones.</summary>
    private static ulong Mix(ulong key)
    {
        key += 0x9E3779B97F4A7C15;
        key = (key ^ (key >> 30)) * 0xBF58476D1CE4E5B9;
        key = (key ^ (key >> 27)) * 0x94D049BB133111EB;
        return key ^ (key >> 31);
    }
}
