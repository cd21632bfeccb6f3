using Layby.Cli.Display;
using Layby.Cli.Lifetime;
using Layby.Cli.Views;
using Layby.Files;
using Layby.Formatting;
using Layby.Numerics;
using Layby.Reports.Pages;
using Layby.Search;
using Layby.Validation;

namespace Layby.Cli.Commands;

/// <summary>
/// Holds <c>layby plan</c> to its time limit and to Ctrl-C. The search is asked to stop; if it is slow to, it is abandoned,
/// and the last result that it offered is taken.
/// </summary>
internal sealed class TimedSearch(LoadedScenario loaded, Planner planner, Screen screen)
{
    // How long past the time limit to wait: for a better result than the one in hand, and for a first one.
    private const double OverrunS = 1.5, FirstPlanOverrunS = 4;

    private readonly Deadline _warmUpAt = Deadline.In(2);
    private volatile InterimResult? _interim;
    private Task? _warmUp;

    public static ScenarioInput.Opened Open(Func<ScenarioInput.Opened> open, Deadline deadline) =>
        AbandonableWork.Run(open, () => deadline.SecondsLeft < -FirstPlanOverrunS)
        ?? throw OutOfTime("reading the scenario and preparing its roads");

    /// <summary>Null if Ctrl-C comes before there is any plan.</summary>
    public Result? Run(SearchOptions options, Interruption interruption)
    {
        using CancellationTokenSource abandon = new();
        var progress = new ProgressLine(screen, planner.Scenario.Currency, TimeProvider.System, options.Deadline);
        CancellationToken cancellation = interruption.Token;
        options = options with
        {
            Interim = Keep,
            Abandoned = abandon.Token,
            Replay = options.Replay is { } replay ? replay with { DaysDone = progress.ReportDays } : null,
        };
        Result? result = AbandonableWork.Run(
            () => FindPlan(options, progress, cancellation),
            () => interruption.IsOverdue || options.Deadline.SecondsLeft < -(_interim is null ? FirstPlanOverrunS : OverrunS));
        abandon.Cancel();
        result ??= _interim?.Stated(cancellation.IsCancellationRequested ? StopReason.Cancelled : StopReason.TimeLimit);
        if (result is null)
        {
            return cancellation.IsCancellationRequested ? null : throw OutOfTime("evaluating the baseline");
        }

        progress.Finish(result.Search!.Evaluations);
        return result;
    }

    private static InputException OutOfTime(string phase) =>
        new(new Fault("--time-limit", $"The time ran out while {phase}, before there was a first plan.", "Allow more time."));

    private Result FindPlan(SearchOptions options, ProgressLine progress, CancellationToken cancellation)
    {
        try
        {
            return planner.FindPlan(options, progress, cancellation);
        }
        catch (Exception error) when (MemoryLimit.IsOutOfMemory(error) && _interim is { Found.Search.Evaluations: > 1 } interim)
        {
            // What a long search has found is not lost.
            screen.Line($"warning: {MemoryLimit.OutOfMemoryError}", Palette.Caution);
            return interim.Stated(StopReason.Cancelled);
        }
    }

    private void Keep(InterimResult latest)
    {
        bool first = _interim is null;
        _interim = latest;
        if (first)
        {
            string sites = Wording.Count(planner.Scenario.Sites.Count, "site");
            string solver = Wording.Name(latest.Found.Search!.Solver);
            screen.Line($"Planning {sites} with the {solver} solver. Ctrl-C keeps the best plan so far.");
        }

        // Most of the time that writing takes goes on compiling its code. Done now, that does not hold up a Ctrl-C.
        _warmUp ??= _warmUpAt.SecondsLeft > 0 || latest.SearchEnded ? null : Task.Run(() =>
        {
            Result result = latest.Stated(StopReason.Cancelled);
            _ = (ResultFile.ToJson(result), Report.Of(loaded, result));
            ResultView.Show(new Screen(TextWriter.Null), planner.Scenario, result);
        });
    }
}
