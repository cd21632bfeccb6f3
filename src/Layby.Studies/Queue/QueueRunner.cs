using System.Diagnostics;
using Hangfire;
using Hangfire.States;
using Hangfire.Storage;

namespace Layby.Studies;

/// <summary>Puts jobs in the queue, and waits for workers to do them.</summary>
internal sealed class QueueRunner(QueueDatabase database, IStudyLog log) : IRunner
{
    private static readonly TimeSpan Review = TimeSpan.FromSeconds(20);

    private readonly BackgroundJobClient _client = new(database.Storage);
    private bool _alone;

    public void Run(IReadOnlyList<Job> jobs, Action<Job, Answer> ended, CancellationToken cancellation)
    {
        Dictionary<string, Job> waiting = [];
        foreach (Job job in jobs)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                Submit(job);
                waiting[job.Name] = job;
            }
            catch (InputException input)
            {
                ended(job, new Answer(null, Failure.Of(input)));
            }
        }

        long began = Stopwatch.GetTimestamp();
        for (TimeSpan review = Review / 10; waiting.Count > 0;)
        {
            Dictionary<string, string?> unfinished = database.Unfinished([.. waiting.Keys]);
            foreach (Job job in waiting.Values.Where(job => !unfinished.ContainsKey(job.Name)).ToArray())
            {
                if (database.Answer(job.Name) is { } answer)
                {
                    ended(job, answer);
                    waiting.Remove(job.Name);
                }
                else
                {
                    Submit(job);
                }
            }

            if (unfinished.Count > 0 && Stopwatch.GetElapsedTime(began) > review)
            {
                // Hangfire gives a job up if the database was away when its worker finished.
                unfinished.Take(50).Where(job => !IsLive(job.Value)).ToList().ForEach(job => Submit(waiting[job.Key]));
                SayIfAlone();
                review += Review;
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

    private bool IsLive(string? ticket)
    {
        using IStorageConnection connection = database.Storage.GetConnection();
        return ticket is not null && connection.GetStateData(ticket)?.Name is "Enqueued" or "Processing";
    }

    private void SayIfAlone()
    {
        bool alone = !database.Storage.GetMonitoringApi().Servers()
            .Any(server => server.Queues.Contains(QueueDatabase.QueueName));
        if (alone && !_alone)
        {
            log.Note($"Waiting for workers. Start layby worker, of version {Job.Version}, on any machines, "
                + $"with the same {QueueAddress.Variable}.");
        }

        _alone = alone;
    }
}
