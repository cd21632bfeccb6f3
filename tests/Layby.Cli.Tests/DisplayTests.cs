using CsCheck;
using Layby.Cli.Display;
using Layby.Cli.Output;
using Layby.Cli.Views;
using Layby.Files;
using Spectre.Console;

namespace Layby.Cli.Tests;

public sealed class DisplayTests : Workspace
{
    [Theory]
    [InlineData("[red]x[/] [kW]", "[red]x[/] [kW]")]
    [InlineData(":smile:", ":smile:")]
    [InlineData(@"a\e[2Jb\nc\u202Ed", "a [2Jb cd")]
    public void A_name_is_only_ever_shown(string yaml, string shown)
    {
        Write("scenario.yaml", Tiny.Replace("id: s1,", $"id: s1, name: \"{yaml}\",").Replace("Tiny road", $"\"{yaml}\""));

        Assert.Contains($"{shown} 60.0", Evaluate("s1,3,0").Exits(0).Words);
        Assert.StartsWith(shown, Layby("check", Folder).Exits(0).Words);
    }

    [Fact]
    public void No_text_can_steer_the_terminal_or_break_a_table() =>
        Gen.Char["\e\a\b\r\n\t\u009b[]/ a宜宾"].Array[0, 120].Sample(
            characters =>
            {
                using var writer = new StringWriter { NewLine = "\n" };
                Table table = TableStyle.Create(["Site", "Fixed"]);
                table.Add([new string(characters), "1,234"]);
                new Screen(writer).Table(table);

                Assert.Contains("1,234", writer.ToString());
                Assert.All(writer.ToString().Split('\n'), line =>
                    Assert.True(!line.Any(char.IsControl) && line.GetCellWidth() <= 80));
            },
            seed: "0000000000aa", iter: 200, threads: 1);

    [Fact]
    public void Columns_line_up_under_wide_characters()
    {
        Write("scenario.yaml", Tiny.Replace("demand:", "  - {id: 宜宾东, km: 70, direction: increasing}\ndemand:"));

        string[] lines = Evaluate("s1,3,0").Exits(0).Out.Split('\n');

        // Each of the three characters takes two cells.
        int Column(string text) => lines.Single(line => line.Contains(text)).IndexOf(text, StringComparison.Ordinal);
        Assert.Equal(Column("60.0↑"), Column("70.0↑") + 3);
    }

    [Fact]
    public void Everything_fits_80_columns_with_no_escape_codes_when_piped()
    {
        string name = string.Concat(Enumerable.Repeat("A long name 自贡北服务区 ", 4));
        Write("scenario.yaml", Tiny.Replace("id: s1,", $"id: s1, name: {name}, existing: 1,") + MobileOnOffer);

        string output = Plan("--set", "limits.budget=0", "--set", "limits.turned_away=0.01").Exits(3).Out;

        Assert.DoesNotContain('\e', output);
        Assert.All(output.Split(Environment.NewLine), line =>
            Assert.True(line.GetCellWidth() <= 80 && !line.EndsWith(' '), line));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_unconverged_result_is_never_passed_off(bool json)
    {
        var planner = new Planner(ScenarioFile.Load(Folder));
        Result result = planner.Evaluate([new("s1", 3)], cancellation: TestContext.Current.CancellationToken);

        // No scenario is known that fails to converge for certain, so the flag is set by force.
        typeof(Convergence).GetProperty(nameof(Convergence.Converged)).SetValue(result.Equilibrium, false);
        result = planner.Verify(result, new() { Days = 400 }, TestContext.Current.CancellationToken);
        using StringWriter output = new(), error = new();
        ResultWriter.Deliver(result, planner.Scenario, null, json, new Terminal(new Screen(output), new Screen(error)));

        Assert.Contains("DID NOT CONVERGE", error.ToString());
        Assert.Contains("the equilibrium did not converge", result.Verdict);
        Assert.Contains(json ? "\"converged\": false" : "THE FIGURES ARE APPROXIMATE", output.ToString());
    }
}
