using Layby.Formatting;

namespace Layby.Cli.Display;

/// <summary>A search's progress.</summary>
internal sealed class ProgressLine(Screen screen, string currency, TimeProvider clock) : IProgress<SearchProgress>
{
    private readonly ProgressTicker ticker = new(screen, clock);
    private int simulations;

    public void Report(SearchProgress value)
    {
        if (!value.Simulating)
        {
            Report(value.Evaluations, value.BestCostPerDay, value.Feasible);
        }
        else
        {
            screen.Line(simulations++ == 0
                ? "Simulating the plan. Ctrl-C skips this."
                : "The simulation did not confirm that plan. Simulating the best plan from the corrected fluid model.");
        }
    }

    public void Report(int evaluations, double bestCostPerDay, bool feasible) => ticker.Show(() =>
        $"{Wording.Count(evaluations, "plan")} evaluated, best {NumberText.Money(bestCostPerDay, currency)} a day"
        + (feasible ? "" : ", but it breaks a limit"));

    public void Finish(int evaluations) =>
        screen.Line($"Evaluated {Wording.Count(evaluations, "plan")} in {NumberText.Duration(ticker.ElapsedS)}.");
}
