using Layby.Formatting;
using Layby.Studies.Jobs;

namespace Layby.Studies.Output;

/// <summary>What the verdicts on the plans that a study recommends come to together.</summary>
/// <param name="results">Each case's label and result.</param>
internal sealed class StudyVerdict(IReadOnlyList<(string Label, ResultSummary Result)> results)
{
    /// <summary>Null where nothing was simulated.</summary>
    public bool? Confirmed =>
        results.Any(each => each.Result.Confirmed is null) ? null : results.All(each => each.Result.Confirmed == true);

    public bool IsUnconfirmed => Unconfirmed().Any();

    /// <summary>An answer with what qualifies it. A simulation that does not confirm it comes first.</summary>
    public IReadOnlyList<string> Qualified(IEnumerable<string> answer) =>
        [.. Unconfirmed(), .. answer, .. Caveats(), .. Simulated()];

    private string Among(int count) => count == results.Count ? "every case" : $"{count} of the {results.Count} cases";

    private IEnumerable<string> Unconfirmed()
    {
        (string Label, ResultSummary Result)[] doubted =
            [.. results.Where(each => each.Result.Objection is not null).OrderBy(each => each.Result.Feasible)];
        return doubted is [var (label, worst), ..]
            ? [$"The simulation does not confirm the figures in {Among(doubted.Length)}: for {label}, {worst.Objection}."]
            : [];
    }

    /// <summary>Each case's are in results.csv, so here one stands for all: the one with most to say.</summary>
    private IEnumerable<string> Caveats()
    {
        (string Label, ResultSummary Result)[] qualified =
        [
            .. results.Where(each => each.Result.Caveats.Count > 0)
                .OrderByDescending(each => (each.Result.Caveats.Count, each.Result["failed_trips"])),
        ];
        string others = qualified.Length > 1
            ? $" The column 'verdict' in results.csv has such a note for {Among(qualified.Length)}."
            : "";
        return qualified is [var (label, most), ..] ? [$"For {label}: {Wording.Clauses(most.Caveats)}.{others}"] : [];
    }

    private IEnumerable<string> Simulated() => Confirmed switch
    {
        null => ["No plan was simulated. The figures come only from the fluid model."],
        true => ["The simulation confirms every case."],
        _ => [],
    };
}
