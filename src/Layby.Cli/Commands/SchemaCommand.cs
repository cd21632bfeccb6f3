using System.CommandLine;
using Layby.Cli.Display;
using Layby.Files;

namespace Layby.Cli.Commands;

/// <summary>layby schema: prints the JSON Schema of a scenario.</summary>
internal static class SchemaCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("schema", "Print a JSON Schema, with which editors complete and check scenarios.");
        command.SetAction(_ => terminal.Out.Document(ScenarioSchema.ToJson()));
        return command;
    }
}
