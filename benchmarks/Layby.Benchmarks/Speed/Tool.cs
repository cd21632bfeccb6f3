using System.Diagnostics;

namespace Layby.Benchmarks;

internal readonly record struct Footprint(long MedianBytes, long PeakBytes);

/// <summary>layby, as a process of its own.</summary>
internal sealed class Tool(string folder)
{
    public static Tool Today { get; } = new(AppContext.BaseDirectory);

    public static string Name(string scenario) => Path.GetFileName(Path.TrimEndingDirectorySeparator(scenario));

    public static string Example(string name) => Path.Combine(AppContext.BaseDirectory, "examples", name);

    public Process Start(string? queue, params string[] arguments) => Process.Start(
        new ProcessStartInfo("dotnet", [Path.Combine(folder, "Layby.Cli.dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["LAYBY_QUEUE"] = queue },
        })!;

    public (string Output, Footprint Memory) Run(string? queue, params string[] arguments)
    {
        using Process process = Start(queue, arguments);
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        (long peak, List<long> samples) = (0, [0]);

        // Looking takes time, which on two cores would come out of the workers'.
        while (!process.WaitForExit(queue is null ? 50 : 5000))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
                samples.Add(process.WorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It ended between the two calls.
            }
        }

        return output.Result.Length > 0
            ? (output.Result, new Footprint(samples.Order().ElementAt(samples.Count / 2), peak))
            : throw new InvalidOperationException(errors.Result);
    }
}
