using Hangfire.Common;
using Hangfire.Server;
using Hangfire.States;
using Layby.Formatting;

namespace Layby.Studies.Queue;

/// <summary>Does the queue's jobs, one to a thread, until it is stopped.</summary>
internal static class Worker
{
    public static void Run(QueueDatabase database, int threads, Action<string> log, CancellationToken cancellation)
    {
        // Nobody watches a worker, so it waits out any error of the database's, and not only an outage.
        DatabaseRetry retry = new(DatabaseErrors.Caused, log);
        JobFetcher fetcher = new(database, retry);
        string[] queues = [QueueDatabase.QueueName];
        database.Storage.QueueProviders.Add(fetcher, queues);
        BackgroundProcessingServerOptions options = new()
        {
            HeartbeatInterval = QueueDatabase.Silence / 3,

            // Hangfire restarts a server that is cut off for this long, and would otherwise wait minutes between tries.
            ServerTimeout = TimeSpan.FromDays(1),
            RetryDelay = _ => DatabaseRetry.Interval,
            ShutdownTimeout = QueueDatabase.Silence / 3,
        };
        JobPerformer performer = new(new QueuedJob(database, retry, log), cancellation);
        Hangfire.Server.Worker process = new(queues, performer, new Requeuer());
        using BackgroundProcessingServer server = new(
            database.Storage, [process.UseBackgroundPool(threads)],
            new Dictionary<string, object> { ["Queues"] = queues, ["WorkerCount"] = threads }, options);
        using CancellationTokenRegistration stop = cancellation.Register(server.SendStop);
        log($"Working on up to {Wording.Count(threads, "job")} at a time. Ctrl-C returns unfinished jobs to the queue.");
        fetcher.Listen(cancellation);
    }

    /// <summary>Only the worker's own stop ends a job. Hangfire would also end one that seemed abandoned in an outage.</summary>
    private sealed class JobPerformer(QueuedJob job, CancellationToken stop) : IBackgroundJobPerformer
    {
        public object? Perform(PerformContext context)
        {
            job.Do((string)context.BackgroundJob.Job.Args[0], stop);
            return null;
        }
    }

    /// <summary>A job's own failure is its answer. So one that Hangfire sees fail has none yet, and stays queued.</summary>
    private sealed class Requeuer : IBackgroundJobStateChanger
    {
        private readonly BackgroundJobStateChanger _changer = new(new JobFilterCollection());

        public IState ChangeState(StateChangeContext context) => _changer.ChangeState(context.NewState is not FailedState
            ? context
            : new StateChangeContext(
                context.Storage, context.Connection, context.BackgroundJobId, new EnqueuedState(QueueDatabase.QueueName),
                context.ExpectedStates?.ToArray()));
    }
}
