namespace Layby.Cli.Lifetime;

/// <summary>
/// Lets a command stop waiting for work at any moment, whatever that work is doing. Abandoned work runs on until the process
/// ends, so it must write no files.
/// </summary>
internal static class AbandonableWork
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(20);

    /// <summary>Returns null if it is time to give up before the work has ended.</summary>
    public static T? Run<T>(Func<T> work, Func<bool> giveUp)
        where T : class
    {
        Task<T> task = Task.Factory.StartNew(work, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        while (Task.WaitAny([task], LookEvery) < 0)
        {
            if (giveUp())
            {
                return null;
            }
        }

        return task.GetAwaiter().GetResult();
    }
}
