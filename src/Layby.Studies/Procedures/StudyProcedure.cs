using System.Collections.Concurrent;
using Layby.Files;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Numerics;
using Layby.Studies.Definition;
using Layby.Studies.Jobs;
using Layby.Studies.Output;
using Layby.Studies.Results;

namespace Layby.Studies.Procedures;

/// <summary>
/// A study of one kind: its numbered jobs, which need nothing of one another, and the last pass that joins them.
/// </summary>
internal abstract class StudyProcedure(Study study)
{
    private readonly ConcurrentDictionary<string, bool> _files = new() { [study.File] = true };
    private readonly ConcurrentDictionary<(string?, int?, string), Fault> _warnings = [];

    public Study Study => study;

    public abstract int Jobs { get; }

    /// <summary>The name of the file that says what to build.</summary>
    public abstract string PlansFile { get; }

    /// <summary>The files that have been read.</summary>
    public IEnumerable<string> Inputs => _files.Keys;

    /// <summary>One for each place and key, however many cases share it.</summary>
    public IEnumerable<Fault> Warnings => _warnings.Values.OrderBy(warning => (warning.File, warning.Line, warning.Key));

    protected FindPlanRequest Find => new(study.Solver, study.Seed, study.Effort, study.SimulationSeed);

    public static StudyProcedure For(Study study) =>
        study.Vary.Count > 0 ? new SweepStudy(study) : study.Stages.Count > 0 ? new StagesStudy(study) : new FuturesStudy(study);

    /// <summary>Jobs count from 0 here, and from 1 for users.</summary>
    public abstract string Label(int job);

    public PlanningJob Prepare(int job)
    {
        try
        {
            return new PlanningJob(Label(job)) { Job = new Job(Label(job), InputOf(job), Find, shown: true) };
        }
        catch (InputException input)
        {
            return new PlanningJob(Label(job)) { Errors = input.Faults, Failure = JobFailure.Of(input) };
        }
    }

    /// <exception cref="InputException">There are errors that leave nothing worth running.</exception>
    public PlanningJob[] PrepareAll(int threads, CancellationToken cancellation)
    {
        PlanningJob[] jobs = Threads.Map([.. Enumerable.Range(0, Jobs)], threads, Prepare, cancellation);
        cancellation.ThrowIfCancellationRequested();
        if (this is SweepStudy ? jobs.All(job => job.Job is null) : jobs.Any(job => job.Job is null))
        {
            throw new InputException(
                ReadContext.InFileOrder(jobs.SelectMany(job => job.Errors).DistinctBy(f => (f.File, f.Line, f.Key))));
        }

        Check(jobs);
        return jobs;
    }

    /// <exception cref="StudyStoppedException">A job that the last pass needs has no result.</exception>
    public abstract StudyOutput Conclude(PlanningJob[] jobs, JobScheduler scheduler);

    protected abstract JobScenario InputOf(int job);

    /// <summary>Refuses cases that are each sound, but do not go together.</summary>
    protected virtual void Check(PlanningJob[] jobs)
    {
    }

    protected JobScenario Read(IReadOnlyList<Setting> changes)
    {
        LoadedScenario loaded = study.Load(changes);
        foreach (string file in loaded.Files)
        {
            _files[file] = true;
        }

        foreach (Fault warning in loaded.Warnings)
        {
            _warnings.TryAdd((warning.File, warning.Line, warning.Key), warning);
        }

        return new JobScenario(loaded.Scenario, () => study.Load(changes).Scenario);
    }

    /// <summary>One plan must mean the same in every case.</summary>
    protected void RefuseOtherLayouts(PlanningJob[] jobs)
    {
        Scenario first = jobs[0].Job!.Input.Load();
        foreach (PlanningJob job in jobs.Skip(1))
        {
            Scenario other = job.Job!.Input.Load();
            string? differing = !other.Sites.Select(site => site.Id).SequenceEqual(first.Sites.Select(site => site.Id)) ? "sites"
                : !other.Sites.Select(site => site.Existing).SequenceEqual(first.Sites.Select(site => site.Existing))
                    ? "existing chargers"
                : !other.Days.Select(day => day.Id).SequenceEqual(first.Days.Select(day => day.Id)) ? "day types" : null;
            if (differing is not null)
            {
                throw new SourceLocation(study.File).Refuse(
                    $"The {differing} differ between {jobs[0].Label} and {job.Label}.",
                    "Keep them the same throughout. To keep a site closed, set its max_fixed to 0. "
                        + "To leave out a day type, set its per_year to 0.");
            }
        }
    }

    protected static void RequireAll(PlanningJob[] jobs)
    {
        if (jobs.Any(job => job.Summary is null))
        {
            throw new StudyStoppedException();
        }
    }
}
