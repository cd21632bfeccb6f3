using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Layby.Benchmarks;

/// <summary>layby calibrate on a real road, as a process of its own, and its time against that of a plan.</summary>
internal static class RealMotorway
{
    private static readonly string[] Methods =
        ["calibrated", "uncalibrated", "equal_shares", "by_chargers", "by_traffic", "other_dates"];

    public static void Run(string folder)
    {
        DirectoryInfo output = Directory.CreateTempSubdirectory();
        (JsonNode Json, double Seconds) Timed(params string[] arguments)
        {
            long start = Stopwatch.GetTimestamp();
            string json = Tool.Today.Run(null, [.. arguments, "--out", output.FullName, "--json"]).Output;
            return (JsonNode.Parse(json)!, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        (JsonNode result, double seconds) = Timed(
            "calibrate", folder, "--plan", Path.Combine(folder, "built.csv"), "--observed", Path.Combine(folder, "observed.csv"));
        Markdown.Table(
            $"Calibration took {seconds:0} s, which is {seconds / Timed("plan", folder).Seconds:0.0} plans",
            ["Date", "Sites", "Left out", .. Methods]);
        output.Delete(recursive: true);
        void Row(string date, string sites, string test, JsonNode? errors) => Markdown.Row(
            [date, sites, test, .. Methods.Select(method =>
                errors?[method] is { } error ? Markdown.Percent((double)error) : "")]);
        Row("All", "", "sites", result["sites_left_out"]);
        Row("All", "", "dates", result["dates_left_out"]);
        foreach (JsonNode date in result["dates"]!.AsArray().OfType<JsonNode>())
        {
            Row($"{date["date"]} ({date["sessions"]} sessions)", $"{date["sites"]}", "sites", date["sites_left_out"]);
            Row("", "", "date", date["date_left_out"]);
        }
    }
}
