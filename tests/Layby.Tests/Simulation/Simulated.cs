namespace Layby.Tests.Simulation;

/// <summary>Short ways to run the simulation, and to hold its figures against true ones.</summary>
internal static class Simulated
{
    public static EvaluationOptions For(int days, int seed = 1) => new() { Engine = Engine.Events, Days = days, Seed = seed };

    public static Result Replay(this Scenario s, int days, params int[] chargers) => s.Replay(days, s.Plan(chargers));

    public static Result Replay(this Scenario s, int days, params IReadOnlyList<SitePlan> plan) =>
        new Planner(s).Evaluate(plan, For(days), TestContext.Current.CancellationToken);

    /// <summary>Twice a 95 % interval is about four standard errors, so a sound engine passes on any seed.</summary>
    public static void Holds(double truth, Interval interval)
    {
        double margin = ((interval.High - interval.Low) / 2) + 1e-7;
        Assert.InRange(truth, interval.Low - margin, interval.High + margin);
    }
}
