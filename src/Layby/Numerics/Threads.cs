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

    /// <summary>
    /// Works on a stream of jobs in which each may depend on all but the last few before it. Results are taken in order, and
    /// jobs are made after each, so nothing depends on the number of threads, and none waits for a batch to end.
    /// </summary>
    /// <param name="window">The most jobs whose results have yet to be taken.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="make">Gives the next job, or null for none. It and <paramref name="take"/> are never called at once.</param>
    /// <param name="take">Takes a result.</param>
    public static void Pipeline<TResult>(int window, int? threads, Func<Func<TResult>?> make, Action<TResult> take)
    {
        Queue<(Func<TResult> Job, List<TResult> Result)> waiting = [];
        Queue<List<TResult>> open = [];
        bool failed = false;
        void Make()
        {
            while (open.Count < window && make() is { } job)
            {
                List<TResult> result = [];
                waiting.Enqueue((job, result));
                open.Enqueue(result);
            }
        }

        (Func<TResult> Job, List<TResult> Result)? Next()
        {
            lock (open)
            {
                for (; open.TryPeek(out List<TResult>? first) && first.Count > 0; Monitor.PulseAll(open))
                {
                    take(open.Dequeue()[0]);
                    Make();
                }

                while (!failed && waiting.Count == 0 && open.Count > 0)
                {
                    Monitor.Wait(open);
                }

                return !failed && waiting.Count > 0 ? waiting.Dequeue() : null;
            }
        }

        bool Worker(int _)
        {
            try
            {
                while (Next() is var (job, result))
                {
                    TResult done = job();
                    lock (open)
                    {
                        result.Add(done);
                    }
                }

                return true;
            }
            catch
            {
                lock (open)
                {
                    failed = true;
                    Monitor.PulseAll(open);
                }

                throw;
            }
        }

        Make();
        Map([.. Enumerable.Range(0, Math.Min(window, threads ?? Environment.ProcessorCount))], threads, Worker, default);
    }
}
