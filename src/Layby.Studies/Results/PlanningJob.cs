using System.Text.Json.Nodes;
using Layby.Files;
using Layby.Studies.Jobs;

namespace Layby.Studies.Results;

/// <summary>One numbered job of a study: the best plan for one case.</summary>
internal sealed class PlanningJob(string label)
{
    public string Label => label;

    /// <summary>Null where the case's scenario has errors.</summary>
    public Job? Job { get; init; }

    public IReadOnlyList<Fault> Errors { get; init; } = [];

    public JobFailure? Failure { get; set; }

    /// <summary>Its result, with a better plan from another job if one was found; null until it is done.</summary>
    public ResultSummary? Summary { get; set; }

    /// <summary>Whether its plan came from elsewhere.</summary>
    public bool Shared { get; set; }

    public string Status => Summary is not null ? "done" : Failure is not null ? "failed" : "missing";

    /// <summary>The last columns of results.csv.</summary>
    public static IEnumerable<string> Headings => ["shared", "status", "job", "error"];

    public IEnumerable<object?> Cells => [Summary is null ? null : Shared, Status, Job?.Name, Failure?.Lines[0]];

    /// <summary>The baseline and the account of the search stay those of the job.</summary>
    public static string WithPlan(string ownJson, string betterJson)
    {
        (JsonObject own, JsonObject better) = (JsonNode.Parse(ownJson)!.AsObject(), JsonNode.Parse(betterJson)!.AsObject());
        own["search"]!["proven_optimal"] = false;
        if ((bool)better["feasible"]!)
        {
            own["search"]!.AsObject().Remove("budget_needed");
        }

        (better["search"], better["baseline"]) = (own["search"]!.DeepClone(), own["baseline"]!.DeepClone());
        return better.ToJsonString(ResultFile.Options);
    }
}
