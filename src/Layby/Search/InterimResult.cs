using Layby.Evaluation.Results;
using Layby.Evaluation.Verdicts;

namespace Layby.Search;

/// <summary>What a search would report if it had to end now.</summary>
/// <param name="Found">The result, with its baseline, its search and any replay.</param>
/// <param name="Solved">Its plan.</param>
/// <param name="WantsReplay">Whether the search was to replay its plan.</param>
internal sealed record InterimResult(Result Found, SolvedYear Solved, bool WantsReplay)
{
    /// <summary>Set where the search itself had ended, and only its margins or its replay were to come.</summary>
    public bool SearchEnded { get; init; }

    public Result Stated(StopReason why) => VerdictWriter.Stated(
        Found with
        {
            Search = Found.Search! with
            {
                Stopped = SearchEnded ? Found.Search.Stopped : why,
                NoTimeToReplay = WantsReplay && Found.Verification is null && why == StopReason.TimeLimit,
            },
        },
        Solved);
}
