using System.Diagnostics;
using Layby.Numerics;
using Layby.Validation;

namespace Layby.Simulation;

/// <summary>Consecutive days that share no chance with any other block.</summary>
internal readonly record struct DayBlock(int Seed, int Index, int Days)
{
    /// <summary>The days in the blocks before it.</summary>
    public int DaysBefore { get; init; }

    /// <summary>
    /// The quantile of one of its days' traffic. Over all blocks these are spread evenly, since a few busy days make most of the
    /// waits. The figures then err less than the spread between blocks suggests.
    /// </summary>
    public double TrafficQuantile(int day) =>
        (new RandomStream(Seed, Index / DayBlocks.Most, -2).Uniform() + MemoryLimit.LowDiscrepancy(DaysBefore + day)) % 1;

    /// <summary>The same block with random numbers that no other day type has.</summary>
    public DayBlock OnDayType(int dayType) => this with { Index = Index + (dayType * DayBlocks.Most) };
}

/// <summary>Shares days out into blocks, and blocks among threads. The blocks depend on the number of days alone.</summary>
internal static class DayBlocks
{
    public const int Most = 64;

    // Each block pays for its own warm-up, but an interval needs enough of them to measure their spread.
    private const int Fewest = 4, FewestWanted = 16, DaysWanted = 10;

    /// <summary>Gives the blocks' results in order, a few at a time, so that memory does not grow with their number.</summary>
    public static IEnumerable<T> Run<T>(
        int days, EvaluationOptions options, Func<DayBlock, T> simulate, CancellationToken cancellation)
    {
        int count = Math.Clamp(days / DaysWanted, Math.Min(days, FewestWanted), Most);
        int threads = Math.Min(Most, options.Threads ?? Environment.ProcessorCount);
        ParallelOptions parallel = new() { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
        IEnumerable<DayBlock> blocks = Enumerable.Range(0, count).Select(i => new DayBlock(options.Seed, i, (days + i) / count)
        {
            DaysBefore = Enumerable.Range(0, i).Sum(before => (days + before) / count),
        });
        (int done, int daysDone) = (0, 0);
        options.DaysDone?.Invoke(0, days);
        foreach (DayBlock[] wave in blocks.Chunk(options.Deadline == Deadline.Never ? 4 * threads : threads))
        {
            long start = Stopwatch.GetTimestamp();
            var results = new T[wave.Length];
            Parallel.For(0, wave.Length, parallel, i =>
            {
                results[i] = simulate(wave[i]);
                options.DaysDone?.Invoke(Interlocked.Add(ref daysDone, wave[i].Days), days);
            });
            foreach (T result in results)
            {
                yield return result;
            }

            done += wave.Length;
            if (done >= Fewest && options.Deadline.SecondsLeft < Stopwatch.GetElapsedTime(start).TotalSeconds)
            {
                yield break;
            }
        }
    }
}
