using Layby.Evaluation.Results;
using Layby.Formatting;

namespace Layby.Evaluation.Verdicts;

/// <summary>The answer in words, which every output shows as it stands here.</summary>
internal static class VerdictWriter
{
    private const string NoTimeToReplay = " It has not been replayed vehicle by vehicle: the time limit left no time.";

    public static Result Stated(Result result, SolvedYear solved)
    {
        Caveat[] caveats = [.. Caveats.Of(result, solved)];
        string[] clauses = [.. caveats.Select(caveat => caveat.Clause).OfType<string>()];
        return result with
        {
            Verdict = Sentences(result, clauses),
            Caveats = clauses,
            InputWarnings = solved.Year.InputWarnings,
            Cautions = [.. caveats.Select(caveat => caveat.Warning).OfType<string>()],
        };
    }

    private static string Sentences(Result result, string[] clauses)
    {
        string caveats = Wording.Clauses(clauses);
        string also = clauses.Length > 0 ? $" Also, {caveats}." : "";
        if (result.Violations.Any(broken => !broken.InReplay))
        {
            string differs = result.Verification?.Objections is [string worst, ..] ? $" The replay differs: {worst}." : "";
            return OutsideLimits(result) + differs + also + (result.Search is { NoTimeToReplay: true } ? NoTimeToReplay : "");
        }

        if (result.Verification is { Objections: [string first, ..] objections })
        {
            string more = objections.Count > 1 ? $" It differs on {Wording.Count(objections.Count - 1, "more figure")} too." : "";
            return $"{NotConfirmed(result)}: {first}.{more}{also}";
        }

        string replayed = result.Verification is not null ? " The replay confirms it."
            : result.Search is { NoTimeToReplay: true } ? NoTimeToReplay
            : result.Engine == Engine.Fluid ? " It has not been replayed vehicle by vehicle."
            : "";
        return $"{WithinLimits(result.Search)}{(clauses.Length > 0 ? $", but {caveats}" : "")}.{replayed}";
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
        (null, true) => "The replay does not confirm this plan",
        (null, false) => "This plan breaks a limit in the replay",
        ({ } search, true) => $"{Subject(search)}, but the replay does not confirm it",
        ({ IsRule: true } or { StoppedEarly: true }, false) => $"{Subject(result.Search)}, and it breaks a limit in the replay",
        (_, false) => "No plan was found within the limits, and this, the nearest, breaks one in the replay",
    };

    private static string OutsideLimits(Result result) => result.Search switch
    {
        null => $"This plan breaks {Wording.Count(result.Violations.Count, "limit")}.",
        { StoppedEarly: true } => "Stopped early, with no plan yet within the limits. This is the nearest.",
        { IsRule: true } search => $"{Subject(search)}, and it is not within the limits.",
        _ => "No plan was found within the limits. This is the nearest.",
    };

    private static string Subject(SearchSummary search) => search switch
    {
        { StoppedEarly: true } => "This is the best plan so far",
        { Solver: Solver.Proportional } => "This is the rule of thumb's plan",
        { Solver: Solver.Erlang } => "This is the Erlang rule's plan",
        _ => "This is the cheapest plan found",
    };
}
