using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Layby.Studies.Jobs;

/// <summary>Does jobs on this machine: one to a core or, where there are few, each on several.</summary>
internal sealed class LocalRunner(int threads) : IJobRunner
{
    public void Run(IReadOnlyList<Job> jobs, Action<Job, JobAnswer> ended, CancellationToken cancellation)
    {
        int each = Math.Max(1, threads / Math.Max(1, jobs.Count));
        try
        {
            Parallel.ForEach(
                Partitioner.Create(jobs, EnumerablePartitionerOptions.NoBuffering),
                new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation },
                job => ended(job, Job.Do(job.Input.Packed, job.Packed(), each, cancellation)));
        }
        catch (AggregateException all)
        {
            // A job's own failure is an answer, so this is the folder's: a full disk, say.
            cancellation.ThrowIfCancellationRequested();
            ExceptionDispatchInfo.Throw(all.InnerExceptions[0]);
        }
    }
}
