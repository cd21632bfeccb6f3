namespace Layby.Benchmarks;

/// <summary>One plan as each engine sees it.</summary>
internal sealed record EnginePair(Result Fluid, Result Events)
{
    public double CostError => (Fluid.CostPerDay.Total / Events.CostPerDay.Total) - 1;

    public double WaitError => (Fluid.MeanWaitMin - Events.MeanWaitMin) / Math.Max(1, Events.MeanWaitMin);

    public static EnginePair Of(Planner planner, Result fluid, int seed, double cars)
    {
        // Where days differ, a few busy ones make most of the failures.
        int days = (int)Math.Clamp(cars / fluid.Trips.NeedCharge, planner.Scenario.Demand.DayCv > 0 ? 1000 : 20, 20_000);
        EvaluationOptions options = new() { Engine = Engine.Events, Seed = seed, Days = days };
        return new(fluid, planner.Evaluate(fluid.Plan, options));
    }
}
