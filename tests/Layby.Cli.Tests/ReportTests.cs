namespace Layby.Cli.Tests;

[Trait("Tier", "Slow")]
public sealed class ReportTests : Workspace
{
    [Fact]
    public void An_evaluated_plan_gets_a_report_with_its_margins()
    {
        Evaluate("s1,3,0", "--out", Out).Exits(0);

        string page = File.ReadAllText(At("out/report.html"));
        Assert.Contains("It adds 3 fixed chargers at 1 site, for 109,500 EUR.", page);
        Assert.Contains("Marginal analysis", page);
    }

    [Fact]
    public void Serve_prints_a_loopback_address_and_stops_when_asked()
    {
        Run run = Layby(new CancellationToken(canceled: true), "serve", Folder).Exits(0);

        Assert.Matches(@"^http://127\.0\.0\.1:\d+/\s*$", run.Out);
    }

    [Fact]
    public void Serve_refuses_a_wrong_scenario_or_port()
    {
        Layby("serve", Folder, "--set", "demand.ev_share=7").IsRefused("ev_share");
        Layby("serve", Folder, "--port", "70000").IsRefused("--port");
    }
}
