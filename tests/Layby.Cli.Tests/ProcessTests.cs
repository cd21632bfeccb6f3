using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;

namespace Layby.Cli.Tests;

/// <summary>What only a real process shows: exit codes, streams, signals and the locale.</summary>
[Trait("Tier", "Slow")]
public sealed class ProcessTests : Workspace
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Json_stands_alone_on_standard_output_and_files_go_to_layby_out()
    {
        Run run = await Finish(Start("C", "plan", ".", "--json", "--set", "limits={budget: 0, turned_away: 0.05}"));

        Assert.False((bool)run.Exits(3).Json["feasible"]);
        Assert.Contains("Planning 1 site", run.Error);
        Assert.True(File.Exists(At("layby-out/result.json")));
    }

    [Fact]
    public async Task Bad_input_exits_with_2() => (await Finish(Start("C", "check", "@nowhere"))).IsRefused("@nowhere");

    [Fact]
    public async Task A_German_locale_changes_nothing()
    {
        Write("scenario.yaml", Tiny.Replace("Tiny road", "Straße 宜宾"));
        string expected = Evaluate("s1,3,0", "--set", "demand.scale=1.5").Out;

        Run run = await Finish(Start("de_DE.ISO-8859-1", "evaluate", ".", "--plan", "given.csv", "--set", "demand.scale=1.5"));

        Assert.Equal(expected, run.Exits(0).Out);
        Assert.Contains("Straße 宜宾", run.Words);
        Assert.Contains("Of 180 EV trips", run.Words);
        Assert.Contains("109,500 EUR", run.Words);
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public async Task A_signal_during_the_search_writes_the_best_plan_so_far(string signal)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Sends signals as Linux does.");

        // Over 800,000 plans: far more than can be tried before the signal lands.
        string more = string.Concat(Enumerable.Range(2, 3).Select(n => $"  - {{id: s{n}, km: {60 + n}, max_fixed: 44}}\n"));
        Write("scenario.yaml", Tiny.Replace("demand:", more + "demand:"));
        Process process = Start("C", "plan", ".", "--solver", "exhaustive", "--threads", "1", "--json");
        Assert.StartsWith("Planning", await process.StandardError.ReadLineAsync(Cancellation));

        using Process kill = Process.Start("sh", ["-c", $"kill -s {signal} {process.Id}"]);
        Run run = await Finish(process);

        Assert.Equal("cancelled", (string)run.Exits(0).Json["search"]["stopped"]);
        Assert.True(JsonNode.DeepEquals(run.Json, JsonNode.Parse(File.ReadAllText(At("layby-out/result.json")))));
        Layby("evaluate", Folder, "--plan", At("layby-out/plan.csv")).Exits(0);
    }

    private static async Task<Run> Finish(Process process)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(Cancellation);
        patience.CancelAfter(TimeSpan.FromMinutes(2));
        try
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync(patience.Token);
            Task<string> error = process.StandardError.ReadToEndAsync(patience.Token);
            await process.WaitForExitAsync(patience.Token);
            return new Run(process.ExitCode, await output, await error);
        }
        finally
        {
            process.Kill();
            process.Dispose();
        }
    }

    private Process Start(string locale, params string[] args)
    {
        // Tests run as a background job inherit an ignored SIGINT, which env puts back.
        string[] launcher = OperatingSystem.IsLinux() ? ["env", "--default-signal=INT"] : [];
        string[] line = [.. launcher, "dotnet", typeof(App).Assembly.Location, .. args];
        return Process.Start(new ProcessStartInfo(line[0], line[1..])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
            Environment = { ["LC_ALL"] = locale, ["LANG"] = locale },
        });
    }
}
