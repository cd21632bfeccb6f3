using System.Diagnostics;

namespace Layby.Benchmarks;

internal static class Timing
{
    public static (T Value, double Seconds) Once<T>(Func<T> work)
    {
        long start = Stopwatch.GetTimestamp();
        T value = work();
        return (value, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    /// <summary>
    /// The least seconds that each job takes. They run in turn, so that a busy spell on the machine falls on all alike,
    /// and for long enough that the compiler has finished with them.
    /// </summary>
    public static double[] Least(params Action[] jobs)
    {
        double[] least = [.. jobs.Select(_ => double.PositiveInfinity)];
        long start = Stopwatch.GetTimestamp();
        for (int round = 0; round < 3 || Stopwatch.GetElapsedTime(start).TotalSeconds < 4; round++)
        {
            foreach ((int i, Action job) in jobs.Index())
            {
                long began = Stopwatch.GetTimestamp();
                job();
                least[i] = Math.Min(least[i], Stopwatch.GetElapsedTime(began).TotalSeconds);
            }
        }

        return least;
    }
}
