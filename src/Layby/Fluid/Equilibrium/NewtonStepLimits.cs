using System.Runtime.CompilerServices;

namespace Layby.Fluid.Equilibrium;

/// <summary>Shortens a change that is too large for the linear model to hold. See docs/model.md, "The Newton step".</summary>
internal static class NewtonStepLimits
{
    // The change in disutility, against that of the other sites, over which logit is still nearly linear.
    private const double LinearRange = 0.5;

    /// <summary>
    /// Logit is exponential, so a large change needs only its logarithm. A site that few cars would leave can change more
    /// before that matters. The flows are those of <see cref="SiteCoupling{T}"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double DisutilityChange(double change, double inflow, double outflow, double typicalArrivals)
    {
        double othersChange = outflow > 1e-80 ? inflow / outflow : change;
        double difference = Math.Abs(change - othersChange);
        double linear = difference > LinearRange ? Math.Max(LinearRange, Math.Log(2 * typicalArrivals / outflow)) : LinearRange;
        return difference > linear
            ? othersChange + Math.CopySign(linear + (3 * Math.Log(1 + ((difference - linear) / 3))), change - othersChange)
            : change;
    }

    /// <summary>Keeps the arrivals near those assumed and those that drivers' choices imply.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ArrivalChange(double change, double assumed, double implied, double typicalArrivals)
    {
        double least = 0.2 * double.MinNative(assumed, implied);
        double most = double.MaxNative(assumed, implied) + assumed + typicalArrivals;
        return double.MaxNative(least, double.MinNative(most, assumed + change)) - assumed;
    }
}
