using System.Diagnostics;
using Layby.Domain.Plans;
using Layby.Evaluation.LimitChecks;
using Layby.Search;
using Layby.Tests;

namespace Layby.Benchmarks;

/// <summary>What a long simulation with a new seed shows of a plan.</summary>
internal sealed record Audit(bool Feasible, bool ClearlyBreaks, double CostError)
{
    public bool CostDiffers => Math.Abs(CostError) > 0.05;

    public bool Sound => Feasible && !CostDiffers;
}

/// <summary>Layby's plan for one random scenario, and what long simulations show of it and of its neighbours.</summary>
internal sealed class AuditedPlan
{
    private const double Cars = 2e6;
    private const int MostOthersReplayed = 6;

    private readonly int _seed;
    private readonly Planner _planner;
    private readonly Result _result;
    private readonly double _seconds;

    public AuditedPlan(int seed)
    {
        long start = Stopwatch.GetTimestamp();
        (_seed, _planner) = (seed, new Planner(MixedScenario.Make(seed)));
        _result = _planner.FindPlan(new SearchOptions { Threads = 1, Replay = new EvaluationOptions { Threads = 1 } });
        _seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        Audit = Replay(_result);

        using SearchRun run = new(_planner.Year, new SearchOptions(), null, default);
        (SearchMoves moves, Allocation plan) = (new(run), PlanRows.Read(_planner.Scenario, _result.Plan));
        Allocation[] neighbours = [.. moves.Sites.SelectMany(site => moves.Resizes(plan, site).Concat(moves.Shifts(plan, site)))];
        if (Confirmed)
        {
            Result? cheaper = FirstSound(Evaluated(neighbours).Where(other => other.CostPerDay.Total < _result.CostPerDay.Total));
            (SoundPlanExists, OverNeighbour) = (true, (_result.CostPerDay.Total / (cheaper ?? _result).CostPerDay.Total) - 1);
            return;
        }

        // Larger plans have shorter queues, on which the engines agree better, and fixed chargers are the simplest to model.
        Allocation Enlarged(int by) => moves.Sites.Aggregate(plan, (grown, site) =>
        {
            grown = run.Designs.WithUnits(grown, site, SiteDesign.Empty.With(EquipmentTypes.Fixed, grown.Units(site) + by));
            return run.Designs.WithSupport(grown, site, EquipmentTypes.Connection, 4 * by);
        });
        SoundPlanExists = Audit.Sound || FirstSound(Evaluated(neighbours)) is not null
            || FirstSound(Evaluated([Enlarged(1), Enlarged(2), Enlarged(5), Enlarged(40)])) is not null;
    }

    public Audit Audit { get; }

    public bool Confirmed => _result.Verification!.Confirmed;

    public int Replays => _result.Search!.Replays;

    public bool Binds => !_result.Feasible || _result.Margins!.Any(site => site.Binding.Count > 0);

    /// <summary>Whether Layby or the search here found one.</summary>
    public bool SoundPlanExists { get; }

    /// <summary>How much dearer it is than the cheapest sound plan one step away, as a share.</summary>
    public double OverNeighbour { get; }

    public override string ToString() =>
        $"{_seed}: {_seconds:0.0} s, {Replays} simulated; cost {100 * Audit.CostError:0.0} %, "
        + $"{100 * OverNeighbour:0.0} % over a neighbour{(Audit.ClearlyBreaks ? ", clearly breaks a limit" : "")}"
        + (Confirmed ? "" : $"{(SoundPlanExists ? ", a sound plan exists" : "")}. {_result.Verdict}");

    private IEnumerable<Result> Evaluated(IEnumerable<Allocation> plans) =>
        plans.Distinct().Select(plan => _planner.Evaluate(PlanRows.Write(_planner.Scenario, plan)));

    private Result? FirstSound(IEnumerable<Result> results) => results.Where(result => result.Feasible)
        .OrderBy(result => result.CostPerDay.Total).Take(MostOthersReplayed).FirstOrDefault(result => Replay(result).Sound);

    private Audit Replay(Result fluid)
    {
        int days = (int)Math.Clamp(Cars / fluid.Trips.NeedCharge, 100, 100_000);
        EvaluationOptions options = new() { Engine = Engine.Events, Days = days, Seed = _seed + 2, Threads = 1 };
        Result events = _planner.Evaluate(fluid.Plan, options);
        bool clearlyBreaks = (events.DayTypes ?? [events])
            .SelectMany((day, i) => LimitFigure.Of(_planner.Year.Days[i].Model.Scenario.Limits, day))
            .Any(figure => figure.IsClearlyOver);
        double costError = (fluid.CostPerDay.Total / events.CostPerDay.Total) - 1;
        return new Audit(fluid.Feasible && events.Feasible, clearlyBreaks, costError);
    }
}
