using Layby.Evaluation.Results;
using Layby.Formatting;

namespace Layby.Evaluation.Verdicts;

/// <summary>The answer in words, which every output shows as it stands here.</summary>
internal static class VerdictWriter
{
    private const string NoTimeToSimulate = " It has not been simulated: the time limit was too short.";

    public static Result Stated(Result result, SolvedYear solved)
    {
        Caveat[] caveats = [.. Caveats.Of(result, solved)];
        string[] clauses = [.. caveats.Select(caveat => caveat.Clause).OfType<string>()];
        return result with
        {
            Verdict = Sentences(result, clauses),
            Caveats = clauses,
            InputWarnings = solved.Year.InputWarnings,
            OwnWarnings = [.. caveats.Select(caveat => caveat.Warning).OfType<string>()],
        };
    }

    private static string Sentences(Result result, string[] clauses)
    {
        string caveats = Wording.Clauses(clauses);
        string also = clauses.Length > 0 ? $" Also, {caveats}." : "";
        if (result.Violations.Any(broken => !broken.InSimulation))
        {
            string differs = result.Verification?.Objections is [string worst, ..] ? $" The simulation differs: {worst}." : "";
            return OutsideLimits(result) + differs + also + (result.Search is { NoTimeToSimulate: true } ? NoTimeToSimulate : "");
        }

        if (result.Verification is { Objections: [string first, ..] objections })
        {
            string more = objections.Count > 1 ? $" It differs on {Wording.Count(objections.Count - 1, "more figure")} too." : "";
            return $"{NotConfirmed(result)}: {first}.{more}{also}";
        }

        string simulated = result.Verification is not null ? " The simulation confirms the plan."
            : result.Search is { NoTimeToSimulate: true } ? NoTimeToSimulate
            : result.Engine == Engine.Fluid ? " It has not been simulated."
            : "";
        return $"{WithinLimits(result.Search)}{(clauses.Length > 0 ? $", but {caveats}" : "")}.{simulated}";
    }

    private static string WithinLimits(SearchSummary? search) => search switch
    {
        null => "This plan meets every limit",
        { StoppedEarly: true } => $"Stopped early. {Subject(search)}, and it meets every limit",
        { ProvenOptimal: true } => "This is the cheapest plan that meets every limit",
        _ => $"{Subject(search)}, and it meets every limit",
    };

    private static string NotConfirmed(Result result) => (result.Search, result.Feasible) switch
    {
        (null, true) => "The simulation does not confirm this plan",
        (null, false) => "This plan breaks a limit in the simulation",
        ({ } search, true) => $"{Subject(search)}, but the simulation does not confirm it",
        ({ IsRule: true } or { StoppedEarly: true }, false) =>
            $"{Subject(result.Search)}, and it breaks a limit in the simulation",
        (_, false) => "No plan was found that meets the limits. This is the nearest, and it breaks one in the simulation",
    };

    private static string OutsideLimits(Result result) => result.Search switch
    {
        null => $"This plan breaks {Wording.Count(result.Violations.Count, "limit")}.",
        { StoppedEarly: true } => "Stopped early, before any plan met the limits. This is the nearest.",
        { IsRule: true } search => $"{Subject(search)}, and it does not meet the limits.",
        _ => "No plan was found that meets the limits. This is the nearest.",
    };

    private static string Subject(SearchSummary search) => search switch
    {
        { StoppedEarly: true } => "This is the best plan so far",
        { Solver: Solver.Proportional } => "This is the baseline plan",
        { Solver: Solver.Erlang } => "This is the Erlang rule's plan",
        _ => "This is the cheapest plan found",
    };
}
