using System.Runtime.CompilerServices;

namespace Layby.Numerics;

/// <summary>Moves values between lanes and memory. As in <see cref="ISimdVector{T}"/>, indices are not checked.</summary>
internal static class LaneAccess
{
    /// <summary>One lane of a field, to read or write.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Lane<T>(this ref T lanes, int lane)
        where T : struct, ISimdVector<T> => ref Unsafe.Add(ref Unsafe.As<T, double>(ref lanes), lane);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddTo<T>(this T lanes, double[] target, int index)
        where T : struct, ISimdVector<T> => (T.Load(target, index) + lanes).Store(target, index);
}
