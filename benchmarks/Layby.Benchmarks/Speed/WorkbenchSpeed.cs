using System.Diagnostics;
using System.Net.Http.Json;
using Layby.Files;
using Layby.Reports.Workbench;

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
        WorkbenchPage.Update? seen = null;
        async Task Settle()
        {
            do
            {
                seen = await client.GetFromJsonAsync<WorkbenchPage.Update>($"/view?after={seen?.Revision}&drawn={seen?.Drawn}");
            }
            while (seen!.Busy);
        }

        await Settle();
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
            List<double> times = [];
            for (int i = 0; i < Edits; i++)
            {
                long start = Stopwatch.GetTimestamp();
                (await client.PostAsJsonAsync("/edit", make(i))).EnsureSuccessStatusCode().Dispose();
                await Settle();
                times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            }

            Markdown.Row(name, $"{times.Order().ElementAt(Edits / 2):0}", $"{times.Max():0}");
        }

        await stop.CancelAsync();
        await serving;
    }
}
