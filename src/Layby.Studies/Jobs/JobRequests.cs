using System.Text.Json.Serialization;
using Layby.Domain.Plans;
using Layby.Evaluation.Results;
using Layby.Evaluation.Verdicts;
using Layby.Files;
using Layby.Fluid.Equilibrium;
using Layby.Numerics;

namespace Layby.Studies.Jobs;

/// <summary>Something to work out for a scenario. It travels as JSON, and so does its answer.</summary>
/// <remarks>A job is named by a hash of that JSON and of the version, so it may change only with the version.</remarks>
[JsonDerivedType(typeof(FindPlanRequest), "find")]
[JsonDerivedType(typeof(EvaluateRequest), "evaluate")]
[JsonDerivedType(typeof(StageRequest), "stage")]
[JsonDerivedType(typeof(ScoreRequest), "score")]
[JsonDerivedType(typeof(SimulationRequest), "simulate")]
internal abstract record JobRequest
{
    public abstract string Do(Scenario scenario, int threads, CancellationToken cancellation);

    /// <summary>Null, for no simulation, where there is no seed.</summary>
    protected static EvaluationOptions? Simulation(int? seed, int threads) =>
        seed is int given ? new EvaluationOptions { Seed = given, Threads = threads } : null;
}

/// <summary>The best plan, as layby plan finds it.</summary>
internal sealed record FindPlanRequest(Solver Solver, int Seed, double Effort, int? SimulationSeed) : JobRequest
{
    public override string Do(Scenario scenario, int threads, CancellationToken cancellation)
    {
        SearchOptions options = new()
        {
            Solver = Solver,
            Seed = Seed,
            Effort = Effort,
            Threads = threads,
            Replay = Simulation(SimulationSeed, threads),
        };
        return ResultFile.ToJson(new Planner(scenario).FindPlan(options, null, cancellation));
    }
}

/// <summary>A given plan's result, as layby evaluate gives it, and its simulation.</summary>
internal sealed record EvaluateRequest(IReadOnlyList<SitePlan> Plan, int? SimulationSeed, bool Margins = false) : JobRequest
{
    public override string Do(Scenario scenario, int threads, CancellationToken cancellation)
    {
        (Planner planner, EvaluationOptions options) = (new(scenario), new() { Threads = threads });
        Result result = planner.Evaluate(Plan, options, cancellation);
        result = Margins ? planner.Explain(result, options, cancellation) : result;
        result = Simulation(SimulationSeed, threads) is { } days ? planner.Verify(result, days, cancellation) : result;
        return ResultFile.ToJson(result);
    }
}

/// <summary>The result of one stage of a schedule, and its simulation.</summary>
internal sealed record StageRequest(IReadOnlyList<SitePlan> Plan, InheritedAssets InheritedAssets, int? SimulationSeed)
    : JobRequest
{
    public override string Do(Scenario scenario, int threads, CancellationToken cancellation)
    {
        PreparedYear year = new(scenario, Hardware.Widest) { Inherited = InheritedAssets };
        SolvedYear solved = new(year, PlanRows.Read(scenario, Plan), threads, cancellation);
        Result result = Simulation(SimulationSeed, threads) is { } simulation
            ? new SimulationCheck(solved, simulation, cancellation).AddedTo(solved.Fluid)
            : solved.Fluid;
        return ResultFile.ToJson(VerdictWriter.Stated(result, solved));
    }
}
