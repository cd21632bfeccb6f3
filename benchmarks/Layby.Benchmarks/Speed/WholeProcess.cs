using System.Text.Json;
using static Layby.Benchmarks.Markdown;

namespace Layby.Benchmarks;

/// <summary>layby plan as a user runs it: start-up, search, replay and files.</summary>
internal static class WholeProcess
{
    public static void Run(string[] scenarios)
    {
        Table(
            "layby plan, the whole process", "Scenario", "Seconds", "Peak memory, MB", "Plans tried", "Total cost", "Baseline's");
        foreach (string scenario in scenarios)
        {
            DirectoryInfo output = Directory.CreateTempSubdirectory("layby-");
            ((string json, Footprint memory), double seconds) =
                Timing.Once(() => Tool.Run(null, "plan", scenario, "--json", "--out", output.FullName));
            output.Delete(recursive: true);
            using JsonDocument document = JsonDocument.Parse(json);
            JsonElement result = document.RootElement;
            static string Total(JsonElement of) => $"{of.GetProperty("cost_per_day").GetProperty("total").GetDouble():N0}";
            Row(
                Path.GetFileName(Path.TrimEndingDirectorySeparator(scenario)), $"{seconds:0.0}", $"{memory.PeakBytes >> 20}",
                $"{result.GetProperty("search").GetProperty("evaluations").GetInt32():N0}",
                Total(result), Total(result.GetProperty("baseline")));
        }
    }
}
