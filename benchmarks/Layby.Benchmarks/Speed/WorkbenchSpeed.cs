using System.Diagnostics;
using System.Net.Http.Json;
using Layby.Files;
using Layby.Reports.Workbench;
using MathNet.Numerics.Statistics;

namespace Layby.Benchmarks;

/// <summary>The time from sending an edit to the workbench until its new panels have come back, over HTTP.</summary>
internal static class WorkbenchSpeed
{
    private const int Edits = 21;

    public static async Task Run(string path)
    {
        LoadedScenario source = ScenarioFile.Read(path);
        using WorkbenchSession session = new(source, new Planner(source.Scenario), [], threads: null);
        using CancellationTokenSource stop = new();
        TaskCompletionSource<Uri> address = new();
        Task serving = WorkbenchServer.Serve(session, () => source, 0, address.SetResult, stop.Token);
        using HttpClient client = new(new HttpClientHandler { UseProxy = false }) { BaseAddress = await address.Task };
        await Settle(client);
        IReadOnlyList<SitePlan> plan = session.Now.Plan;
        (string Name, Func<int, WorkbenchEdit> Make)[] kinds =
        [
            ("A site's chargers",
                i => new("fixed", plan[i % plan.Count].Site, $"{plan[i % plan.Count].Fixed + 1 + (i / plan.Count)}")),
            ("The budget", i => new("budget", Value: $"{(100 + i) * 100_000}")),
            ("The EV share", i => new("ev-share", Value: $"{10 + i}")),
        ];
        Markdown.Table($"The workbench's response, over {Edits} edits of each kind", "Edit", "Median, ms", "Slowest, ms");
        foreach ((string name, Func<int, WorkbenchEdit> make) in kinds)
        {
            List<double> seconds = await Time(client, Enumerable.Range(0, Edits).Select(make));
            Markdown.Row(name, $"{1000 * seconds.Median():0}", $"{1000 * seconds.Max():0}");
        }

        await stop.CancelAsync();
        await serving;
    }

    /// <summary>Of adding a charger at each of a few open sites, in a tool's own process.</summary>
    public static async Task<double> MedianEditS(Tool tool, string scenario, string plan)
    {
        using Process server = tool.Start(null, "serve", scenario, "--plan", plan, "--no-open");
        server.BeginErrorReadLine();
        try
        {
            Uri address = new((await server.StandardOutput.ReadLineAsync())!);
            using HttpClient client = new(new HttpClientHandler { UseProxy = false }) { BaseAddress = address };
            IEnumerable<SitePlan> open = PlanFile.Load(plan, ScenarioFile.Load(scenario)).Where(row => row.Fixed > 0).Take(7);
            WorkbenchEdit[] edits = [.. open.Select(row => new WorkbenchEdit("fixed", row.Site, $"{row.Fixed + 1}"))];
            return (await Time(client, edits)).Median();
        }
        finally
        {
            server.Kill();
        }
    }

    private static async Task<List<double>> Time(HttpClient client, IEnumerable<WorkbenchEdit> edits)
    {
        (List<double> seconds, WorkbenchPage.Update seen) = ([], await Settle(client));
        foreach (WorkbenchEdit edit in edits)
        {
            long start = Stopwatch.GetTimestamp();
            (await client.PostAsJsonAsync("/edit", edit)).EnsureSuccessStatusCode().Dispose();
            seen = await Settle(client, seen);
            seconds.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return seconds;
    }

    private static async Task<WorkbenchPage.Update> Settle(HttpClient client, WorkbenchPage.Update? seen = null)
    {
        do
        {
            seen = await client.GetFromJsonAsync<WorkbenchPage.Update>($"/view?after={seen?.Revision}&drawn={seen?.Drawn}");
        }
        while (seen!.Busy);
        return seen;
    }
}
