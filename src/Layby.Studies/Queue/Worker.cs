using System.Diagnostics;
using Hangfire;

namespace Layby.Studies;

/// <summary>Does the queue's jobs, one to a thread, until it is stopped.</summary>
internal static class Worker
{
    public static void Run(QueueDatabase database, int threads, Action<string> log, CancellationToken cancellation)
    {
        BackgroundJobServerOptions options = new()
        {
            Queues = [QueueDatabase.QueueName],
            WorkerCount = threads,
            Activator = new Activator(new QueuedJob(database, log)),
            HeartbeatInterval = QueueDatabase.Silence / 3,
            ServerCheckInterval = QueueDatabase.Silence,
            ServerTimeout = 4 * QueueDatabase.Silence,
        };
        using BackgroundJobServer server = new(options, database.Storage);
        log($"Working on up to {Wording.Count(threads, "job")} at a time. Ctrl-C hands unfinished jobs back.");
        cancellation.WaitHandle.WaitOne();
    }

    private sealed class Activator(QueuedJob job) : JobActivator
    {
        public override object ActivateJob(Type jobType) => job;
    }
}

/// <summary>What Hangfire calls. Its name and its method's are stored in the queue.</summary>
internal sealed class QueuedJob(QueueDatabase database, Action<string> log)
{
    private const int MostStarts = 4;

    /// <summary>
    /// A job's own failure is its answer. Whatever else goes wrong, the study that waits for it queues it again.
    /// </summary>
    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public void Do(string name, CancellationToken cancellation)
    {
        if (database.Start(name) is not var (hash, order, starts))
        {
            return;
        }

        if (starts > MostStarts)
        {
            string reason = $"{MostStarts} workers died or fell silent on this job. Give them more memory, or fewer --threads.";
            database.Finish(name, new Answer(null, new Failure([reason])));
            return;
        }

        try
        {
            log($"Started {name}");
            (long began, byte[] scenario) = (Stopwatch.GetTimestamp(), database.Scenario(hash));
            Answer answer = Job.Do(() => scenario, order, threads: 1, cancellation);
            database.Finish(name, answer);
            string taken = Figures.Duration(Stopwatch.GetElapsedTime(began).TotalSeconds);
            log($"{(answer.Json is null ? "Failed" : "Finished")} {name} in {taken}");
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            database.Unstart(name);
            throw new OperationCanceledException(cancellation);
        }
    }
}
