using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Layby.Cli.Commands;
using Layby.Cli.Display;
using Layby.Cli.Lifetime;
using Layby.Formatting;
using Layby.Validation;

namespace Layby.Cli;

/// <summary>Runs one command line, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class App
{
    public static ExitCode Run(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        var root = new Command("layby", "Plans fixed chargers and mobile charging units for highway service areas.")
        {
            new HelpOption(),
            new VersionOption(),
            InitCommand.Create(terminal),
            CheckCommand.Create(terminal),
            PlanCommand.Create(terminal, cancellation),
            EvaluateCommand.Create(terminal, cancellation),
            CalibrateCommand.Create(terminal, cancellation),
            SiteCommand.Create(terminal, cancellation),
            ServeCommand.Create(terminal, cancellation),
            StudyCommand.Create(terminal, cancellation),
            WorkerCommand.Create(terminal, cancellation),
            ImportCommand.Create(terminal),
            SchemaCommand.Create(terminal),
        };

        try
        {
            // No response files: a path may start with @.
            ParseResult line = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            var invocation = new InvocationConfiguration
            {
                Output = terminal.Out.Writer,
                Error = terminal.Error.Writer,
                EnableDefaultExceptionHandler = false,

                // The library would end the process two seconds after Ctrl-C, perhaps before the plan is written.
                ProcessTerminationTimeout = null,
            };
            if (args.Length == 0)
            {
                invocation.Output = terminal.Error.Writer;
                root.Parse("--help").Invoke(invocation);
                return ExitCode.BadInput;
            }

            return line.Action is ParseErrorAction ? RefuseUsage(line, terminal) : (ExitCode)line.Invoke(invocation);
        }
        catch (InputException input)
        {
            return RefuseInput(input.Faults, terminal);
        }
        catch (Exception error) when (MemoryLimit.IsOutOfMemory(error))
        {
            return RefuseInput([MemoryLimit.OutOfMemoryError], terminal);
        }
        catch (Exception bug)
        {
            terminal.Fail("This is a bug in Layby. Please report it, with your scenario and the lines below.");
            foreach (string line in bug.ToString().Split(Environment.NewLine))
            {
                terminal.Error.Line(line);
            }

            return ExitCode.Bug;
        }
    }

    private static ExitCode RefuseUsage(ParseResult line, Terminal terminal)
    {
        foreach (ParseError error in line.Errors)
        {
            terminal.Fail(error.Message);
        }

        Command command = line.CommandResult.Command;
        string help = $"See '{FullName(command)} --help'.";
        terminal.Error.Line(command.Subcommands.Count > 0
            ? $"The commands are {Wording.List(command.Subcommands.Select(c => c.Name))}. {help}"
            : help);
        return ExitCode.BadInput;
    }

    private static string FullName(Symbol command) =>
        command.Parents.FirstOrDefault() is { } parent ? $"{FullName(parent)} {command.Name}" : command.Name;

    private static ExitCode RefuseInput(IReadOnlyList<Fault> errors, Terminal terminal)
    {
        // Each line starts with file:line, which editors and terminals turn into a link.
        foreach (Fault error in errors)
        {
            terminal.Error.Line(error.ToString());
        }

        terminal.Error.Line($"Stopped: {Wording.Count(errors.Count, "error")} to correct.", Palette.Bad);
        return ExitCode.BadInput;
    }
}
