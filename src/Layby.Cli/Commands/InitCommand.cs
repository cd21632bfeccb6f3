using System.CommandLine;
using System.Text;
using Layby.Cli.Display;
using Layby.Cli.Output;
using Layby.Files;
using Layby.Formatting;

namespace Layby.Cli.Commands;

/// <summary>layby init: writes a commented, working scenario.</summary>
internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = Flags.PathArgument("DIR", ArgumentArity.ZeroOrOne, "Where to write it. [default: the current folder]");
        var example = Flags.Choice("--example", [.. Examples.Names], Examples.Starter);
        var command = new Command("init", "Write a commented, working scenario.") { folder, example };
        command.SetAction(line => Run(line.GetValue(folder) ?? ".", line.GetRequiredValue(example), terminal));
        return command;
    }

    /// <summary>Adds the schema, and the line by which editors find it.</summary>
    private static (string Name, byte[] Content)[] WithSchema(IEnumerable<(string Name, byte[] Content)> files)
    {
        byte[] link = Encoding.UTF8.GetBytes($"# yaml-language-server: $schema={ScenarioSchema.FileName}\n");
        return
        [
            .. files.Select(file => (file.Name, file.Name == "scenario.yaml" ? [.. link, .. file.Content] : file.Content)),
            (ScenarioSchema.FileName, Encoding.UTF8.GetBytes($"{ScenarioSchema.ToJson()}\n")),
        ];
    }

    private static void Run(string folder, string example, Terminal terminal)
    {
        var files = WithSchema(Examples.Files(example));
        NewFiles.Write(folder, files);

        string typed = Wording.ShellWord(folder);
        terminal.Out.Line($"Wrote {Wording.List(files.Select(file => file.Name))} to {typed}");
        terminal.Out.Line();
        terminal.Out.Line("Next, edit them or try them as they are:");
        terminal.Out.Line($"  layby check {typed}", Palette.Strong);
        terminal.Out.Line($"  layby plan {typed}", Palette.Strong);
    }
}
