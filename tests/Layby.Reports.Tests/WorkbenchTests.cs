using System.Net;
using System.Text;
using Layby.Reports.Workbench;

namespace Layby.Reports.Tests;

[Trait("Tier", "Slow")]
public sealed class WorkbenchTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task After_a_run_of_edits_the_figures_are_those_of_the_last()
    {
        await using Served served = new();
        foreach (string chargers in new[] { "7", "1", "5", "3" })
        {
            await served.Send("fixed", "s1", chargers);
        }

        WorkbenchState state = await served.Do("ev-share", value: "20");

        Assert.Equal(TinyRoad.Queue(3, perHour: 10).WaitMin, state.Latest.Year.MeanWaitMin, 0.1);
        Assert.Equal(3 * 36500, state.Latest.Year.Investment);
    }

    [Fact]
    public async Task A_search_keeps_locked_sites_and_the_budget_typed_in_the_page()
    {
        await using Served served = new();
        await served.Do("fixed", "=1+1'", "1");
        await served.Do("lock", "=1+1'", "true");
        await served.Do("budget", value: "146000");

        WorkbenchState state = await served.Do("optimise");

        Assert.Equal([3, 1], state.Plan.Select(row => row.Fixed));
        Assert.Contains("1 site was locked", await served.Client.GetStringAsync("/report.html", Token));
    }

    [Fact]
    public async Task A_check_adds_the_simulation_and_the_margins_until_the_next_edit()
    {
        await using Served served = new();
        await served.Until(_ => true);

        Result result = (await served.Do("check")).Latest.Year;

        Assert.Equal(TinyRoad.Queue(2).WaitMin, result.Verification.Replay.MeanWaitMin, 1.0);
        Assert.Equal(TinyRoad.Queue(3).WaitMin - TinyRoad.Queue(2).WaitMin, result.Margins[0].OneMore.MeanWaitMin, 0.2);
        Assert.Null((await served.Do("fixed", "s1", "3")).Latest.Year.Verification);
    }

    [Fact]
    public async Task A_cancelled_search_leaves_a_plan_with_its_own_figures()
    {
        await using Served served = new();
        served.Session.Apply(new("optimise"));
        served.Session.Apply(new("cancel"));

        WorkbenchState state = await served.Until(_ => true);

        Assert.True(state.IsCurrent);
        Assert.Equal(TinyRoad.Queue(state.Plan[0].Fixed).WaitMin, state.Latest.Year.MeanWaitMin, 0.1);
    }

    [Fact]
    public async Task Mobile_units_change_on_the_day_type_on_show_and_a_pinned_plan_comes_back()
    {
        await using Served served = new(TinyRoad.Yaml + TinyRoad.Year);
        await served.Until(_ => true);
        await served.Do("pin");
        await served.Do("day", value: "<i>feast");

        WorkbenchState state = await served.Do("mobile", "s1", "1");

        Assert.Equal([0, 1], state.Plan[0].MobileByDay.Values);
        Assert.Equal(TinyRoad.Queue(2, perHour: 10).WaitMin, state.View.Other.MeanWaitMin, 0.1);
        Assert.Equal(new SitePlan("s1", 2), (await served.Do("restore")).Plan[0]);
    }

    [Theory]
    [InlineData("fixed", "s1", "-1", "whole number")]
    [InlineData("fixed", "s1", "1.5", "whole number")]
    [InlineData("fixed", "s1", "2000000000", "fixed")]
    [InlineData("fixed", "nowhere", "1", "no such site")]
    [InlineData("mobile", "s1", "1", "no mobile unit")]
    [InlineData("ev-share", null, "101", "0 to 100")]
    [InlineData("budget", null, "NaN", "0 or more")]
    [InlineData(null, null, null, "cannot be done")]
    public async Task A_bad_edit_is_explained_and_changes_nothing(string? action, string? site, string? value, string advice)
    {
        await using Served served = new();
        WorkbenchState before = await served.Until(_ => true);

        HttpResponseMessage reply = await served.Send(action, site, value);

        Assert.Equal(HttpStatusCode.UnprocessableEntity, reply.StatusCode);
        Assert.Contains(advice, await reply.Content.ReadAsStringAsync(Token));
        Assert.Same(before, served.Session.Now);
    }

    [Fact]
    public async Task Changed_files_are_read_again_and_their_errors_shown_until_corrected()
    {
        await using Served served = new();
        await served.Do("budget", value: "500000");
        served.Road.Write(TinyRoad.Yaml.Replace("ev_share", "ev_shar"));

        WorkbenchState broken = await served.Until(state => state.FileErrors.Count > 0);
        string mended = TinyRoad.Yaml.Replace("ev_share: 0.1", "ev_share: 0.2");
        served.Road.Write(mended);
        WorkbenchState after = await served.Until(state => state.FileErrors.Count == 0);

        Assert.Contains("scenario.yaml:12", WorkbenchPage.Parts(broken, 0).Faults);
        Assert.Equal(TinyRoad.Queue(2, perHour: 10).WaitMin, after.Latest.Year.MeanWaitMin, 0.1);
        Assert.Equal(500000, after.Scenario.Limits.Budget);
        Assert.Equal([mended], Directory.GetFiles(served.Road.Folder).Select(File.ReadAllText));
    }

    [Theory]
    [InlineData("/", "Host", "localhost:PORT", 200)]
    [InlineData("/", "Origin", "http://127.0.0.1:PORT", 200)]
    [InlineData("/", "Host", "other.invalid:PORT", 403)]
    [InlineData("/plan.csv", "Host", "localhost.other.invalid:PORT", 403)]
    [InlineData("/view", "Origin", "http://other.invalid", 403)]
    [InlineData("/view", "Origin", "http://127.0.0.1:1", 403)]
    [InlineData("/view", "Origin", "null", 403)]
    [InlineData("/scenario.yaml", "Accept", "*/*", 404)]
    [InlineData("/..%2fscenario.yaml", "Accept", "*/*", 404)]
    public async Task Only_its_own_page_and_routes_are_answered(string path, string header, string value, int status)
    {
        await using Served served = new();
        using HttpRequestMessage request = new(HttpMethod.Get, path);
        request.Headers.Add(header, value.Replace("PORT", $"{served.Client.BaseAddress.Port}"));

        Assert.Equal(status, (int)(await served.Client.SendAsync(request, Token)).StatusCode);
        Assert.Equal("127.0.0.1", served.Client.BaseAddress.Host);
    }

    [Theory]
    [InlineData("text/plain", """{"action": "optimise"}""", 415)]
    [InlineData("application/json", "[", 400)]
    public async Task An_edit_must_be_json(string type, string body, int status)
    {
        await using Served served = new();
        using StringContent content = new(body, Encoding.UTF8, type);

        Assert.Equal(status, (int)(await served.Client.PostAsync("/edit", content, Token)).StatusCode);
    }

    [Fact]
    public async Task A_port_in_use_is_an_error_with_a_remedy()
    {
        await using Served served = new();

        InputException refusal = await Assert.ThrowsAsync<InputException>(
            () => WorkbenchServer.Serve(served.Session, served.Road.Read, served.Client.BaseAddress.Port, _ => { }, Token));

        Assert.Contains("leave --port out", refusal.Message);
    }
}
