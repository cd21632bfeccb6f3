using System.Reflection;
using Layby.Fluid.Queues;

namespace Layby.Benchmarks.Constants;

/// <summary>One of the <see cref="FittedConstants"/>, and the values that a refit may give it.</summary>
internal sealed record ConstantRange(string Name, double Low, double High)
{
    private PropertyInfo Property => typeof(FittedConstants).GetProperty(Name)!;

    public double ValueIn(FittedConstants constants) => (double)Property.GetValue(constants)!;

    public FittedConstants Set(FittedConstants constants, double value)
    {
        FittedConstants copy = constants with { };
        Property.SetValue(copy, value);
        return copy;
    }
}
