using System.Text.Json;
using Layby.Files;
using Layby.Files.Documents;

namespace Layby.Studies.Jobs;

/// <summary>
/// Where answers are kept, each written whole or not at all. A file that is there is a job that is done, so nothing else
/// need be recorded for a study to resume.
/// </summary>
internal sealed class JobFolder(string root)
{
    public string ResultPath(Job job) =>
        job.Shown ? Path.Combine(root, "jobs", job.Name, "result.json") : Path.Combine(root, "work", $"{job.Name}.json");

    /// <summary>The job's own answer; null if there is none, or it has been damaged.</summary>
    public string? Read(Job job) => ReadJson(File.Exists(OwnPath(job)) ? OwnPath(job) : ResultPath(job));

    public JobFailure? LastFailure(Job job) =>
        ReadJson(FailurePath(job)) is { } json ? JsonSerializer.Deserialize<JobFailure>(json, ResultFile.Options) : null;

    public void Keep(Job job, JobAnswer answer)
    {
        if (answer.Json is null)
        {
            AtomicFile.Write(FailurePath(job), JsonSerializer.Serialize(answer.Failure, ResultFile.Options));
            return;
        }

        AtomicFile.Write(ResultPath(job), $"{answer.Json}\n");
        Delete(OwnPath(job));
        Delete(FailurePath(job));
    }

    /// <summary>
    /// Shows a better result in the job's place or, given null, its own. Its own is kept, so that what is shared never depends
    /// on earlier runs. In this order of steps, a study killed between any two loses nothing.
    /// </summary>
    public void Show(Job job, string? better)
    {
        if (better is null && !File.Exists(OwnPath(job)))
        {
            return;
        }

        string own = Read(job)!, wanted = better is null ? own : $"{better}\n";
        if (better is not null && !File.Exists(OwnPath(job)))
        {
            AtomicFile.Write(OwnPath(job), own);
        }

        if (ReadJson(ResultPath(job)) != wanted)
        {
            AtomicFile.Write(ResultPath(job), wanted);
        }

        if (better is null)
        {
            Delete(OwnPath(job));
        }
    }

    private static string? ReadJson(string path)
    {
        try
        {
            string? text = File.Exists(path) ? File.ReadAllText(path) : null;
            using JsonDocument? whole = text is null ? null : JsonDocument.Parse(text);
            return text;
        }
        catch (JsonException)
        {
            return null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new SourceLocation(path).Refuse(
                $"This file cannot be read ({e.Message.TrimEnd('.')}).", "Check its permissions.");
        }
    }

    private static void Delete(string path)
    {
        if (File.Exists(path))
        {
            File.Delete(path);
        }
    }

    private string OwnPath(Job job) => Path.Combine(root, "work", $"{job.Name}.own.json");

    private string FailurePath(Job job) => Path.Combine(root, "work", $"{job.Name}.failure.json");
}
