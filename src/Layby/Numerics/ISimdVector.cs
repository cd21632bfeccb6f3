namespace Layby.Numerics;

/// <summary>
/// A few doubles worked on at once. Each kernel is written once against this, and compiled for every width.
/// Loads and stores are unchecked: callers size their arrays to a multiple of <see cref="Count"/>.
/// </summary>
internal interface ISimdVector<T>
    where T : struct, ISimdVector<T>
{
    static abstract int Count { get; }

    static abstract T Of(double value);

    static abstract T Load(double[] source, int index);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    /// <summary>a × b + c.</summary>
    static abstract T MulAdd(T a, T b, T c);

    static abstract T Min(T a, T b);

    static abstract T Max(T a, T b);

    /// <summary>2^k, for a whole k that sits in the low bits of the argument.</summary>
    static abstract T PowerOfTwo(T lowBits);

    /// <summary>In each lane, <paramref name="then"/> where a &lt; b and <paramref name="otherwise"/> elsewhere.</summary>
    static abstract T IfLess(T a, T b, T then, T otherwise);

    void Store(double[] target, int index);

    double Sum();
}
