namespace Layby;

/// <summary>The 95 % confidence interval of a simulated figure.</summary>
public sealed record Interval
{
    internal Interval(double value, double margin, double most = double.MaxValue, double least = 0) =>
        (Value, Margin, Low, High) = (value, margin, Math.Max(least, value - margin), Math.Min(most, value + margin));

    /// <summary>Its lower end.</summary>
    public double Low { get; internal init; }

    /// <summary>Its upper end.</summary>
    public double High { get; internal init; }

    internal double Value { get; init; }

    /// <summary>Half its width, before it is cut to what the figure can be, or a peak's upper end is raised.</summary>
    internal double Margin { get; init; }
}
