using System.Net;
using System.Net.Sockets;
using Layby.Files;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Layby.Reports.Workbench;

/// <summary>The workbench's web server, on this machine's loopback address only.</summary>
internal static class WorkbenchServer
{
    private const int MostRequestBytes = 64 << 10;

    /// <summary>Serves until it is cancelled. Port 0 is any free one.</summary>
    /// <exception cref="InputException">The port cannot be used.</exception>
    public static async Task Serve(
        WorkbenchSession session, Func<LoadedScenario> read, int port, Action<Uri> listening, CancellationToken cancellation)
    {
        // An empty builder reads no settings, so nothing in the environment can add an address.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, port);
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = MostRequestBytes;
        });
        await using WebApplication app = builder.Build();
        app.Run(new WorkbenchRoutes(session, cancellation).Answer);
        try
        {
            await app.StartAsync(CancellationToken.None);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            throw new InputException(new Fault(
                "--port", $"Port {port} is in use, or is not allowed.", "Give another, or leave --port out for any free one."));
        }

        Task watching = ScenarioWatch.Run(session, read, cancellation);
        listening(new Uri(app.Urls.Single()));
        try
        {
            await watching;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            using CancellationTokenSource patience = new(TimeSpan.FromSeconds(0.25));
            await app.StopAsync(patience.Token);
        }
    }

    /// <summary>Leaves Ctrl-C to the caller.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
