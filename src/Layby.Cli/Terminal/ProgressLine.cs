namespace Layby.Cli;

/// <summary>A search's progress.</summary>
internal sealed class ProgressLine(Screen screen, string currency, TimeProvider clock) : IProgress<SearchProgress>
{
    private readonly Ticker ticker = new(screen, clock);

    public void Report(SearchProgress value) => Report(value.Evaluations, value.BestCostPerDay, value.Feasible);

    public void Report(int evaluations, double bestCostPerDay, bool feasible) => ticker.Show(() =>
        $"{Wording.Count(evaluations, "plan")} tried, best {Figures.Money(bestCostPerDay, currency)} a day"
        + (feasible ? "" : ", outside the limits"));

    public void Finish(int evaluations) =>
        screen.Line($"Tried {Wording.Count(evaluations, "plan")} in {Figures.Duration(ticker.ElapsedS)}.");
}
