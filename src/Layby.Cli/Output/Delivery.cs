using Layby.Files;

namespace Layby.Cli;

/// <summary>Hands a result over: to files, to standard output, and as warnings to standard error.</summary>
internal static class Delivery
{
    public static void Deliver(Result result, Scenario scenario, OutputFolder? output, bool json, Terminal terminal)
    {
        IReadOnlyList<string> written;
        try
        {
            written = output?.Write(result) ?? [];
        }
        finally
        {
            // Even if the disk has filled up, the work is not lost.
            if (json)
            {
                terminal.Out.Document(ResultFile.ToJson(result));
            }
            else
            {
                ResultView.Show(terminal.Out, scenario, result);
            }
        }

        // Where the report has gone to a file or a program, whoever is watching must still hear of this.
        if (!result.Feasible && (json || !terminal.Out.IsTerminal))
        {
            terminal.Warn(Findings.Verdict(result));
            foreach (string line in Findings.BrokenLimits(result).Concat(Findings.WayOut(scenario, result)))
            {
                terminal.Error.Line($"  {line}");
            }
        }

        if (result.Verification is { Disagreements: [_, ..] disagreements } && (json || !terminal.Out.IsTerminal))
        {
            terminal.Warn(Findings.Disagreeing(scenario));
            foreach (Disagreement disagreement in disagreements)
            {
                terminal.Error.Line($"  {disagreement.Message}");
            }
        }

        foreach (string doubt in Findings.Doubts(result))
        {
            terminal.Warn(doubt);
        }

        if (written.Count > 0)
        {
            terminal.Error.Line($"Wrote {Wording.List(written)}");
        }
    }
}
