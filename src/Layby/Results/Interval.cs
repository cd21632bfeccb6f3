namespace Layby;

/// <summary>The 95 % confidence interval of a simulated figure.</summary>
public sealed record Interval
{
    internal Interval(double low, double high) => (Low, High) = (low, high);

    /// <summary>Its lower end.</summary>
    public double Low { get; }

    /// <summary>Its upper end.</summary>
    public double High { get; }
}
