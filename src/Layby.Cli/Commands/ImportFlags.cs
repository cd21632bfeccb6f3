using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Layby.Cli.Display;
using Layby.Cli.Output;
using Layby.Files.Documents;
using Layby.Files.Imports;
using Layby.Files.Text;

namespace Layby.Cli.Commands;

/// <summary>What every import shares: its file, how to read it, and where the result goes.</summary>
internal static class ImportFlags
{
    private const string Auto = "auto";

    /// <summary><paramref name="more"/> are the command's own flags for table settings, each named as its setting is.</summary>
    public static Command Attach(
        Command command, Terminal terminal, Func<ParseResult, ImportSource, ImportResult> run, params Option<string?>[] more)
    {
        var file = Flags.PathArgument("FILE", ArgumentArity.ExactlyOne, "A table as CSV, XLSX, XLS, JSON or Parquet.");
        var sheet = Option<string?>("--sheet", "NAME", "The sheet of a workbook. [default: the one with the headings]");
        var columns = Option<string[]>("--column", "KEY=HEADING", "Name a column that Layby does not identify. Repeatable.");
        var where = Option<string[]>("--where", "HEADING=VALUE", "Keep only the rows with this value. Repeatable.");
        var encoding = Option<string?>("--encoding", "NAME", "The encoding of a file that is not Unicode. [default: detected]");
        var mark = Flags.Choice("--decimal", [Auto, "point", "comma"], Auto);
        var dates = Flags.Choice("--dates", [Auto, "day_first", "month_first", "year_first"], Auto);
        Option<string?>[] layout =
        [
            Option<string?>("--records", "KEY", "The key in a JSON file that holds the records. [default: detected]"),
            Option<string?>("--cells", "RANGE", "The cells that hold the table, as in D2:F400. [default: all]"),
            Option<string?>("--header", "LINE", "The line of the header, or none. [default: detected]"),
            Option<string?>("--missing", "VALUE", "What the file writes where it has no value, such as 99999."),
            .. more,
        ];
        var output = Flags.Path("--out", "FILE", "Write the YAML here, and not on standard output.");
        var json = Flags.Json();
        command.Add(file);
        Array.ForEach<Option>([sheet, columns, where, encoding, mark, dates, .. layout, output, json], command.Add);

        command.SetAction(line =>
        {
            var source = new ImportSource(line.GetRequiredValue(file)!)
            {
                Sheet = line.GetValue(sheet),
                Columns = line.GetValue(columns) ?? [],
                Where = line.GetValue(where) ?? [],
                Encoding = line.GetValue(encoding),
                Decimal = line.GetValue(mark) switch { "point" => '.', "comma" => ',', _ => null },
                Dates = line.GetValue(dates) switch
                {
                    "day_first" => DateOrder.DayFirst,
                    "month_first" => DateOrder.MonthFirst,
                    "year_first" => DateOrder.YearFirst,
                    _ => null,
                },
                Layout = [.. layout.Select(flag => (flag.Name[2..].Replace('-', '_'), line.GetValue(flag)))],
            };
            string? path = line.GetValue(output);
            RefuseLoss(path, source.File);
            Deliver(run(line, source), path, line.GetValue(json), terminal);
        });
        return command;
    }

    public static Option<T> Option<T>(string name, string placeholder, string description) =>
        new(name) { Description = description, HelpName = placeholder };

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
