using Layby.Cli.Display;
using Layby.Cli.Views;
using Layby.Files;
using Layby.Formatting;
using Layby.Reports.Content;

namespace Layby.Cli.Output;

/// <summary>Hands a result over: to files, to standard output, and as warnings to standard error.</summary>
internal static class ResultWriter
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
        if ((!result.Feasible || result.Verification?.Confirmed == false) && (json || !terminal.Out.IsTerminal))
        {
            terminal.Warn(result.Verdict!);
            IEnumerable<string> wayOut = result.Feasible ? [] : Findings.WayOut(scenario, result);
            foreach (string line in Findings.BrokenLimits(result).Concat(wayOut))
            {
                terminal.Error.Line($"  {line}");
            }
        }

        foreach (string caution in result.OwnWarnings)
        {
            terminal.Warn(caution);
        }

        if (written.Count > 0)
        {
            terminal.Error.Line($"Wrote {Wording.List(written)}");
        }
    }
}
