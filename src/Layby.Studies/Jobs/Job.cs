using System.Text;
using System.Text.Json;
using Layby.Validation;

namespace Layby.Studies.Jobs;

/// <summary>A request for one scenario. Its name is a hash of all that its answer depends on.</summary>
/// <param name="label">What messages call it.</param>
/// <param name="input">The scenario.</param>
/// <param name="request">What to work out.</param>
/// <param name="shown">Whether its answer is a result for users, rather than a step on the way.</param>
internal sealed class Job(string label, JobScenario input, JobRequest request, bool shown = false)
{
    /// <summary>Part of every name, since another version may give another answer.</summary>
    public static string Version { get; } = typeof(Planner).Assembly.GetName().Version!.ToString(3);

    public string Name { get; } = JobScenario.HashOf(Encoding.UTF8.GetBytes($"{Version} {input.Hash} {Pack(request)}"));

    public string Label => label;

    public JobScenario Input => input;

    public bool Shown => shown;

    public string Packed() => Pack(request);

    /// <summary>The one way in which a job is done, on this machine or another, so that both give the same answer.</summary>
    public static JobAnswer Do(Func<byte[]> scenario, string request, int threads, CancellationToken cancellation)
    {
        try
        {
            string json = JsonSerializer.Deserialize<JobRequest>(request, JobScenario.Json)!.Do(
                JobScenario.Unpack(scenario()), threads, cancellation);

            // A cancelled search returns its best so far, which must not be kept as the answer.
            cancellation.ThrowIfCancellationRequested();
            return new JobAnswer(json, null);
        }
        catch (InputException input)
        {
            return new JobAnswer(null, JobFailure.Of(input));
        }
        catch (Exception error) when (MemoryLimit.IsOutOfMemory(error))
        {
            return new JobAnswer(null, new JobFailure([MemoryLimit.OutOfMemoryError.ToString()]));
        }
        catch (Exception bug) when (!cancellation.IsCancellationRequested)
        {
            return new JobAnswer(
                null, new JobFailure(["This is a bug in Layby. Please report it.", .. bug.ToString().Split('\n')], Bug: true));
        }
    }

    private static string Pack(JobRequest request) => JsonSerializer.Serialize(request, JobScenario.Json);
}

/// <summary>What came of a job: one or the other.</summary>
internal sealed record JobAnswer(string? Json, JobFailure? Failure);

/// <summary>Why a job has no answer.</summary>
internal sealed record JobFailure(IReadOnlyList<string> Lines, bool Bug = false)
{
    public static JobFailure Of(InputException input) => new([.. input.Faults.Select(error => error.ToString())]);
}

/// <summary>Gets jobs done, in any order, and tells of each as it ends; perhaps from several threads.</summary>
internal interface IJobRunner
{
    void Run(IReadOnlyList<Job> jobs, Action<Job, JobAnswer> ended, CancellationToken cancellation);
}
