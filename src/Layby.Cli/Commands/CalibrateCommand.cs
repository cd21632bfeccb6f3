using System.CommandLine;
using Layby.Calibration;
using Layby.Cli.Display;
using Layby.Cli.Output;
using Layby.Cli.Views;
using Layby.Files;
using Layby.Files.Calibration;
using Layby.Files.Documents;
using Layby.Formatting;
using Layby.Reports.Pages;

namespace Layby.Cli.Commands;

/// <summary>layby calibrate: fits a scenario to the sessions that its chargers gave.</summary>
internal static class CalibrateCommand
{
    private const string JsonName = "calibration.json", ReportName = "report.html";

    private static readonly string[] Names = [CalibratedFiles.ScenarioName, CalibratedFiles.StudyName, JsonName, ReportName];

    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        var planFile = Flags.Path("--plan", "FILE", "The chargers that stood there: a table with the columns site and fixed.");
        var observed = Flags.Path("--observed", "FILE", "A table with the columns site and sessions, or a log of sessions.");
        var folder = Flags.Path("--out", "DIR", "Where to write the fitted scenario, its report and a study of futures.");
        planFile.Required = observed.Required = folder.Required = true;
        var dayTypes = TableFlags.Option<string[]>("--day-type", "ID=DATES", "Put dates in a day type. Repeatable.");
        var (threads, json) = (Flags.Threads(), Flags.Json());
        var command = new Command("calibrate", "Fit a scenario to the sessions that its chargers really gave.")
        {
            planFile, observed, folder, dayTypes, threads, json,
        };
        var (input, table) = (new ScenarioInput(command), new TableFlags(command));
        command.SetAction(line =>
        {
            LoadedScenario loaded = input.Read(line);
            (string planPath, string observedPath) = (line.GetRequiredValue(planFile)!, line.GetRequiredValue(observed)!);
            var (plan, _) = ScenarioInput.OpenPlan(planPath, loaded.Scenario, terminal);
            ObservationTable seen = new(table.Read(line, observedPath), loaded.Scenario, plan);
            CalibrationSetup setup =
                new(loaded, plan, seen.Observations, new DayTypeMapping(loaded.Scenario, seen, line.GetValue(dayTypes) ?? []));

            // A warning that the additions answer is left out.
            Fault[] warnings =
                [.. loaded.Warnings.Where(own => own.Key != "road" || !setup.Input.BeyondIsGuessed), .. seen.Warnings];
            Array.ForEach(warnings, warning => terminal.Warn(warning.ToString()));
            terminal.Error.Line(seen.Summary);

            string output = line.GetRequiredValue(folder)!;
            string[] paths = [.. Names.Select(name => Path.Combine(output, name))];
            RefuseOthersWork(paths);
            OutputFolder.Prepare(output, paths, [.. loaded.Files, planPath, observedPath]);
            CalibrationResult result =
                ScenarioInput.Prepare(loaded, _ => Fit(setup.Input, line.GetValue(threads), terminal, cancellation));
            string[] lines = [.. warnings.Select(warning => (warning with { File = Path.GetFileName(warning.File) }).ToString())];
            Deliver(setup, result with { Warnings = lines }, paths, line.GetValue(json), terminal);
        });
        return command;
    }

    private static CalibrationResult Fit(CalibrationInput input, int? threads, Terminal terminal, CancellationToken cancellation)
    {
        string sites = Wording.Count(input.Observations.DistinctBy(seen => seen.Site).Count(), "site");
        terminal.Error.Line($"Fitting the scenario to {sites}, and then testing it on data left out.");
        ProgressTicker ticker = new(terminal.Error, TimeProvider.System);
        CalibrationResult result = new Calibrator(input, threads, cancellation)
            .Run((done, all) => ticker.Show(() => $"{done} of {all} fits done", (double)done / all));
        terminal.Error.Status("");
        return result;
    }

    /// <summary>A scenario or a study in the way is replaced only if an earlier calibration wrote it.</summary>
    private static void RefuseOthersWork(string[] paths)
    {
        const string Remedy = "Choose another folder with --out.";
        foreach (string path in paths.Where(path => path.EndsWith(".yaml", StringComparison.Ordinal) && File.Exists(path)))
        {
            if (FileSystem.Attempt(path, Remedy, () => File.ReadLines(path).FirstOrDefault())?.StartsWith(
                CalibratedFiles.Signature, StringComparison.Ordinal) == false)
            {
                throw FileSystem.Refusal(path, "layby calibrate did not write this file, and will not replace it.", Remedy);
            }
        }
    }

    private static void Deliver(CalibrationSetup setup, CalibrationResult result, string[] paths, bool json, Terminal terminal)
    {
        string document = ResultFile.Document(result);
        try
        {
            AtomicFile.Write(paths[0], CalibratedFiles.Scenario(setup, result));
            AtomicFile.Write(paths[1], CalibratedFiles.Study(result));
            AtomicFile.Write(paths[2], $"{document}\n");
            AtomicFile.Write(paths[3], CalibrationReport.Of(setup.Loaded.Scenario, result));
        }
        finally
        {
            // Even if the disk has filled up, the work is not lost.
            if (json)
            {
                terminal.Out.Document(document);
            }
            else
            {
                CalibrationView.Show(terminal.Out, result);
            }
        }

        if (result.BeatsSimpleRules != true && (json || !terminal.Out.IsTerminal))
        {
            terminal.Warn(result.Verdict);
        }

        terminal.Error.Line($"Wrote {Wording.List(paths)}");
        terminal.Error.Line(
            $"For the plan that holds up under the doubt that is left: layby study {Wording.ShellWord(paths[1])}");
    }
}
