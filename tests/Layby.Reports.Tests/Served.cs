using System.Net.Http.Json;
using Layby.Files;
using Layby.Reports.Workbench;

namespace Layby.Reports.Tests;

/// <summary>A workbench on a scratch scenario, served from this process on a free loopback port.</summary>
internal sealed class Served : IAsyncDisposable
{
    private readonly CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(
        TestContext.Current.CancellationToken);
    private readonly Task serving;

    public Served(string yaml = TinyRoad.Yaml)
    {
        Road = new TinyRoad(yaml);
        LoadedScenario source = Road.Read();
        Session = new WorkbenchSession(source, new Planner(source.Scenario), [new("s1", 2)], threads: 1);
        TaskCompletionSource<Uri> address = new();
        serving = Task.Run(() => WorkbenchServer.Serve(Session, Road.Read, 0, address.SetResult, stop.Token));
        Task.WaitAny([address.Task, serving], stop.Token);
        Assert.True(address.Task.IsCompleted, $"{serving.Exception}");
        Client = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = address.Task.Result };
        stop.CancelAfter(TimeSpan.FromMinutes(3));
    }

    public TinyRoad Road { get; }

    public WorkbenchSession Session { get; }

    public HttpClient Client { get; }

    public Task<HttpResponseMessage> Send(string action, string site = null, string value = null) =>
        Client.PostAsJsonAsync("/edit", new WorkbenchEdit(action, site, value), stop.Token);

    /// <summary>Makes an edit, and waits for its work to end.</summary>
    public async Task<WorkbenchState> Do(string action, string site = null, string value = null)
    {
        (await Send(action, site, value)).EnsureSuccessStatusCode();
        return await Until(_ => true);
    }

    public async Task<WorkbenchState> Until(Func<WorkbenchState, bool> condition)
    {
        WorkbenchState state = Session.Now;
        while (state.Work != WorkbenchTask.None || !condition(state))
        {
            state = await Session.After(state.Revision, stop.Token);
        }

        return state;
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await serving;
        Array.ForEach<IDisposable>([Client, Session, Road, stop], part => part.Dispose());
    }
}
