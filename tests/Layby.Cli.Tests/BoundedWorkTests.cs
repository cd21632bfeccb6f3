using System.Diagnostics;
using System.Text.Json.Nodes;
using Layby.Cli.Lifetime;
using Layby.Tests;

namespace Layby.Cli.Tests;

/// <summary>Input that is large or congested gets an answer or a refusal. How soon is for the benchmarks to measure.</summary>
[Trait("Tier", "Slow")]
public sealed class BoundedWorkTests : Workspace
{
    [Fact]
    public void A_gridlocked_network_is_refused() =>
        Layby("check", Case("check-hangs-on-congested-grid"), "--time-limit", "5m").IsRefused("links.csv:", "cannot clear");

    [Fact]
    public void Check_says_what_it_had_no_time_for()
    {
        Run run = Layby("check", Folder, "--time-limit", "0", "--json").Exits(0);

        Assert.Null(run.Json["trips"]["need_charge"]);
        Assert.Equal(1, (int)run.Json["sites"]["count"]);
        Assert.Contains("--time-limit", (string)run.Json["warnings"][0]);
        Assert.Contains("not calculated in the time allowed", Layby("check", Folder, "--time-limit", "0").Exits(0).Words);
    }

    [Theory]
    [InlineData("examples/holiday")]
    [InlineData("tests/cases/files/tntp")]
    public void Check_with_no_time_still_adds_up_the_road_and_the_trips(string folder)
    {
        string path = Repository.PathTo(folder);
        JsonNode full = Layby("check", path, "--json").Json, brief = Layby("check", path, "--json", "--time-limit", "0").Json;

        Assert.Equal((double)full["road"]["km"], (double)brief["road"]["km"], 6);
        Assert.All(["all", "peak_hour", "ev"], (string key) =>
            Assert.Equal((double)full["trips"][key], (double)brief["trips"][key], 6));
    }

    [Fact]
    public void Check_counts_the_trips_that_a_plan_does()
    {
        Write("scenario.yaml", Tiny.Replace("sd: 0}", "sd: 0.2}"));

        JsonNode counted = Layby("check", Folder, "--json").Json["trips"], planned = Evaluate("s1,3,0", "--json").Json["trips"];

        Assert.All(["need_charge", "unservable"], (string key) => Assert.Equal((double)planned[key], (double)counted[key], 9));
        Assert.True((double)counted["unservable"] > 1);
    }

    [Fact]
    public async Task Two_thousand_open_sites_are_refused_in_2_GB_with_the_memory_that_they_need()
    {
        string folder = Case("oom-2000-sites");

        Run run = await WithMemory("0x80000000", "evaluate", folder, "--plan", Path.Combine(folder, "plan.csv"));

        run.IsRefused("GB of memory", "Layby has 2.0 GB", "fewer sites");
    }

    [Fact]
    public async Task Running_out_of_memory_is_a_refusal()
    {
        // 64 MB is too little even to read so many pairs, which nothing foresees.
        IEnumerable<int> posts = Enumerable.Range(0, 300);
        Write("posts.csv", "id,km\n" + string.Concat(posts.Select(i => $"p{i},{i}\n")));
        Write("od.csv", "origin,destination,trips\n" + string.Concat(posts.SelectMany(a => posts.Select(b => $"p{a},p{b},1\n"))));

        Run run = await WithMemory("0x4000000", "check", Folder, "--time-limit", "5m",
            "--set", "road.interchanges=posts.csv", "--set", "demand.od=od.csv");

        run.IsRefused("memory");
    }

    [Fact]
    public void A_site_of_a_thousand_units_agrees_with_its_simulation()
    {
        string folder = Case("slow-1000-chargers");
        string[] line = ["evaluate", folder, "--plan", Path.Combine(folder, "plan.csv"), "--json"];

        JsonNode fluid = Layby(line).Exits(0).Json, events = Layby([.. line, "--engine", "events", "--days", "6"]).Exits(0).Json;

        Assert.InRange((double)fluid["cost_per_day"]["total"] / (double)events["cost_per_day"]["total"], 0.95, 1.05);
        Assert.InRange((double)fluid["sites"][0]["mobile_hours"] / (double)events["sites"][0]["mobile_hours"], 0.9, 1.1);
        Assert.Equal((double)events["mean_wait_min"], (double)fluid["mean_wait_min"], tolerance: 0.15);
    }

    [Theory]
    [InlineData(0, "limits={}")]
    [InlineData(3, "limits={budget: 0, turned_away: 0.05}")]
    public void With_no_time_left_the_verdict_says_that_the_plan_was_not_simulated(int exitCode, string limits)
    {
        JsonNode result = Plan("--time-limit", "0", "--set", limits, "--json").Exits(exitCode).Json;

        Assert.Equal("time_limit", (string)result["search"]["stopped"]);
        Assert.Null(result["verification"]);
        Assert.Contains("not been simulated", (string)result["verdict"]);
    }

    [Fact]
    public void A_time_limit_that_is_not_reached_changes_nothing() =>
        Assert.Equal(Plan("--json").Exits(0).Out, Plan("--json", "--time-limit", "1h").Exits(0).Out);

    [Fact]
    public void Work_that_heeds_no_token_can_be_abandoned()
    {
        TaskCompletionSource<string> never = new();

        Assert.Null(AbandonableWork.Run(() => never.Task.GetAwaiter().GetResult(), giveUp: () => true));
        never.SetResult("");
    }

    private static string Case(string name) => Repository.PathTo($"tests/cases/files/{name}");

    private static async Task<Run> WithMemory(string bytes, params string[] args)
    {
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        using Process process = Process.Start(new ProcessStartInfo("dotnet", [typeof(App).Assembly.Location, .. args])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_GCHeapHardLimit"] = bytes },
        });
        Task<string> output = process.StandardOutput.ReadToEndAsync(cancellation);
        string error = await process.StandardError.ReadToEndAsync(cancellation);
        await process.WaitForExitAsync(cancellation);
        return new Run(process.ExitCode, await output, error);
    }
}
