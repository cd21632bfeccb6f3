using System.Runtime.CompilerServices;

namespace Layby.Numerics;

/// <summary>
/// Functions of lanes. The two that logit needs are good to 1e-9. They are most of an evaluation's time, and the runtime's
/// own vector Exp and Log spend as much again on digits and special cases that cannot arise here.
/// </summary>
internal static class SimdMath
{
    // Shares below e^-80 mean nothing, and their products would be subnormal numbers, which are slow.
    private const double LeastExponent = -80;

    // Adding 1.5 × 2^52 rounds to a whole number, and leaves that number in the low bits.
    private const double Rounder = 6755399441055744;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Abs<T>(T x)
        where T : struct, ISimdVector<T> => T.Max(x, T.Of(0) - x);

    /// <summary>e^x for x ≤ 0, as 2^k times a Taylor series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp<T>(T x)
        where T : struct, ISimdVector<T>
    {
        x = T.Max(x, T.Of(LeastExponent));
        T k = T.MulAdd(x, T.Of(1.4426950408889634), T.Of(Rounder));
        T r = T.MulAdd(k - T.Of(Rounder), T.Of(-0.6931471805599453), x);
        T r2 = r * r;
        T high = T.MulAdd(r2, T.Of(1.0 / 40320), T.MulAdd(r, T.Of(1.0 / 5040), T.Of(1.0 / 720)));
        high = T.MulAdd(r2, high, T.MulAdd(r, T.Of(1.0 / 120), T.Of(1.0 / 24)));
        T low = T.MulAdd(r2, T.MulAdd(r, T.Of(1.0 / 6), T.Of(0.5)), r + T.Of(1));
        return T.MulAdd(r2 * r2, high, low) * T.PowerOfTwo(k);
    }

    /// <summary>ln((1 + z) / (1 − z)) for z from 0 to 1/3; with z = e / (2 + e) that is ln(1 + e).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T TwiceAtanh<T>(T z)
        where T : struct, ISimdVector<T>
    {
        T z2 = z * z;
        T z4 = z2 * z2;
        T high = T.MulAdd(z4, T.MulAdd(z2, T.Of(2.0 / 15), T.Of(2.0 / 13)), T.MulAdd(z2, T.Of(2.0 / 11), T.Of(2.0 / 9)));
        T low = T.MulAdd(z4, T.MulAdd(z2, T.Of(2.0 / 7), T.Of(2.0 / 5)), T.MulAdd(z2, T.Of(2.0 / 3), T.Of(2)));
        return z * T.MulAdd(z4 * z4, high, low);
    }
}
