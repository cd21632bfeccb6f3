using System.CommandLine;
using Layby.Cli.Display;
using Layby.Cli.Lifetime;
using Layby.Studies.Queue;

namespace Layby.Cli.Commands;

/// <summary>layby worker: does the jobs of studies run with --queue, until Ctrl-C.</summary>
internal static class WorkerCommand
{
    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        var threads = Flags.Threads();
        var command =
            new Command("worker", $"Run the jobs of queued studies, from the database in {QueueAddress.Variable}.") { threads };
        command.SetAction(line => (int)Explaining(() =>
        {
            using var database = new QueueDatabase(Address());
            using var interruption = new Interruption(() => terminal.Error.Line("Stopping."), cancellation);
            Worker.Run(database, line.GetValue(threads) ?? Environment.ProcessorCount,
                said => terminal.Error.Line(said), interruption.Token);
            return ExitCode.Done;
        }));
        return command;
    }

    public static string Address() => QueueAddress.Parse(Environment.GetEnvironmentVariable(QueueAddress.Variable));

    /// <summary>The driver's own messages would quote parts of the connection string.</summary>
    public static ExitCode Explaining(Func<ExitCode> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (DatabaseErrors.Caused(error))
        {
            throw DatabaseErrors.Explain(error);
        }
    }
}
