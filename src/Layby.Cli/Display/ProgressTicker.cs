using Layby.Formatting;
using Layby.Numerics;

namespace Layby.Cli.Display;

/// <summary>Progress: one line kept up to date on a terminal, and a new line now and then in a log.</summary>
internal sealed class ProgressTicker(Screen screen, TimeProvider clock)
{
    private readonly Lock gate = new();
    private readonly long start = clock.GetTimestamp();
    private double dueS;
    private (double StartS, double Share)? step;

    /// <summary>No estimate goes past this.</summary>
    public Deadline Deadline { get; init; } = Deadline.Never;

    public double ElapsedS => clock.GetElapsedTime(start).TotalSeconds;

    /// <param name="state">What to say; null for nothing.</param>
    /// <param name="shareDone">Of the present step, if that is known. A share that falls to 0 starts another.</param>
    public void Show(Func<string>? state, double? shareDone = null)
    {
        lock (gate)
        {
            double nowS = ElapsedS;
            step = shareDone is double share && (step is null || share == 0) ? (nowS, share) : shareDone is null ? null : step;
            if (nowS < dueS || state is null)
            {
                return;
            }

            string line = $"{NumberText.Duration(nowS)}: {state()}{TimeLeft(nowS, shareDone)}";
            if (screen.IsTerminal)
            {
                screen.Status(line);
                dueS = nowS + 0.1;
            }
            else
            {
                // Ever more rarely, so that long work leaves a short log.
                screen.Line(line);
                dueS = nowS + Math.Clamp(nowS / 2, 5, 60);
            }
        }
    }

    /// <summary>At the pace of the step so far, rounded up so that it claims no more than is known.</summary>
    private string TimeLeft(double nowS, double? shareDone)
    {
        if (step is not var (startS, first) || shareDone is not double share || share <= first || share >= 1 || nowS < startS + 2)
        {
            return "";
        }

        double leftS = Math.Max(1, Math.Min((nowS - startS) * (1 - share) / (share - first), Deadline.SecondsLeft));
        return leftS <= 55 ? $"; about {5 * Math.Ceiling(leftS / 5)} s left" : $"; about {Math.Ceiling(leftS / 60)} min left";
    }
}
