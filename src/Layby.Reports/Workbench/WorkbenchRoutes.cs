using System.Text.Encodings.Web;
using System.Text.Json;
using Layby.Files;
using Layby.Reports.Pages;
using Microsoft.AspNetCore.Http;

namespace Layby.Reports.Workbench;

/// <summary>Everything that the workbench answers. No route reads a file.</summary>
internal sealed class WorkbenchRoutes(WorkbenchSession session, CancellationToken stopping)
{
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static readonly JsonSerializerOptions Json =
        new(JsonSerializerDefaults.Web) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public async Task Answer(HttpContext context)
    {
        Reply reply = IsOwn(context) ? await Route(context) : new("The workbench answers only its own page.", Status: 403);
        HttpResponse response = context.Response;
        (response.StatusCode, response.ContentType) = (reply.Status, $"{reply.Type}; charset=utf-8");
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";
        if (reply.File is not null)
        {
            response.Headers.ContentDisposition = $"attachment; filename={reply.File}";
        }

        await response.WriteAsync(reply.Body);
    }

    /// <summary>A foreign Host is another site's name pointed at this machine; a foreign Origin is another site's page.</summary>
    private static bool IsOwn(HttpContext context)
    {
        HostString host = context.Request.Host;
        return host.Host is "127.0.0.1" or "localhost" && (host.Port ?? 80) == context.Connection.LocalPort
            && context.Request.Headers.Origin.All(origin => origin == $"http://{host.Value}");
    }

    private async Task<Reply> Route(HttpContext context) => (context.Request.Method, context.Request.Path.Value) switch
    {
        ("GET", "/") => new(WorkbenchPage.Shell(), "text/html"),
        ("GET", "/workbench.css") => new($"{Asset("report.css")}{Asset("workbench.css")}", "text/css"),
        ("GET", "/workbench.js") => new(Asset("workbench.js").ToString(), "text/javascript"),
        ("GET", "/view") => await View(context),
        ("POST", "/edit") => await Change(context.Request),
        ("GET", "/plan.csv") => Download("plan.csv", "text/csv", (_, result) => PlanFile.ToCsv(result.Plan)),
        ("GET", "/result.json") => Download("result.json", "application/json", (_, result) => $"{ResultFile.ToJson(result)}\n"),
        ("GET", "/report.html") => Download("report.html", "text/html", (state, _) => Report.Of(state.Source, state.Latest!)),
        _ => new("There is no such page.", Status: 404),
    };

    /// <summary>Holds the request until there is something new, so that the page follows at once without polling.</summary>
    private async Task<Reply> View(HttpContext context)
    {
        long Asked(string name) => long.TryParse(context.Request.Query[name], out long number) ? number : -1;
        using var gone = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stopping);
        try
        {
            WorkbenchState state = await session.After(Asked("after"), gone.Token);
            return new(JsonSerializer.Serialize(WorkbenchPage.Parts(state, Asked("drawn")), Json), "application/json");
        }
        catch (OperationCanceledException)
        {
            return new("The workbench has stopped.", Status: 503);
        }
    }

    private async Task<Reply> Change(HttpRequest request)
    {
        if (!request.HasJsonContentType())
        {
            return new("An edit must be JSON.", Status: 415);
        }

        try
        {
            session.Apply(await JsonSerializer.DeserializeAsync<WorkbenchEdit>(request.Body, Json) ?? throw new JsonException());
            return new("");
        }
        catch (JsonException)
        {
            return new("This is not an edit.", Status: 400);
        }
        catch (InputException input)
        {
            return new(string.Join(" ", input.Faults.Select(error => $"{error.Cause} {error.Remedy}")), Status: 422);
        }
    }

    private Reply Download(string file, string type, Func<WorkbenchState, Result, string> write) =>
        session.Now is { IsCurrent: true, Latest.Year: var result } state
            ? new(write(state, result), type, File: file)
            : new("The figures are still being calculated.", Status: 409);

    private sealed record Reply(string Body, string Type = "text/plain", int Status = 200, string? File = null);
}
