using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Layby.Numerics;

/// <summary>The scalar path.</summary>
internal readonly struct SimdScalar(double value) : ISimdVector<SimdScalar>
{
    private readonly double _v = value;

    public static int Count => 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdScalar Of(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdScalar Load(double[] source, int index) =>
        new(Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(source), (uint)index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdScalar operator +(SimdScalar a, SimdScalar b) => new(a._v + b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdScalar operator -(SimdScalar a, SimdScalar b) => new(a._v - b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdScalar operator *(SimdScalar a, SimdScalar b) => new(a._v * b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdScalar operator /(SimdScalar a, SimdScalar b) => new(a._v / b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdScalar MulAdd(SimdScalar a, SimdScalar b, SimdScalar c) =>
        new(double.MultiplyAddEstimate(a._v, b._v, c._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdScalar Min(SimdScalar a, SimdScalar b) => new(double.MinNative(a._v, b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdScalar Max(SimdScalar a, SimdScalar b) => new(double.MaxNative(a._v, b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdScalar PowerOfTwo(SimdScalar lowBits) =>
        new(BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(lowBits._v) + 1023) << 52));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimdScalar IfLess(SimdScalar a, SimdScalar b, SimdScalar then, SimdScalar otherwise) =>
        new(a._v < b._v ? then._v : otherwise._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(double[] target, int index) =>
        Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(target), (uint)index) = _v;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum() => _v;
}
