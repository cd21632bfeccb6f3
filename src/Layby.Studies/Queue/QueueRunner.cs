using System.Diagnostics;
using Hangfire;
using Hangfire.States;
using Hangfire.Storage;
using Layby.Studies.Jobs;

namespace Layby.Studies.Queue;

/// <summary>Puts jobs in the queue, and waits for workers to do them.</summary>
internal sealed class QueueRunner(QueueDatabase database, IStudyLog log) : IJobRunner
{
    private static readonly TimeSpan Review = TimeSpan.FromSeconds(20);

    private readonly BackgroundJobClient _client = new(database.Storage);
    private readonly DatabaseRetry _retry = new(DatabaseErrors.IsOutage, log.Note);
    private bool _alone;

    public void Run(IReadOnlyList<Job> jobs, Action<Job, JobAnswer> ended, CancellationToken cancellation)
    {
        Dictionary<string, Job> waiting = [];
        foreach (Job job in jobs)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                _retry.Run(() => Submit(job), cancellation);
                waiting[job.Name] = job;
            }
            catch (InputException input)
            {
                ended(job, new JobAnswer(null, JobFailure.Of(input)));
            }
        }

        long began = Stopwatch.GetTimestamp();
        for (TimeSpan review = Review / 10; waiting.Count > 0;)
        {
            Dictionary<string, string?> unfinished = _retry.Run(() => database.Unfinished([.. waiting.Keys]), cancellation);
            foreach (Job job in waiting.Values.Where(job => !unfinished.ContainsKey(job.Name)).ToArray())
            {
                if (_retry.Run(() => database.Answer(job.Name), cancellation) is { } answer)
                {
                    ended(job, answer);
                    waiting.Remove(job.Name);
                }
                else
                {
                    _retry.Run(() => Submit(job), cancellation);
                }
            }

            if (unfinished.Count > 0 && Stopwatch.GetElapsedTime(began) > review)
            {
                _retry.Run(() => RequeueLost(unfinished, waiting), cancellation);
                _retry.Run(SayIfAlone, cancellation);
                review = Stopwatch.GetElapsedTime(began) + Review;
            }

            // A search's short rounds must not wait on this, nor a long one be slowed by it.
            double waitedMs = Stopwatch.GetElapsedTime(began).TotalMilliseconds;
            cancellation.WaitHandle.WaitOne((int)Math.Min(Math.Min(10 + (waitedMs / 10), 5000), 100.0 * unfinished.Count));
            cancellation.ThrowIfCancellationRequested();
        }
    }

    private void Submit(Job job)
    {
        if (!database.HasScenario(job.Input.Hash))
        {
            database.PutScenario(job.Input.Hash, job.Input.Packed());
        }

        // Being queued twice does no harm: a worker skips a job that has its answer.
        if (database.Ask(job) is (false, var ticket) && !IsLive(ticket))
        {
            string name = job.Name;
            database.SetTicket(
                name, _client.Create<QueuedJob>(
                    queued => queued.Do(name, CancellationToken.None), new EnqueuedState(QueueDatabase.QueueName)));
        }
    }

    /// <summary>A database that crashes, or is replaced by its standby, can forget the last things that it was told.</summary>
    private void RequeueLost(Dictionary<string, string?> tickets, Dictionary<string, Job> jobs) =>
        tickets.Take(50).Where(job => !IsLive(job.Value)).ToList().ForEach(job => Submit(jobs[job.Key]));

    private bool IsLive(string? ticket)
    {
        using IStorageConnection connection = database.Storage.GetConnection();
        return ticket is not null && connection.GetStateData(ticket)?.Name is "Enqueued" or "Processing";
    }

    private void SayIfAlone()
    {
        // Just after an outage, workers have had no time to show that they are alive.
        bool alone = _retry.SinceRecovery > QueueDatabase.Silence && !database.HasWorkers();
        if (alone && !_alone)
        {
            log.Note($"Waiting for workers. Start layby worker, of version {Job.Version}, on any machines, "
                + $"with the same {QueueAddress.Variable}.");
        }

        _alone = alone;
    }
}
