using Layby.Cli.Display;
using Layby.Cli.Lifetime;

namespace Layby.Cli.Tests;

public sealed class UsageTests : Workspace
{
    [Theory]
    [InlineData("", "Usage:")]
    [InlineData("plna x", "init, check, plan, evaluate, calibrate, site, serve, study, worker, import and schema")]
    [InlineData("plan", "layby plan --help")]
    [InlineData("plan x --sed 3", "--sed")]
    [InlineData("plan x --solver best", "auto, spsa, proportional, exhaustive or erlang")]
    [InlineData("plan x --solver 1", "not '1'")]
    [InlineData("plan x --solver", "--solver")]
    [InlineData("plan x --threads 0", "from 1")]
    [InlineData("plan x --threads", "--threads")]
    [InlineData("plan x --seed 1.5", "whole number")]
    [InlineData("plan x --seed 99999999999", "whole number")]
    [InlineData("plan x --seed 1 --seed 2", "--seed")]
    [InlineData("plan x --out", "--out")]
    [InlineData("plan x --out --json", "--out")]
    [InlineData("check x --set", "--set")]
    [InlineData("evaluate x", "--plan")]
    [InlineData("init --force", "--force")]
    [InlineData("init --example nowhere", "nei-yi")]
    public void A_wrong_command_line_is_refused(string line, string expected) =>
        Layby(line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).IsRefused(expected);

    [Fact]
    public void An_empty_path_is_refused() => Layby("plan", Folder, "--out", "").IsRefused("--out is empty");

    [Theory]
    [InlineData("--help", "layby [command]")]
    [InlineData("plan --help", "layby plan <SCENARIO>")]
    [InlineData("evaluate -h", "--plan <FILE>")]
    public void Help_goes_to_standard_output(string line, string expected) =>
        Assert.Contains(expected, Layby(line.Split(' ')).Exits(0).Out);

    [Fact]
    public void A_bug_exits_with_1()
    {
        var closed = new StringWriter();
        closed.Dispose();
        using var error = new StringWriter();

        ExitCode code = App.Run(
            ["init", At("new")], new Terminal(new Screen(closed), new Screen(error)), TestContext.Current.CancellationToken);

        Assert.Equal(1, (int)code);
        Assert.Contains("bug in Layby", error.ToString());
    }
}
