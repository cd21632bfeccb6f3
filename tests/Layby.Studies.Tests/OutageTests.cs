using System.Collections.Concurrent;
using System.Diagnostics;
using Layby.Studies.Queue;
using Layby.Tests;

namespace Layby.Studies.Tests;

/// <summary>The busy worker runs in this process, so that the database can be stopped exactly when a job starts.</summary>
[Trait("Tier", "Slow")]
public sealed class OutageTests(QueueServer postgres) : StudyFolder, IClassFixture<QueueServer>
{
    private const string Unreachable = "The database cannot be reached. Trying again";

    private readonly ConcurrentQueue<string> said = [];

    [Fact]
    public async Task A_busy_worker_an_idle_worker_and_a_waiting_study_all_outlast_an_outage_and_no_job_runs_twice()
    {
        (string queue, string otherQueue) = (postgres.NewDatabase(), postgres.NewDatabase());
        Study("solver: proportional\nvary: {demand.scale: [1, 2, 3]}", "--no-verify").Exits(0);
        using Tool idle = Start(otherQueue, "worker");
        using Tool study = Start(queue, "study", "study.yaml", "--queue", "--no-verify", "--out", "queued");
        await Until(() => idle.Said.Contains("Working on") && study.Said.Contains("Running"), study.Process);
        using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(Cancellation);
        Task busy = Work(queue, stopMode: "fast", stop.Token);

        await Until(
            () => Said("Keeping the answer") == 1 && study.Said.Contains(Unreachable) && idle.Said.Contains(Unreachable),
            study.Process);
        postgres.Server.Start();

        using Tool later = Start(otherQueue, "study", "study.yaml", "--queue", "--no-verify", "--out", "later");
        Assert.Contains("The database is back.", await study.Exits(0));
        await later.Exits(0);
        await stop.CancelAsync();
        await busy;
        Assert.Equal((3, 3), (Said("Started"), Said("Finished")));
        Assert.Equal(File.ReadAllText(At("out/results.csv")), File.ReadAllText(At("queued/results.csv")));
        Assert.Equal(File.ReadAllText(At("out/results.csv")), File.ReadAllText(At("later/results.csv")));
        Assert.DoesNotMatch($"{Postgres.Password}|Exception", study.Said + idle.Said + string.Concat(said));
    }

    [Fact]
    public async Task An_answer_is_stored_after_a_crash_of_the_database_though_no_study_waits_for_it()
    {
        string queue = postgres.NewDatabase();
        Write("study.yaml", "solver: proportional\nvary: {demand.scale: [1]}");
        using (Tool study = Start(queue, "study", "study.yaml", "--queue", "--no-verify"))
        {
            await Until(() => study.Said.Contains("Waiting for workers"), study.Process);
        }

        using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(Cancellation);
        using Process self = Process.GetCurrentProcess();
        Task busy = Work(queue, stopMode: "immediate", stop.Token);
        await Until(() => Said("Keeping the answer") == 1 || busy.IsCompleted, self);
        postgres.Server.Start();
        await Until(() => Said("Finished") == 1 || busy.IsCompleted, self);
        await stop.CancelAsync();
        await busy;

        using QueueDatabase database = new(queue);
        Assert.Contains("cost_per_day", database.Answer(said.Single(line => line.Contains("Started")).Split(' ')[1]).Json);
    }

    private int Said(string words) => said.Count(line => line.StartsWith(words, StringComparison.Ordinal));

    /// <summary>Runs a worker, and stops the database as its first job starts.</summary>
    private Task Work(string queue, string stopMode, CancellationToken stop) => Task.Factory.StartNew(
        () =>
        {
            using QueueDatabase database = new(queue);
            Worker.Run(database, threads: 1, Log, stop);

            void Log(string line)
            {
                said.Enqueue(line);
                if (line.StartsWith("Started", StringComparison.Ordinal) && Said("Started") == 1)
                {
                    postgres.Server.Stop(stopMode);
                }
            }
        },
        Cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
