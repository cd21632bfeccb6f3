using System.Diagnostics;
using System.Globalization;
using CsvHelper;
using Layby.Cli;
using Layby.Files;

namespace Layby.Studies.Tests;

/// <summary>A scratch folder with a scenario and a study, and the means to run it and read what it writes.</summary>
public abstract class StudyFolder : Workspace
{
    protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    protected string StudyPath => At("study.yaml");

    /// <summary>A seeded road of three sites, so small that every plan can be tried.</summary>
    protected static string SmallRoad(int seed, int mostFixed)
    {
        Random random = new(seed);
        string Site(int i) => $"{{id: s{i}, km: {(60 * i) + random.Next(15, 55)}, max_fixed: {mostFixed}, "
            + $"waiting_bays: {random.Next(2, 8)}, opening_cost: {random.Next(3) * 40000}, "
            + $"existing: {(random.Next(5) == 0 ? 1 : 0)}}}";
        return $$$"""
            format: 1
            currency: EUR
            road: {interchanges: [{id: A, km: 0}, {id: B, km: {{{random.Next(60, 140)}}}}, {id: C, km: 200}]}
            sites: [{{{Site(0)}}}, {{{Site(1)}}}, {{{Site(2)}}}]
            demand:
              od:
                - {origin: A, destination: C, trips: {{{random.Next(400, 800)}}}}
                - {origin: C, destination: A, trips: {{{random.Next(100, 500)}}}}
                - {origin: B, destination: C, trips: {{{random.Next(100, 600)}}}}
              profile: [1, 2, 6, 5, 8, 3]
              ev_share: 0.1
            vehicles: [{id: car, battery_kwh: 60, kwh_per_100km: 19, soc: {mean: 0.55, sd: 0.15, min: 0.2}}]
            charging: {minutes: 25, cv: 0.5}
            fixed: {kw: 150, price: 100000, life_years: 10, upkeep_per_day: 10}
            costs: {time_per_hour: 15, anxiety_per_hour: 20, failure: 60, discount_rate: 0.05}
            method: {step_min: 15}

            """;
    }

    protected static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    protected static async Task Until(Func<bool> condition, Process alive)
    {
        for (long start = Stopwatch.GetTimestamp(); !condition(); await Task.Delay(10, Cancellation))
        {
            Assert.False(alive.HasExited && !condition(), "The process ended first.");
            Assert.True(Stopwatch.GetElapsedTime(start) < TimeSpan.FromMinutes(3), "It never came to pass.");
        }
    }

    protected Run Study(string yaml, params string[] flags)
    {
        Write("study.yaml", yaml);
        return Layby(["study", StudyPath, "--out", Out, .. flags]);
    }

    protected Dictionary<string, string>[] Rows(string file = "results.csv")
    {
        using CsvReader csv = new(new StreamReader(Path.Combine(Out, file)), CultureInfo.InvariantCulture);
        csv.Read();
        csv.ReadHeader();
        List<Dictionary<string, string>> rows = [];
        while (csv.Read())
        {
            rows.Add(csv.HeaderRecord.ToDictionary(heading => heading, csv.GetField));
        }

        return [.. rows];
    }

    /// <summary>Every answer in the folder, and when it was written.</summary>
    protected Dictionary<string, DateTime> Answers(string under = "") =>
        !Directory.Exists(Path.Combine(Out, under))
            ? []
            : Directory.GetFiles(Path.Combine(Out, under), "*.json", SearchOption.AllDirectories)
            .Where(path => Path.GetDirectoryName(path) != Out).ToDictionary(path => path, File.GetLastWriteTimeUtc);

    /// <summary>Every plan of fixed chargers, evaluated in the scenario with some changes.</summary>
    protected Result[] EveryPlan(params string[] settings)
    {
        Planner planner = new(ScenarioFile.Load(Folder, settings));
        IEnumerable<SitePlan[]> plans = planner.Scenario.Sites.Aggregate<Site, IEnumerable<SitePlan[]>>([[]], (soFar, site) =>
            from plan in soFar
            from chargers in Enumerable.Range(site.Existing, site.MaxFixed - site.Existing + 1)
            select (SitePlan[])[.. plan, new SitePlan(site.Id, chargers)]);
        return [.. plans.Select(plan => planner.Evaluate(plan, null, Cancellation))];
    }

    protected Tool Start(string queue, params string[] args) => new(Folder, queue, args);

    /// <summary>The tool as a process of its own, with all that it has said so far.</summary>
    protected sealed class Tool : IDisposable
    {
        private readonly System.Collections.Concurrent.ConcurrentQueue<string> lines = [];

        public Tool(string folder, string queue, string[] args)
        {
            Process = Process.Start(new ProcessStartInfo("dotnet", [typeof(App).Assembly.Location, .. args])
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["LAYBY_QUEUE"] = queue },
            });
            Process.OutputDataReceived += (_, line) => lines.Enqueue(line.Data);
            Process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data);
            Process.BeginOutputReadLine();
            Process.BeginErrorReadLine();
        }

        public Process Process { get; }

        public string Said => string.Join('\n', lines);

        public async Task<string> Exits(int code)
        {
            await Process.WaitForExitAsync(Cancellation).WaitAsync(TimeSpan.FromMinutes(3), Cancellation);
            Assert.True(Process.ExitCode == code, $"Exit code {Process.ExitCode}, not {code}.\n{Said}");
            return Said;
        }

        public void Kill()
        {
            Process.Kill();
            Process.WaitForExit();
        }

        public void Dispose()
        {
            Kill();
            Process.Dispose();
        }
    }
}
