using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Layby.Numerics;

internal static class Threads
{
    private static readonly TimeSpan LongestSpin = TimeSpan.FromMilliseconds(4);

    /// <summary>Works on items side by side. Results come back in order, so nothing depends on the number of threads.</summary>
    public static TResult[] Map<TItem, TResult>(
        IReadOnlyList<TItem> items, int? threads, Func<TItem, TResult> work, CancellationToken cancellation)
    {
        var results = new TResult[items.Count];
        int next = -1, left = items.Count, workers = Math.Min(items.Count, threads ?? Environment.ProcessorCount);
        ExceptionDispatchInfo? failure = null;
        void Worker(int _)
        {
            for (int i; (i = Interlocked.Increment(ref next)) < items.Count;)
            {
                try
                {
                    results[i] = work(items[i]);
                }
                catch (Exception error)
                {
                    // The caller gets the error as it would on one thread, and the other items are not started.
                    Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
                    Volatile.Write(ref next, items.Count);
                }

                Interlocked.Decrement(ref left);
            }

            // A search's next batch follows at once, and waking a core that has gone to sleep takes as long as an item.
            long since = Stopwatch.GetTimestamp();
            for (SpinWait spin = default; Volatile.Read(ref left) > 0 && Stopwatch.GetElapsedTime(since) < LongestSpin;)
            {
                spin.SpinOnce(sleep1Threshold: -1);
            }
        }

        if (workers <= 1)
        {
            Worker(0);
        }
        else
        {
            Parallel.For(0, workers, new ParallelOptions { CancellationToken = cancellation }, Worker);
        }

        failure?.Throw();
        return results;
    }
}
