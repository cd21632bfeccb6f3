using System.Text.Json.Serialization;
using Layby.Costs;
using Layby.Equilibrium;
using Layby.Files;
using Layby.Numerics;
using Layby.Results;

namespace Layby.Studies;

/// <summary>Something to work out for a scenario. It travels as JSON, and so does its answer.</summary>
[JsonDerivedType(typeof(FindOrder), "find")]
[JsonDerivedType(typeof(EvaluateOrder), "evaluate")]
[JsonDerivedType(typeof(StageOrder), "stage")]
[JsonDerivedType(typeof(JudgeOrder), "judge")]
internal abstract record Order
{
    public abstract string Do(Scenario scenario, int threads, CancellationToken cancellation);
}

/// <summary>The best plan, as layby plan finds it.</summary>
internal sealed record FindOrder(Solver Solver, int Seed, double Effort) : Order
{
    public override string Do(Scenario scenario, int threads, CancellationToken cancellation) => ResultFile.ToJson(
        new Planner(scenario)
            .FindPlan(new() { Solver = Solver, Seed = Seed, Effort = Effort, Threads = threads }, null, cancellation));
}

/// <summary>A given plan's result, as layby evaluate gives it.</summary>
internal sealed record EvaluateOrder(IReadOnlyList<SitePlan> Plan, bool Margins = false) : Order
{
    public override string Do(Scenario scenario, int threads, CancellationToken cancellation)
    {
        (Planner planner, EvaluationOptions options) = (new(scenario), new() { Threads = threads });
        Result result = planner.Evaluate(Plan, options, cancellation);
        return ResultFile.ToJson(Margins ? planner.Explain(result, options, cancellation) : result);
    }
}

/// <summary>The result of one stage of a schedule.</summary>
internal sealed record StageOrder(IReadOnlyList<SitePlan> Plan, Holding Holding) : Order
{
    public override string Do(Scenario scenario, int threads, CancellationToken cancellation)
    {
        Year year = new(scenario, Hardware.Widest) { Holding = Holding };
        return ResultFile.ToJson(new YearResult(year, PlanRows.Read(scenario, Plan), threads, cancellation).Fluid);
    }
}
