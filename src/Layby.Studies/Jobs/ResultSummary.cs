using System.Text.Json;
using Layby.Domain.Results;
using Layby.Files;
using Layby.Search;

namespace Layby.Studies.Jobs;

/// <summary>A result's plan and headline figures, which is all that a study keeps of it in memory.</summary>
internal sealed class ResultSummary
{
    /// <summary>The columns of results.csv that come from a result, and their fields in it.</summary>
    private static readonly OrderedDictionary<string, string> Fields = new(
        from key in (string[])
        [
            "cost_per_day.total", "investment", "mean_wait_min", "p95_wait_min", "over_15_min_share", "turned_away",
            "trips.failed", "sessions", .. ResultFigure.Costs[..^1].Select(term => term.Key),
        ]
        select KeyValuePair.Create(key == "trips.failed" ? "failed_trips" : key.Split('.')[^1], key));

    private readonly double[] _figures;
    private readonly bool _overInSimulation;

    private ResultSummary(JsonElement result)
    {
        JsonElement At(string path) => path.Split('.').Aggregate(result, (parent, name) => parent.GetProperty(name));
        _figures = [.. Fields.Values.Select(field => At(field).Deserialize<double>(ResultFile.Options))];
        Plan =
        [
            .. At("plan").Deserialize<SitePlan[]>(ResultFile.Options)!.Select(row => row with { Site = string.Intern(row.Site) }),
        ];
        (Feasible, Converged) = (At("feasible").GetBoolean(), At("equilibrium.converged").GetBoolean());
        Broken = [.. At("violations").EnumerateArray().Select(broken => broken.GetProperty("limit").GetString()!).Distinct()];
        Mobile = result.TryGetProperty("fleet", out _) ? At("fleet.owned").GetInt32() + At("fleet.rented").GetInt32() : 0;
        (Verdict, Caveats) = (At("verdict").GetString()!, At("caveats").Deserialize<string[]>()!);
        if (result.TryGetProperty("verification", out _))
        {
            Confirmed = At("verification.confirmed").GetBoolean();
            SimulatedTotal = At("verification.replay.cost_per_day.total").GetDouble();
            _overInSimulation = Feasible && !At("verification.replay.feasible").GetBoolean();
            Objection = At("verification.objections").Deserialize<string[]>()!.FirstOrDefault();
        }
    }

    public static IReadOnlyList<string> Headings { get; } =
        [.. Fields.Keys, "fixed", "mobile", "open_sites", "feasible", "converged"];

    /// <summary>The last columns of results.csv.</summary>
    public static IReadOnlyList<string> VerdictHeadings { get; } = ["confirmed", "replay_total", "verdict"];

    public IReadOnlyList<SitePlan> Plan { get; }

    public string Verdict { get; }

    public IReadOnlyList<string> Caveats { get; }

    /// <summary>Null where it was not simulated.</summary>
    public bool? Confirmed { get; }

    public double? SimulatedTotal { get; }

    /// <summary>The first reason why the simulation does not confirm it.</summary>
    public string? Objection { get; }

    /// <summary>To choose among results, as a search does among the plans that it has simulated.</summary>
    public (bool Infeasible, bool OverInSimulation, double Cost) Rank => (
        !Feasible,
        _overInSimulation,
        Feasible && Confirmed == false ? FluidCorrections.Unconfirmed(SimulatedTotal!.Value) : Total);

    public bool Feasible { get; }

    public bool Converged { get; }

    /// <summary>The keys of the limits that it breaks.</summary>
    public IReadOnlyList<string> Broken { get; }

    public double Total => this["total"];

    public double Investment => this["investment"];

    public double MeanWaitMin => this["mean_wait_min"];

    public int Fixed => Plan.Sum(row => row.Fixed);

    /// <summary>The fleet, bought and rented.</summary>
    public int Mobile { get; }

    public double this[string column] => _figures[Fields.IndexOf(column)];

    public static ResultSummary Of(string resultJson)
    {
        using JsonDocument document = JsonDocument.Parse(resultJson);
        return new ResultSummary(document.RootElement);
    }

    public static IEnumerable<object?> VerdictCells(ResultSummary? summary) =>
        [summary?.Confirmed, summary?.SimulatedTotal, summary?.Verdict];

    /// <summary>Under <see cref="Headings"/>; empty where there is no result.</summary>
    public static IEnumerable<object?> Cells(ResultSummary? summary) => summary is null
        ? Headings.Select(_ => (object?)null)
        : [
            .. summary._figures, summary.Fixed, summary.Mobile, summary.Plan.Count(row => row.IsOpen),
            summary.Feasible, summary.Converged,
        ];
}
