using System.Diagnostics;
using static Layby.Benchmarks.Markdown;

namespace Layby.Benchmarks;

/// <summary>How soon the tool answers on its hardest inputs, at a time limit and at Ctrl-C, each in 2 GB.</summary>
internal static class Bounds
{
    private const int SignalAfterS = 15;

    public static void Run(string[] scenarios)
    {
        DirectoryInfo output = Directory.CreateTempSubdirectory("layby-");
        Table("Bounded work", "Case", "Command", "Exit code", "Seconds");
        string[] Plan(string name) => ["--plan", Path.Combine(Case(name), "plan.csv")];
        Time(Case("check-hangs-on-congested-grid"), "check", []);
        Time(Case("oom-2000-sites"), "evaluate", Plan("oom-2000-sites"));
        Time(Case("slow-1000-chargers"), "evaluate", Plan("slow-1000-chargers"));
        Time(Case("slow-1000-chargers"), "evaluate --engine events", Plan("slow-1000-chargers"));
        foreach (string scenario in scenarios)
        {
            Time(scenario, "check", []);
            Array.ForEach([1, 5, 20], seconds => Time(scenario, $"plan --time-limit {seconds}", ["--out", output.FullName]));
            Time(scenario, "plan", ["--out", output.FullName], interrupt: !OperatingSystem.IsWindows());
        }

        output.Delete(recursive: true);
    }

    private static string Case(string name) => Path.Combine(AppContext.BaseDirectory, "cases", name);

    private static void Time(string scenario, string command, string[] flags, bool interrupt = false)
    {
        long start = Stopwatch.GetTimestamp();
        using Process process = Process.Start(new ProcessStartInfo(
            "dotnet", [Path.Combine(AppContext.BaseDirectory, "Layby.Cli.dll"), .. command.Split(' '), scenario, .. flags])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_GCHeapHardLimit"] = "0x80000000" },
        })!;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        if (interrupt && !process.WaitForExit(TimeSpan.FromSeconds(SignalAfterS)))
        {
            (start, command) = (Stopwatch.GetTimestamp(), $"{command}, from a signal after {SignalAfterS} s");
            Process.Start("sh", ["-c", $"kill -s TERM {process.Id}"]).Dispose();
        }

        process.WaitForExit();
        string name = Tool.Name(scenario);
        Row(name, command, $"{process.ExitCode}", $"{Stopwatch.GetElapsedTime(start).TotalSeconds:0.0}");
    }
}
