using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Layby.Cli.Display;
using Layby.Cli.Output;
using Layby.Files.Documents;
using Layby.Files.Imports;

namespace Layby.Cli.Commands;

/// <summary>What every import shares: its file, how to read it, and where the result goes.</summary>
internal static class ImportFlags
{
    /// <summary><paramref name="more"/> are the command's own flags for table settings, each named as its setting is.</summary>
    public static Command Attach(
        Command command, Terminal terminal, Func<ParseResult, ImportSource, ImportResult> run, params Option<string?>[] more)
    {
        var file = Flags.PathArgument("FILE", ArgumentArity.ExactlyOne, "A table as CSV, XLSX, XLS, JSON or Parquet.");
        var output = Flags.Path("--out", "FILE", "Write the YAML here, and not on standard output.");
        var json = Flags.Json();
        command.Add(file);
        TableFlags table = new(command, more);
        Array.ForEach<Option>([output, json], command.Add);

        command.SetAction(line =>
        {
            ImportSource source = table.Read(line, line.GetRequiredValue(file)!);
            string? path = line.GetValue(output);
            RefuseLoss(path, source.File);
            Deliver(run(line, source), path, line.GetValue(json), terminal);
        });
        return command;
    }

    /// <summary>The output is only part of a scenario, so it must not take the place of a whole one, or of the data.</summary>
    private static void RefuseLoss(string? path, string input)
    {
        const string Remedy = "Give --out a new name.";
        if (path is not null && FileSystem.SameFile(path, input))
        {
            throw FileSystem.Refusal(path, "This is the file being imported.", Remedy);
        }

        if (File.Exists(path)
            && FileSystem.Attempt(path, Remedy, () => new FileInfo(path).Length > 0 && File.ReadLines(path).Any(IsScenarios)))
        {
            throw FileSystem.Refusal(path, "This is a whole scenario, and an import gives only some of its keys.", Remedy);
        }

        static bool IsScenarios(string line) => line.Split(':')[0] is "sites" or "road" or "costs";
    }

    private static void Deliver(ImportResult import, string? path, bool json, Terminal terminal)
    {
        if (path is not null)
        {
            AtomicFile.Write(path, import.Yaml);
        }

        if (json)
        {
            JsonObject figures = JsonSerializer.SerializeToNode(import.Figures, CheckJson.Style)!.AsObject();
            figures.Insert(0, "format", 1);
            figures.Add("warnings", new JsonArray([.. import.Warnings.Select(warning => (JsonNode)warning.ToString())]));
            terminal.Out.Document(figures.ToJsonString(CheckJson.Style));
        }
        else if (path is null)
        {
            terminal.Out.Document(import.Yaml);
        }

        terminal.Error.Heading(import.Title);
        terminal.Error.Pairs(import.Report);
        foreach (Fault warning in import.Warnings)
        {
            terminal.Warn(warning.ToString());
        }

        if (path is not null)
        {
            terminal.Error.Line($"Wrote {path}. Put its keys in your scenario.");
        }
    }
}
