using Layby.Evaluation.Results;
using Layby.Evaluation.Verdicts;

namespace Layby.Search;

/// <summary>What a search would report if it had to end now.</summary>
/// <param name="Found">The result, with its baseline, its search and any simulation.</param>
/// <param name="Solved">Its plan.</param>
/// <param name="WantsSimulation">Whether the search was to simulate its plan.</param>
internal sealed record InterimResult(Result Found, SolvedYear Solved, bool WantsSimulation)
{
    /// <summary>Set where the search itself had ended, and only its margins or its simulation were to come.</summary>
    public bool SearchEnded { get; init; }

    public Result Stated(StopReason why) => VerdictWriter.Stated(
        Found with
        {
            Search = Found.Search! with
            {
                Stopped = SearchEnded ? Found.Search.Stopped : why,
                NoTimeToSimulate = WantsSimulation && Found.Verification is null && why == StopReason.TimeLimit,
            },
        },
        Solved);
}
