using Spectre.Console;

namespace Layby.Cli.Display;

/// <summary>Where a command speaks: results on one stream, progress and warnings on the other.</summary>
internal sealed record Terminal(Screen Out, Screen Error)
{
    public static Terminal OfProcess() =>
        new(Detect(Console.Out, Console.IsOutputRedirected), Detect(Console.Error, Console.IsErrorRedirected));

    public void Warn(string message) => Error.Line($"warning: {message}", Palette.Caution);

    public void Fail(string message) => Error.Line($"error: {message}", Palette.Bad);

    private static Screen Detect(TextWriter writer, bool redirected)
    {
        if (redirected || Environment.GetEnvironmentVariable("TERM") == "dumb")
        {
            return new Screen(writer);
        }

        Profile profile = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(writer) }).Profile;
        return new Screen(writer)
        {
            IsTerminal = true,
            Width = profile.Width,
            Colour = profile.Capabilities.Ansi && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")),
        };
    }
}
