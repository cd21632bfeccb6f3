using Layby.Formatting;
using Layby.Numerics;

namespace Layby.Cli.Display;

/// <summary>A search's progress.</summary>
internal sealed class ProgressLine(Screen screen, string currency, TimeProvider clock, Deadline? deadline = null)
    : IProgress<SearchProgress>
{
    private readonly ProgressTicker ticker = new(screen, clock) { Deadline = deadline ?? Deadline.Never };
    private int simulations;
    private double simulatingSinceS;

    public void Report(SearchProgress value)
    {
        if (!value.Simulating)
        {
            Report(value.Evaluations, value.BestCostPerDay, value.Feasible, value.ShareDone);
        }
        else
        {
            screen.Line(simulations++ == 0
                ? "Simulating the plan. Ctrl-C skips this."
                : "The simulation did not confirm that plan. Simulating the best plan from the corrected fluid model.");
        }
    }

    public void Report(int evaluations, double bestCostPerDay, bool feasible, double? shareDone = null) => ticker.Show(
        () => $"{Wording.Count(evaluations, "plan")} evaluated, best {NumberText.Money(bestCostPerDay, currency)} a day"
            + (feasible ? "" : ", but it breaks a limit"),
        shareDone);

    /// <summary>Says nothing of a simulation that ends within moments.</summary>
    public void ReportDays(int done, int all)
    {
        simulatingSinceS = done == 0 ? ticker.ElapsedS : simulatingSinceS;
        bool isLong = ticker.ElapsedS >= simulatingSinceS + 2;
        ticker.Show(
            isLong ? () => $"{NumberText.Fixed(done, 0)} of {Wording.Count(all, "day")} simulated" : null, (double)done / all);
    }

    public void Finish(int evaluations) =>
        screen.Line($"Evaluated {Wording.Count(evaluations, "plan")} in {NumberText.Duration(ticker.ElapsedS)}.");
}
