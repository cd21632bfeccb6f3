using Layby.Formatting;
using Layby.Studies.Jobs;

namespace Layby.Cli.Display;

/// <summary>A study's progress and failures, on standard error.</summary>
internal sealed class StudyLog(Terminal terminal, TimeProvider clock) : IStudyLog
{
    private readonly Lock gate = new();
    private readonly ProgressTicker ticker = new(terminal.Error, clock);

    public void Note(string line) => terminal.Error.Line(line);

    public void Progress(string step, int done, int total) =>
        ticker.Show(() => $"{step}: {NumberText.Fixed(done, 0)} of {Wording.Count(total, "job")} done", (double)done / total);

    public void Failed(string label, JobFailure failure)
    {
        lock (gate)
        {
            terminal.Fail($"{label}:");
            foreach (string line in failure.Lines)
            {
                terminal.Error.Line(line);
            }
        }
    }

    public void Finish(int ran) => terminal.Error.Line(ran == 0
        ? "Every job was already done."
        : $"Ran {Wording.Count(ran, "job")}, including the last pass, in {NumberText.Duration(ticker.ElapsedS)}.");
}
