using Layby.Formatting;

namespace Layby.Cli.Display;

/// <summary>Progress: one line kept up to date on a terminal, and a new line now and then in a log.</summary>
internal sealed class ProgressTicker(Screen screen, TimeProvider clock)
{
    private readonly Lock gate = new();
    private readonly long start = clock.GetTimestamp();
    private double dueS;

    public double ElapsedS => clock.GetElapsedTime(start).TotalSeconds;

    public void Show(Func<string> state)
    {
        lock (gate)
        {
            double nowS = ElapsedS;
            if (nowS < dueS)
            {
                return;
            }

            string line = $"{NumberText.Duration(nowS)}: {state()}";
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
}
