using Layby.Evaluation;
using Layby.Fluid.Queues;

namespace Layby.Benchmarks.Constants;

/// <summary>One site or corridor with its plan. It is simulated once, and solved again for each trial of the constants.</summary>
internal sealed class RefitCase
{
    private readonly Func<IReadOnlyList<SiteResult>> _solve;
    private readonly Lazy<IReadOnlyList<SiteResult>> _simulated;

    private RefitCase(Func<IReadOnlyList<SiteResult>> solve, Func<IReadOnlyList<SiteResult>> simulate) =>
        (_solve, _simulated) = (solve, new(simulate));

    public IReadOnlyList<SiteResult> Simulated => _simulated.Value;

    public static RefitCase Of(SingleSite site, int chargers, int seed, double cars) => new(
        () => [site.Evaluate(chargers, new()).Site],
        () => [site.Evaluate(chargers, Simulation(seed, cars / site.HourlyArrivals.Sum())).Site]);

    /// <summary>
    /// Simulated drivers who expect waits take them from the fluid model, which would favour the values in use. So these
    /// drivers have no information, and the simulation depends on no fitted constant.
    /// </summary>
    public static RefitCase Of(Scenario scenario, SitePlan[] plan, int seed, double trips)
    {
        scenario = scenario with { Drivers = scenario.Drivers with { Information = Information.None } };
        Result Solve(Planner planner) => planner.Evaluate(plan, new EvaluationOptions { Threads = 1 });
        IReadOnlyList<SiteResult> Simulate(Planner planner) =>
            planner.Evaluate(plan, Simulation(seed, trips / Solve(planner).Trips.NeedCharge)).Sites;
        return new(() => Solve(new Planner(scenario)).Sites, () => Simulate(new Planner(scenario)));
    }

    public IReadOnlyList<SiteResult> Solve(FittedConstants constants) => constants.Apply(_solve);

    private static EvaluationOptions Simulation(int seed, double days) =>
        new() { Engine = Engine.Events, Seed = seed, Days = (int)Math.Clamp(days, 20, 100_000), Threads = 1 };
}
