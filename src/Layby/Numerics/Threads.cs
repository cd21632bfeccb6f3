namespace Layby.Numerics;

internal static class Threads
{
    /// <summary>Works on items side by side. Results come back in order, so nothing depends on the number of threads.</summary>
    public static TResult[] Map<TItem, TResult>(
        IReadOnlyList<TItem> items, int? threads, Func<TItem, TResult> work, CancellationToken cancellation)
    {
        var results = new TResult[items.Count];
        int next = -1, workers = Math.Min(items.Count, threads ?? Environment.ProcessorCount);
        void Worker(int _)
        {
            for (int i; (i = Interlocked.Increment(ref next)) < items.Count;)
            {
                results[i] = work(items[i]);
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

        return results;
    }
}
