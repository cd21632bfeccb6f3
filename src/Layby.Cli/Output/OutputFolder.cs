using Layby.Files;
using Layby.Files.Documents;
using Layby.Files.Exports;
using Layby.Reports.Pages;

namespace Layby.Cli.Output;

/// <summary>The --out folder, shown to be safe and writable before any long work starts.</summary>
internal sealed class OutputFolder : IDisposable
{
    private const string Remedy = "Choose another folder with --out.";

    private readonly string folder;
    private readonly bool existed;
    private readonly List<(string Path, Action<string, Result> Save)> files = [];
    private string? staleMap;

    private OutputFolder(string folder) => (this.folder, existed) = (folder, Path.Exists(folder));

    /// <summary>Makes the folder, having checked that no output would replace an input.</summary>
    /// <exception cref="InputException">It cannot be written, or an input is in the way.</exception>
    public static OutputFolder Reserve(string folder, LoadedScenario loaded, string? givenPlan = null) =>
        FileSystem.Attempt(folder, Remedy, () =>
        {
            var output = new OutputFolder(folder);
            output.files.Add((Path.Combine(folder, "result.json"), ResultFile.Save));

            // A plan that is already in place is left as it is, with whatever notes its author keeps in it.
            string planPath = Path.Combine(folder, "plan.csv");
            if (givenPlan is null || !FileSystem.SameFile(planPath, givenPlan))
            {
                output.files.Add((planPath, (path, result) => PlanFile.Save(path, result.Plan)));
            }

            output.files.Add(
                (Path.Combine(folder, "report.html"), (path, result) => AtomicFile.Write(path, Report.Of(loaded, result))));
            output.AddExports(loaded);
            Prepare(
                folder, output.files.Select(file => file.Path), givenPlan is null ? loaded.Files : [.. loaded.Files, givenPlan]);
            return output;
        });

    /// <summary>Makes a folder, having checked that some files can be written in it, and that none is an input.</summary>
    public static void Prepare(string folder, IEnumerable<string> files, IReadOnlyList<string> inputs) =>
        FileSystem.Attempt(folder, Remedy, () =>
        {
            RefuseObstacles(files, inputs);
            FileSystem.MakeFolder(folder, Remedy);
            return File.Create(Path.Combine(folder, $".{Path.GetRandomFileName()}"), 1, FileOptions.DeleteOnClose);
        }).Dispose();

    /// <summary>Writes each file whole or not at all, and returns their paths.</summary>
    public IReadOnlyList<string> Write(Result result)
    {
        // Side by side, which is quicker, and lets the others be written if one cannot be.
        string[] written = Task.WhenAll(files.Select(file => Task.Run(() => FileSystem.Attempt(file.Path, Remedy, () =>
        {
            file.Save(file.Path, result);
            return file.Path;
        })))).GetAwaiter().GetResult();
        if (staleMap is { } map)
        {
            FileSystem.Attempt(map, "It shows an earlier plan: delete it.", () =>
            {
                File.Delete(map);
                return map;
            });
        }

        return written;
    }

    /// <summary>Takes back a folder that was made for results that never came.</summary>
    public void Dispose()
    {
        if (!existed && Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any())
        {
            Directory.Delete(folder);
        }
    }

    private void AddExports(LoadedScenario loaded)
    {
        files.Add((Path.Combine(folder, "results.xlsx"), (path, result) => ResultWorkbook.Save(path, loaded.Scenario, result)));
        string map = Path.Combine(folder, "sites.geojson");
        if (SiteMap.CanBeDrawn(loaded.Scenario))
        {
            files.Add((map, (path, result) => SiteMap.Save(path, loaded.Scenario, result)));
        }
        else if (File.Exists(map) && SiteMap.IsOurs(map) && !loaded.Files.Any(input => FileSystem.SameFile(map, input)))
        {
            // An earlier run's map would pass for this one's.
            staleMap = map;
        }
    }

    private static void RefuseObstacles(IEnumerable<string> files, IReadOnlyList<string> inputs)
    {
        foreach (string path in files)
        {
            if (inputs.Any(input => FileSystem.SameFile(path, input)))
            {
                throw FileSystem.Refusal(path, "This is one of the inputs, and the results would replace it.", Remedy);
            }

            if (Directory.Exists(path))
            {
                throw FileSystem.Refusal(path, "This is a folder, where the results need a file.", Remedy);
            }

            // Finds a file that is read-only, or that a spreadsheet holds open, without changing it.
            if (File.Exists(path))
            {
                FileSystem.Attempt(path, "Close it in other programs, or choose another folder with --out.", () =>
                    File.Open(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite)).Dispose();
            }
        }
    }
}
