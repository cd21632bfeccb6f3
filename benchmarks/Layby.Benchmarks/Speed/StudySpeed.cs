using System.Diagnostics;
using Layby.Tests;
using static Layby.Benchmarks.Markdown;

namespace Layby.Benchmarks;

/// <summary>How a study's time falls with workers, and how its memory grows with jobs.</summary>
internal static class StudySpeed
{
    private static readonly int[] Turns = [1, 2, 2, 1];

    public static void Workers()
    {
        // The study's own process and the database share the cores with the workers, which tells most where jobs are short.
        (string Example, string Sweep)[] sweeps =
        [
            ("holiday", "vary: {demand.scale: {from: 0.65, to: 1, step: 0.05}, mobile.rent_per_day: [600, 1200, 2400]}"),
            ("nei-yi", "vary: {limits.budget: {from: 7e6, to: 14e6, step: 1e6}, demand.scale: {from: 0.5, to: 1.2, step: 0.05}}"),
        ];
        if (Postgres.Absence is { } absence)
        {
            Console.WriteLine($"\nWorkers are skipped. {absence}");
            return;
        }

        using Postgres postgres = new();
        Table("Workers of one thread each", "Sweep on", "Jobs", "One worker, seconds", "Two", "Ratio", "Same results.csv");
        foreach ((string example, string sweep) in sweeps)
        {
            // In turn and more than once, so that a busy spell on the machine does not decide the ratio.
            (int Workers, Outcome Run)[] runs =
                [.. Turns.Select(workers => (workers, Queued(example, sweep, postgres, workers)))];
            double Least(int workers) => runs.Where(run => run.Workers == workers).Min(run => run.Run.Seconds);
            Row(
                example, $"{runs[0].Run.Csv.Count('\n') - 1}", $"{Least(1):0.0}", $"{Least(2):0.0}",
                $"{Least(1) / Least(2):0.00}", runs.DistinctBy(run => run.Run.Csv).Count() == 1 ? "yes" : "no");
        }
    }

    public static void Memory()
    {
        Table("A sweep on the starter example", "Jobs", "Seconds", "Memory, MB: median", "Peak");
        foreach (int scales in new[] { 10, 30, 300 })
        {
            string sweep = $"vary: {{demand.scale: {{from: 1, to: {1 + ((scales - 1) / 1000.0)}, step: 0.001}}, "
                + "costs.time_per_hour: {from: 11, to: 20, step: 1}}";
            Outcome run = Study("starter", sweep, null);
            Row($"{10 * scales:N0}", $"{run.Seconds:0.0}", $"{run.Memory.MedianBytes >> 20}", $"{run.Memory.PeakBytes >> 20}");
        }
    }

    private static Outcome Queued(string example, string sweep, Postgres postgres, int workers)
    {
        string queue = postgres.NewDatabase();
        List<Process> started =
            [.. Enumerable.Range(0, workers).Select(_ => Tool.Today.Start(queue, "worker", "--threads", "1"))];
        try
        {
            // A worker's first line says that it is ready.
            started.ForEach(worker => _ = (worker.StandardError.ReadLine(), worker.StandardError.ReadToEndAsync()));
            return Study(example, sweep, queue, "--queue");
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
        File.WriteAllText(
            Path.Combine(folder, "study.yaml"), $"scenario: '{Tool.Example(example).Replace("'", "''")}'\n{sweep}\n");
        ((_, Footprint memory), double seconds) = Timing.Once(
            () => Tool.Today.Run(queue, ["study", folder, "--out", folder, .. flags]));
        string csv = File.ReadAllText(Path.Combine(folder, "results.csv"));
        Directory.Delete(folder, recursive: true);
        return new Outcome(seconds, memory, csv);
    }

    private sealed record Outcome(double Seconds, Footprint Memory, string Csv);
}
