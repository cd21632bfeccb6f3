using Layby.Files;

namespace Layby.Reports.Workbench;

/// <summary>
/// Reads the scenario again when its files change. It polls, which also works on network drives and with editors that
/// save by renaming.
/// </summary>
internal static class ScenarioWatch
{
    private const int TicksBetweenRetries = 5;
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(400);

    public static async Task Run(WorkbenchSession session, Func<LoadedScenario> read, CancellationToken cancellation)
    {
        Dictionary<string, (DateTime, long)> seen = session.Now.Source.Files.ToDictionary(file => file, Stamp);
        using PeriodicTimer timer = new(Tick);
        for (int tick = 1; await timer.WaitForNextTickAsync(cancellation); tick++)
        {
            // An error may lie in a file that is not watched yet, such as one that does not exist.
            bool retry = session.Now.FileErrors.Count > 0 && tick % TicksBetweenRetries == 0;
            if (!retry && seen.All(file => Stamp(file.Key) == file.Value))
            {
                continue;
            }

            // Stamped before reading, so that a save during the read is noticed next time.
            Dictionary<string, (DateTime, long)> before = seen = seen.Keys.ToDictionary(file => file, Stamp);
            try
            {
                LoadedScenario source = read();
                seen = source.Files.ToDictionary(file => file, file => before.GetValueOrDefault(file, Stamp(file)));
                session.Reload(source);
            }
            catch (InputException input)
            {
                session.ShowErrors(input.Faults);
            }
        }
    }

    private static (DateTime, long) Stamp(string path)
    {
        try
        {
            FileInfo file = new(path);
            file = file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file;
            return (file.LastWriteTimeUtc, file.Length);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return default;
        }
    }
}
