using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using Layby.Cli.Display;
using Layby.Cli.Lifetime;
using Layby.Reports.Workbench;

namespace Layby.Cli.Commands;

/// <summary>layby serve: the workbench, until Ctrl-C.</summary>
internal static class ServeCommand
{
    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        var port = Flags.WholeNumber("--port", least: 0, "The port to listen on. [default: any free one]", most: ushort.MaxValue);
        var planFile = Flags.Path("--plan", "FILE", "The plan to start from. [default: the baseline]");
        var noOpen = Flags.Switch("--no-open", "Print the address, but do not open a browser.");
        var threads = Flags.Threads();
        var command =
            new Command("serve", "Open the workbench, to change a plan in a browser.") { port, planFile, noOpen, threads };
        var input = new ScenarioInput(command);

        command.SetAction(line =>
        {
            var (loaded, planner) = input.Open(line, terminal, line.GetValue(threads));
            IReadOnlyList<SitePlan> plan =
                line.GetValue(planFile) is { } path ? ScenarioInput.OpenPlan(path, planner.Scenario, terminal).Plan : [];
            using var interruption = new Interruption(() => terminal.Error.Line("Stopping."), cancellation);
            using var session = new WorkbenchSession(loaded, planner, plan, line.GetValue(threads));
            void Listening(Uri address)
            {
                terminal.Error.Line("The workbench is at this address, for this computer only. Ctrl-C stops it.");
                terminal.Out.Document(address.AbsoluteUri);
                if (terminal.Out.IsTerminal && !line.GetValue(noOpen))
                {
                    OpenBrowser(address, terminal);
                }
            }

            Task Serve()
            {
                int wanted = line.GetValue(port) ?? 0;
                Task serving = WorkbenchServer.Serve(session, () => input.Read(line), wanted, Listening, interruption.Token);
                serving.GetAwaiter().GetResult();
                return serving;
            }

            // It may be reading large files again when the signal comes.
            _ = AbandonableWork.Run(Serve, () => interruption.IsOverdue);
        });
        return command;
    }

    private static void OpenBrowser(Uri address, Terminal terminal)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address.AbsoluteUri) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            terminal.Error.Line("No browser could be started. Open the address yourself.");
        }
    }
}
