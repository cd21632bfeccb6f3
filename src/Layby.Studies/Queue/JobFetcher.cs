using System.Data;
using Hangfire.PostgreSql;
using Hangfire.Storage;

namespace Layby.Studies.Queue;

/// <summary>
/// Takes jobs from Hangfire's queue for a worker's threads, one thread at a time. Left to itself, Hangfire would have each
/// idle thread poll, and listen on a connection of its own.
/// </summary>
internal sealed class JobFetcher(QueueDatabase database, DatabaseRetry retry) : IPersistentJobQueueProvider, IPersistentJobQueue
{
    /// <summary>After an outage every running job looks abandoned, until its worker has had this long to claim it.</summary>
    private static readonly TimeSpan ReclaimTime = TimeSpan.FromSeconds(3);

    private readonly IPersistentJobQueueProvider _provider = database.Storage.QueueProviders.GetProvider(QueueDatabase.QueueName);
    private readonly PostgreSqlJobQueue _queue = new(database.Storage);
    private readonly Lock _turn = new();

    /// <summary>Wakes the waiting thread as soon as a job is queued. Returns when cancelled.</summary>
    public void Listen(CancellationToken cancellation)
    {
        try
        {
            while (true)
            {
                Survive(() => database.ListenAsync(_queue.FetchNextJob, cancellation).GetAwaiter().GetResult(), cancellation);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The worker is stopping.
        }
    }

    public IFetchedJob Dequeue(string[] queues, CancellationToken cancellationToken)
    {
        lock (_turn)
        {
            IFetchedJob? job = null;
            while (job is null)
            {
                cancellationToken.WaitHandle.WaitOne((int)Math.Max(0, (ReclaimTime - retry.SinceRecovery).TotalMilliseconds));
                Survive(() => job = _queue.Dequeue(queues, cancellationToken), cancellationToken);
            }

            return job;
        }
    }

    public void Enqueue(IDbConnection connection, string queue, string jobId) => _queue.Enqueue(connection, queue, jobId);

    public IPersistentJobQueue GetJobQueue() => this;

    public IPersistentJobQueueMonitoringApi GetJobQueueMonitoringApi() => _provider.GetJobQueueMonitoringApi();

    /// <summary>A wait for a job can last for days, so a short query is what shows that the database is back.</summary>
    private void Survive(Action wait, CancellationToken cancellation)
    {
        try
        {
            wait();
        }
        catch (Exception error) when (DatabaseErrors.Caused(error))
        {
            retry.Run(database.CheckWritable, cancellation);
            cancellation.WaitHandle.WaitOne(DatabaseRetry.Interval);
        }
    }
}
