using Layby.Numerics;

namespace Layby.Fluid.Equilibrium;

/// <summary>How accurately to solve a day.</summary>
/// <param name="Steps">Time steps in the day.</param>
/// <param name="Gap">The gap at which to stop.</param>
/// <param name="MostIterations">When to give up on that.</param>
/// <param name="Waits">Whether to work out the distribution of waits.</param>
internal sealed record SolverAccuracy(int Steps, double Gap, int MostIterations, bool Waits)
{
    public const double TargetGap = 1e-4;

    /// <summary>
    /// Whether what drivers expect must be exactly the queues. Costs settle long before that; only the gap needs it.
    /// </summary>
    public bool Strict => Gap <= TargetGap;

    /// <summary>Whether to use <see cref="DayTrips.Thinned"/>.</summary>
    public bool Thin { get; init; }

    public static SolverAccuracy Full(Scenario scenario) =>
        new(Day.Steps(scenario.Method.StepMin), TargetGap, 3000, Waits: true);

    /// <summary>Good enough to tell a better plan from a worse, in a fraction of the time.</summary>
    public static SolverAccuracy Rough(Scenario scenario, int steps) =>
        new(Math.Min(steps, Full(scenario).Steps), 2e-3, 60, Waits: false) { Thin = true };
}
