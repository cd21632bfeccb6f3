using Layby.Fluid.Drivers;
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

    /// <summary>With the shortcuts, steps are up to four times as long, but no longer than 20 minutes for that.</summary>
    public static SolverAccuracy Full(PreparedYear year)
    {
        int perHour = Day.Steps(year.Scenario.Method.StepMin) / Day.Hours;
        perHour = year.TakesShortcuts ? Math.Max(Math.Min(perHour, 3), (perHour + 3) / 4) : perHour;
        return new(Day.Hours * perHour, TargetGap, 3000, Waits: true);
    }

    /// <summary>Good enough to tell a better plan from a worse, in a fraction of the time.</summary>
    public static SolverAccuracy Rough(Scenario scenario, int steps) =>
        new(Math.Min(steps, Day.Steps(scenario.Method.StepMin)), 2e-3, 60, Waits: false) { Thin = true };

    /// <summary>
    /// A large road has hourly steps. Its gap is smaller, since a change at one site moves a smaller share of its cars.
    /// </summary>
    public static SolverAccuracy ForSearch(PreparedYear year)
    {
        const int MostSitesInHalfHours = 20;
        const double MostCarsAmiss = 20;
        bool isLarge = year.Scenario.Sites.Count > MostSitesInHalfHours
            || year.Days.Any(day => ChoiceTreePruning.Samples(day.Model.Trips.Trees));
        SolverAccuracy rough = Rough(year.Scenario, isLarge ? Day.Hours : 2 * Day.Hours);
        double gap = MostCarsAmiss / year.Days.Max(day => day.Model.Trips.NeedCharge);
        return isLarge ? rough with { Gap = Math.Clamp(gap, 2 * TargetGap, rough.Gap) } : rough;
    }
}
