namespace Layby.Cli;

/// <summary>A search's progress: one line kept up to date on a terminal, and a new line now and then in a log.</summary>
internal sealed class ProgressLine(Screen screen, string currency, TimeProvider clock) : IProgress<SearchProgress>
{
    private readonly Lock gate = new();
    private readonly long start = clock.GetTimestamp();
    private double dueS;

    private double ElapsedS => clock.GetElapsedTime(start).TotalSeconds;

    public void Report(SearchProgress value) => Report(value.Evaluations, value.BestCostPerDay, value.Feasible);

    public void Report(int evaluations, double bestCostPerDay, bool feasible)
    {
        lock (gate)
        {
            double nowS = ElapsedS;
            if (nowS < dueS)
            {
                return;
            }

            string best = $"best {Figures.Money(bestCostPerDay, currency)} a day{(feasible ? "" : ", outside the limits")}";
            string line = $"{Figures.Duration(nowS)}: {Wording.Count(evaluations, "plan")} tried, {best}";
            if (screen.IsTerminal)
            {
                screen.Status(line);
                dueS = nowS + 0.1;
            }
            else
            {
                // Ever more rarely, so that a long search leaves a short log.
                screen.Line(line);
                dueS = nowS + Math.Clamp(nowS / 2, 5, 60);
            }
        }
    }

    public void Finish(int evaluations) =>
        screen.Line($"Tried {Wording.Count(evaluations, "plan")} in {Figures.Duration(ElapsedS)}.");
}
