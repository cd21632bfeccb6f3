using Layby.Formatting;

namespace Layby.Cli.Display;

/// <summary>A search's progress.</summary>
internal sealed class ProgressLine(Screen screen, string currency, TimeProvider clock) : IProgress<SearchProgress>
{
    private readonly ProgressTicker ticker = new(screen, clock);
    private int replays;

    public void Report(SearchProgress value)
    {
        if (!value.Replaying)
        {
            Report(value.Evaluations, value.BestCostPerDay, value.Feasible);
        }
        else
        {
            screen.Line(replays++ == 0
                ? "Replaying the plan vehicle by vehicle. Ctrl-C skips this."
                : "The replay did not confirm that plan. Replaying the best one by the corrected model.");
        }
    }

    public void Report(int evaluations, double bestCostPerDay, bool feasible) => ticker.Show(() =>
        $"{Wording.Count(evaluations, "plan")} tried, best {Figures.Money(bestCostPerDay, currency)} a day"
        + (feasible ? "" : ", outside the limits"));

    public void Finish(int evaluations) =>
        screen.Line($"Tried {Wording.Count(evaluations, "plan")} in {Figures.Duration(ticker.ElapsedS)}.");
}
