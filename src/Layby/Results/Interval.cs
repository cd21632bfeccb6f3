namespace Layby;

/// <summary>The 95 % confidence interval of a simulated figure.</summary>
public sealed record Interval
{
    internal Interval(double value, double margin, double most = double.MaxValue) =>
        (Value, Margin, Low, High) = (value, margin, Math.Max(0, value - margin), Math.Min(most, value + margin));

    /// <summary>Its lower end.</summary>
    public double Low { get; }

    /// <summary>Its upper end.</summary>
    public double High { get; }

    internal double Value { get; }

    /// <summary>Half its width, before it is cut to what the figure can be.</summary>
    internal double Margin { get; }
}
