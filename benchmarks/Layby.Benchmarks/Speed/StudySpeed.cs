using System.Diagnostics;
using Layby.Tests;
using static Layby.Benchmarks.Markdown;

namespace Layby.Benchmarks;

/// <summary>How a study's time falls with workers, and how its memory grows with jobs.</summary>
internal static class StudySpeed
{
    public static void Workers()
    {
        const string Sweep =
            "vary: {limits.budget: {from: 7e6, to: 14e6, step: 1e6}, demand.ev_share: {from: 0.05, to: 0.12, step: 0.005}}";
        Table("A sweep of 120 jobs on nei-yi", "Run by", "One, seconds", "Two", "Ratio", "Same results.csv");
        Outcome local = Study("nei-yi", Sweep, null, "--threads", "1");
        void Compare(string name, Outcome one, Outcome two) => Row(
            name, $"{one.Seconds:0.0}", $"{two.Seconds:0.0}", $"{one.Seconds / two.Seconds:0.00}",
            one.Csv == local.Csv && two.Csv == local.Csv ? "yes" : "no");
        Compare("Local threads", local, Study("nei-yi", Sweep, null, "--threads", "2"));
        if (Postgres.Absence is { } absence)
        {
            Row("Workers", $"skipped: {absence}", "", "", "");
            return;
        }

        using Postgres postgres = new();
        Compare("Workers of one thread", Queued(Sweep, postgres, workers: 1), Queued(Sweep, postgres, workers: 2));
    }

    public static void Memory()
    {
        Table("A sweep on the starter example", "Jobs", "Seconds", "Peak memory, MB");
        foreach (int scales in new[] { 2, 20, 200 })
        {
            string sweep = $"vary: {{demand.scale: {{from: 1, to: {1 + ((scales - 1) / 1000.0)}, step: 0.001}}, "
                + "costs.time_per_hour: {from: 11, to: 20, step: 1}}";
            Outcome run = Study("starter", sweep, null);
            Row($"{10 * scales:N0}", $"{run.Seconds:0.0}", $"{run.PeakBytes >> 20}");
        }
    }

    private static Outcome Queued(string sweep, Postgres postgres, int workers)
    {
        string queue = postgres.NewDatabase();
        List<Process> started = [.. Enumerable.Range(0, workers).Select(_ => Tool.Start(queue, "worker", "--threads", "1"))];
        try
        {
            // A worker's first line says that it is ready.
            started.ForEach(worker => _ = (worker.StandardError.ReadLine(), worker.StandardError.ReadToEndAsync()));
            return Study("nei-yi", sweep, queue, "--queue");
        }
        finally
        {
            started.ForEach(worker => worker.Kill());
            started.ForEach(worker => worker.Dispose());
        }
    }

    private static Outcome Study(string example, string sweep, string? queue, params string[] flags)
    {
        string folder = Directory.CreateTempSubdirectory("layby-").FullName;
        File.WriteAllText(Path.Combine(folder, "study.yaml"), $"scenario: '{Tool.Example(example).Replace("'", "''")}'\n{sweep}\n");
        ((_, long bytes), double seconds) = Timing.Once(() => Tool.Run(queue, ["study", folder, "--out", folder, .. flags]));
        string csv = File.ReadAllText(Path.Combine(folder, "results.csv"));
        Directory.Delete(folder, recursive: true);
        return new Outcome(seconds, bytes, csv);
    }

    private sealed record Outcome(double Seconds, long PeakBytes, string Csv);
}
