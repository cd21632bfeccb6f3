using System.Collections.Concurrent;
using System.Text.Json;

namespace Layby.Studies.Jobs;

/// <summary>Hears how a study is getting on; perhaps from several threads.</summary>
internal interface IStudyLog
{
    void Note(string line);

    void Progress(string step, int done, int total);

    void Failed(string label, JobFailure failure);
}

/// <summary>A study cannot go on, for failures that have been reported.</summary>
internal sealed class StudyStoppedException() : Exception;

/// <summary>Hands out the jobs that have no answer yet, and files what comes back.</summary>
internal sealed class JobScheduler(JobFolder folder, IJobRunner runner, IStudyLog log, CancellationToken cancellation)
{
    private readonly ConcurrentQueue<JobFailure> _failures = [];
    private int _ran;

    public JobFolder Folder => folder;

    /// <summary>Jobs that were done in this run, rather than found done.</summary>
    public int Ran => _ran;

    public IReadOnlyCollection<JobFailure> Failures => _failures;

    public void Report(string label, JobFailure failure)
    {
        _failures.Enqueue(failure);
        log.Failed(label, failure);
    }

    /// <summary>Returns the failures, by the job's name.</summary>
    public IReadOnlyDictionary<string, JobFailure> Do(string step, IEnumerable<Job> jobs)
    {
        Job[] all = [.. jobs.DistinctBy(job => job.Name)];
        Job[] waiting = [.. all.Where(job => folder.Read(job) is null)];
        ConcurrentDictionary<string, JobFailure> failures = [];
        int done = all.Length - waiting.Length;
        if (waiting.Length > 0)
        {
            log.Progress(step, done, all.Length);
            runner.Run(waiting, Ended, cancellation);
        }

        return failures;

        void Ended(Job job, JobAnswer answer)
        {
            folder.Keep(job, answer);
            if (answer.Failure is { } failure)
            {
                Report(job.Label, failures[job.Name] = failure);
            }

            Interlocked.Increment(ref _ran);
            log.Progress(step, Interlocked.Increment(ref done), all.Length);
        }
    }

    /// <summary>For jobs that the next step needs every one of.</summary>
    /// <exception cref="StudyStoppedException">One failed.</exception>
    public void DoAll(string step, IEnumerable<Job> jobs)
    {
        if (Do(step, jobs).Count > 0)
        {
            throw new StudyStoppedException();
        }
    }

    public T Answer<T>(Job job) => JsonSerializer.Deserialize<T>(folder.Read(job)!, JobScenario.Json)!;

    public ResultSummary Summary(Job job) => ResultSummary.Of(folder.Read(job)!);
}
