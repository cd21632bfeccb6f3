using System.Text;
using System.Text.Json;
using Layby.Numerics;

namespace Layby.Studies;

/// <summary>An order for one scenario. Its name is a hash of all that its answer depends on.</summary>
/// <param name="label">What messages call it.</param>
/// <param name="input">The scenario.</param>
/// <param name="order">What to work out.</param>
/// <param name="shown">Whether its answer is a result for users, rather than a step on the way.</param>
internal sealed class Job(string label, Input input, Order order, bool shown = false)
{
    /// <summary>Part of every name, since another version may give another answer.</summary>
    public static string Version { get; } = typeof(Planner).Assembly.GetName().Version!.ToString(3);

    public string Name { get; } = Input.HashOf(Encoding.UTF8.GetBytes($"{Version} {input.Hash} {Pack(order)}"));

    public string Label => label;

    public Input Input => input;

    public bool Shown => shown;

    public string Packed() => Pack(order);

    /// <summary>The one way in which a job is done, on this machine or another, so that both give the same answer.</summary>
    public static Answer Do(Func<byte[]> scenario, string order, int threads, CancellationToken cancellation)
    {
        try
        {
            string json = JsonSerializer.Deserialize<Order>(order, Input.Json)!.Do(
                Input.Unpack(scenario()), threads, cancellation);

            // A cancelled search returns its best so far, which must not be kept as the answer.
            cancellation.ThrowIfCancellationRequested();
            return new Answer(json, null);
        }
        catch (InputException faults)
        {
            return new Answer(null, Failure.Of(faults));
        }
        catch (Exception error) when (MemoryLimit.RanOut(error))
        {
            return new Answer(null, new Failure([MemoryLimit.Exhausted.ToString()]));
        }
        catch (Exception bug) when (!cancellation.IsCancellationRequested)
        {
            return new Answer(
                null, new Failure(["This is a bug in Layby. Please report it.", .. bug.ToString().Split('\n')], Bug: true));
        }
    }

    private static string Pack(Order order) => JsonSerializer.Serialize(order, Input.Json);
}

/// <summary>What came of a job: one or the other.</summary>
internal sealed record Answer(string? Json, Failure? Failure);

/// <summary>Why a job has no answer.</summary>
internal sealed record Failure(IReadOnlyList<string> Lines, bool Bug = false)
{
    public static Failure Of(InputException input) => new([.. input.Faults.Select(fault => fault.ToString())]);
}

/// <summary>Gets jobs done, in any order, and tells of each as it ends; perhaps from several threads.</summary>
internal interface IRunner
{
    void Run(IReadOnlyList<Job> jobs, Action<Job, Answer> ended, CancellationToken cancellation);
}
