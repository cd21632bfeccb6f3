using Layby.Drivers;
using Layby.Sites;

namespace Layby.Equilibrium;

/// <summary>A day at one open site.</summary>
/// <param name="Site">The site.</param>
/// <param name="Tally">Its queue.</param>
/// <param name="Assumed">The arrivals from which the queue was worked out; a like plan's equilibrium starts from them.</param>
/// <param name="EnergyKwh">What vehicles received.</param>
/// <param name="ChargedMin">The time that they spent on chargers.</param>
/// <param name="HourlyWaits">The distribution of waits in each hour, where it was asked for.</param>
internal sealed record SiteOutcome(
    int Site, SiteTally Tally, double[] Assumed, double EnergyKwh, double ChargedMin, WaitDistribution[]? HourlyWaits);

/// <summary>A day in one <see cref="Part"/>.</summary>
internal sealed record PartOutcome(SiteOutcome[] Sites, TripTotals Trips, Agreement Agreement)
{
    public double SpillDelayHours { get; init; }

    /// <summary>The arithmetic that it took, in choices × time steps or their like.</summary>
    public double Work { get; init; }
}

/// <summary>How far the arrivals that drivers' choices imply are from those assumed.</summary>
/// <param name="Mismatch">Σ|implied − assumed|.</param>
/// <param name="Arrivals">Σ implied.</param>
/// <param name="Iterations">The loadings that it took.</param>
/// <param name="Settled">Whether every queue reached a day that repeats.</param>
internal readonly record struct Agreement(double Mismatch, double Arrivals, int Iterations, bool Settled)
{
    public double Gap => Arrivals > SiteTally.NoCars ? Mismatch / Arrivals : 0;

    public Agreement Plus(Agreement other) =>
        new(Mismatch + other.Mismatch, Arrivals + other.Arrivals, Math.Max(Iterations, other.Iterations), Settled && other.Settled);
}

/// <summary>How carefully to evaluate.</summary>
/// <param name="Steps">Time steps in the day.</param>
/// <param name="Gap">The gap at which to stop.</param>
/// <param name="MostIterations">When to give up on that.</param>
/// <param name="Waits">Whether to work out the distribution of waits.</param>
internal sealed record Care(int Steps, double Gap, int MostIterations, bool Waits)
{
    public const double TargetGap = 1e-4;

    public static Care Full(Scenario scenario) => new(Numerics.Day.Steps(scenario.Method.StepMin), TargetGap, 3000, Waits: true);

    /// <summary>Good enough to tell a better plan from a worse, in a fraction of the time.</summary>
    public static Care Rough(Scenario scenario, int steps) => new(Math.Min(steps, Full(scenario).Steps), 2e-3, 60, Waits: false);
}
