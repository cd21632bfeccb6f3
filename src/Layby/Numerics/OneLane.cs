using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Layby.Numerics;

/// <summary>The scalar path.</summary>
internal readonly struct OneLane(double value) : ILanes<OneLane>
{
    private readonly double _v = value;

    public static int Count => 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane Of(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane Load(double[] source, int index) =>
        new(Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(source), (uint)index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane operator +(OneLane a, OneLane b) => new(a._v + b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane operator -(OneLane a, OneLane b) => new(a._v - b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane operator *(OneLane a, OneLane b) => new(a._v * b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane operator /(OneLane a, OneLane b) => new(a._v / b._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane MulAdd(OneLane a, OneLane b, OneLane c) => new(double.MultiplyAddEstimate(a._v, b._v, c._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane Min(OneLane a, OneLane b) => new(double.MinNative(a._v, b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane Max(OneLane a, OneLane b) => new(double.MaxNative(a._v, b._v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane PowerOfTwo(OneLane lowBits) =>
        new(BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(lowBits._v) + 1023) << 52));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane IfLess(OneLane a, OneLane b, OneLane then, OneLane otherwise) =>
        new(a._v < b._v ? then._v : otherwise._v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(double[] target, int index) =>
        Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(target), (uint)index) = _v;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum() => _v;
}
