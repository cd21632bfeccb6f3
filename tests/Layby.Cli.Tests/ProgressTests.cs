using Layby.Cli.Display;

namespace Layby.Cli.Tests;

public sealed class ProgressTests
{
    [Fact]
    public void A_ten_minute_search_leaves_a_short_plain_log()
    {
        string log = Follow(isTerminal: false, seconds: 600);

        Assert.StartsWith("0.0 s: 1 plan evaluated, best 1,500 EUR a day, but it breaks a limit\n5.0 s: 6 plans", log);
        Assert.InRange(log.Count('\n'), 10, 20);
        Assert.DoesNotContain('\r', log);
    }

    [Fact]
    public void A_terminal_keeps_one_line_and_is_left_clean()
    {
        string shown = Follow(isTerminal: true, seconds: 61);

        Assert.Equal(1, shown.Count('\n'));
        Assert.Contains("\r30.0 s: 31 plans", shown);
        Assert.EndsWith(" \rEvaluated 61 plans in 1 min 1 s.\n", shown);
    }

    [Fact]
    public void The_time_left_follows_from_the_pace_so_far()
    {
        using var writer = new StringWriter { NewLine = "\n" };
        var clock = new Clock();
        var progress = new ProgressLine(new Screen(writer) { IsTerminal = true }, "EUR", clock);
        for (; clock.Seconds < 200; clock.Seconds++)
        {
            progress.Report(1, 1500, feasible: true, shareDone: clock.Seconds / 200.0);
        }

        for (int days = 0; days < 30; days++, clock.Seconds++)
        {
            progress.ReportDays(days, 40);
        }

        string[] lines = [.. writer.ToString().Split('\r').Select(line => line.Trim())];
        Assert.Contains("1.0 s: 1 plan evaluated, best 1,500 EUR a day", lines);
        Assert.Contains("30.0 s: 1 plan evaluated, best 1,500 EUR a day; about 3 min left", lines);
        Assert.Contains("2 min 58 s: 1 plan evaluated, best 1,500 EUR a day; about 25 s left", lines);
        Assert.DoesNotContain(lines, line => line.Contains(" 1 of 40 days", StringComparison.Ordinal));
        Assert.Contains("3 min 42 s: 22 of 40 days simulated; about 20 s left", lines);
    }

    private static string Follow(bool isTerminal, int seconds)
    {
        using var writer = new StringWriter { NewLine = "\n" };
        var clock = new Clock();
        var progress = new ProgressLine(new Screen(writer) { IsTerminal = isTerminal }, "EUR", clock);
        for (; clock.Seconds < seconds; clock.Seconds++)
        {
            progress.Report(clock.Seconds + 1, 1500, feasible: clock.Seconds > 0);
        }

        progress.Finish(seconds);
        return writer.ToString();
    }

    private sealed class Clock : TimeProvider
    {
        public int Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
