using System.Diagnostics;
using Layby.Formatting;
using Layby.Studies.Jobs;

namespace Layby.Studies.Queue;

/// <summary>What a worker does with a job from the queue. Its name and its method's are stored there.</summary>
internal sealed class QueuedJob(QueueDatabase database, DatabaseRetry retry, Action<string> log)
{
    private const int MostStarts = 4;

    public void Do(string name, CancellationToken cancellation)
    {
        if (retry.Run(() => database.Start(name), cancellation) is not var (hash, request, starts))
        {
            return;
        }

        if (starts > MostStarts)
        {
            string reason =
                $"{MostStarts} workers died or stopped responding on this job. Give them more memory, or fewer --threads.";
            retry.Run(() => database.Finish(name, new JobAnswer(null, new JobFailure([reason]))), cancellation);
            return;
        }

        try
        {
            (long began, byte[] scenario) = (Stopwatch.GetTimestamp(), retry.Run(() => database.Scenario(hash), cancellation));
            log($"Started {name}");
            JobAnswer answer = Job.Do(() => scenario, request, threads: 1, cancellation);
            string taken = NumberText.Duration(Stopwatch.GetElapsedTime(began).TotalSeconds);
            retry.Run(() => database.Finish(name, answer), cancellation, $"Keeping the answer of {name} until it can be stored.");
            log($"{(answer.Json is null ? "Failed" : "Finished")} {name} in {taken}");
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            HandBack(name);
            throw new OperationCanceledException(cancellation);
        }
    }

    private void HandBack(string name)
    {
        try
        {
            database.Unstart(name);
        }
        catch (Exception error) when (DatabaseErrors.Caused(error))
        {
            log($"{name} stays queued, for another worker to do once the database is back.");
        }
    }
}
