using System.Diagnostics;

namespace Layby.Studies.Queue;

/// <summary>Repeats work until the database takes it. An outage is reported once, however many threads meet it.</summary>
internal sealed class DatabaseRetry(Func<Exception, bool> isWorthRetrying, Action<string> log)
{
    public static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan ReminderInterval = TimeSpan.FromMinutes(5);

    private readonly Lock _gate = new();
    private int _waiting;
    private long _reportedAt, _recoveredAt;

    /// <summary>The longest time there is, if there has been no outage.</summary>
    public TimeSpan SinceRecovery =>
        Volatile.Read(ref _recoveredAt) is not 0 and long at ? Stopwatch.GetElapsedTime(at) : TimeSpan.MaxValue;

    public void Run(Action work, CancellationToken cancellation, string? waitNote = null) => Run(
        () =>
        {
            work();
            return true;
        },
        cancellation, waitNote);

    /// <param name="work">Must be safe to do twice, since a connection can break after the server has done it.</param>
    /// <param name="cancellation">Ends the wait, though the work is always tried once.</param>
    /// <param name="waitNote">A line for the log, if the first try fails.</param>
    public T Run<T>(Func<T> work, CancellationToken cancellation, string? waitNote = null)
    {
        bool waited = false, done = false;
        try
        {
            while (true)
            {
                try
                {
                    T result = work();
                    done = true;
                    return result;
                }
                catch (Exception error) when (isWorthRetrying(error))
                {
                    cancellation.ThrowIfCancellationRequested();
                    Failed(error, isFirst: !waited, waitNote);
                    waited = true;
                    cancellation.WaitHandle.WaitOne(Interval);
                    cancellation.ThrowIfCancellationRequested();
                }
            }
        }
        finally
        {
            if (waited)
            {
                StoppedWaiting(done);
            }
        }
    }

    private void Failed(Exception error, bool isFirst, string? waitNote)
    {
        lock (_gate)
        {
            if ((isFirst && ++_waiting == 1) || Stopwatch.GetElapsedTime(_reportedAt) > ReminderInterval)
            {
                _reportedAt = Stopwatch.GetTimestamp();
                log($"{DatabaseErrors.Describe(error).Cause} Trying again until it is back. No job is lost.");
            }

            if (isFirst && waitNote is not null)
            {
                log(waitNote);
            }
        }
    }

    private void StoppedWaiting(bool done)
    {
        lock (_gate)
        {
            _recoveredAt = Stopwatch.GetTimestamp();
            if (--_waiting == 0 && done)
            {
                log("The database is back.");
            }
        }
    }
}
