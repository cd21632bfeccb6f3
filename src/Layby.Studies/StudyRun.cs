using Layby.Files.Documents;
using Layby.Formatting;
using Layby.Studies.Jobs;
using Layby.Studies.Output;
using Layby.Studies.Procedures;
using Layby.Studies.Results;

namespace Layby.Studies;

/// <summary>The steps of running a study, whatever its kind and wherever its jobs are done.</summary>
internal sealed class StudyRun(StudyProcedure procedure, JobScheduler scheduler)
{
    /// <summary>The names of the files that it writes at the top of its folder.</summary>
    public static IEnumerable<string> Outputs(StudyProcedure procedure) =>
        ["results.csv", procedure.PlansFile, "summary.json", "report.html"];

    /// <summary>Does those of the numbered jobs that have no result yet.</summary>
    public void Plan(PlanningJob[] jobs)
    {
        ReportErrors(jobs);
        Job[] sound = [.. jobs.Select(job => job.Job).OfType<Job>()];
        IReadOnlyDictionary<string, JobFailure> failures = scheduler.Do("Planning", sound);
        foreach (PlanningJob job in jobs.Where(job => job.Job is not null))
        {
            job.Failure = failures.GetValueOrDefault(job.Job!.Name);
            job.Summary = job.Failure is null ? scheduler.Summary(job.Job) : null;
        }
    }

    /// <summary>Takes the numbered jobs as other runs have left them.</summary>
    public void Collect(PlanningJob[] jobs)
    {
        ReportErrors(jobs);
        foreach (PlanningJob job in jobs.Where(job => job.Job is not null))
        {
            job.Summary = scheduler.Folder.Read(job.Job!) is { } json ? ResultSummary.Of(json) : null;
            if (job.Summary is null && (job.Failure = scheduler.Folder.LastFailure(job.Job!)) is { } failure)
            {
                scheduler.Report(job.Label, failure);
            }
        }

        if (jobs.Index().Where(job => job.Item.Status == "missing").Select(job => job.Index + 1).ToArray() is [_, ..] missing)
        {
            string numbers = string.Join(',', missing.Take(200)) + (missing.Length > 200 ? ",…" : "");
            scheduler.Report(
                $"No result for {Wording.Count(missing.Length, "job")}",
                new JobFailure([$"These have not run, or ran on other inputs: {numbers}. Run each with --job, "
                    + "or leave out --collect to run them here."]));
        }
    }

    /// <summary>The last pass, and the files.</summary>
    /// <exception cref="StudyStoppedException">Too much has failed for there to be anything to conclude.</exception>
    public StudyOutput Conclude(PlanningJob[] jobs, string folder)
    {
        StudyOutput conclusion = jobs.Any(job => job.Summary is not null)
            ? procedure.Conclude(jobs, scheduler)
            : throw new StudyStoppedException();
        string[] texts =
            [
                conclusion.Results.ToCsv(), conclusion.Plans, $"{conclusion.ToJson()}\n",
                StudyReport.Of(procedure.Study, conclusion),
            ];
        foreach ((string name, string text) in Outputs(procedure).Zip(texts))
        {
            AtomicFile.Write(Path.Combine(folder, name), text);
        }

        return conclusion;
    }

    /// <summary>One bad value spoils many jobs of a grid, and is told once.</summary>
    private void ReportErrors(PlanningJob[] jobs)
    {
        IEnumerable<PlanningJob> unread = jobs.Where(job => job.Job is null);
        foreach (IGrouping<string, PlanningJob> same in unread.GroupBy(job => string.Concat(job.Failure!.Lines)))
        {
            string others = same.Count() > 1 ? $" and {Wording.Count(same.Count() - 1, "more job")}" : "";
            scheduler.Report(same.First().Label + others, same.First().Failure!);
        }
    }
}
