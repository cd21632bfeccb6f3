using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Layby.Formatting;

namespace Layby.Cli.Commands;

/// <summary>The flags and kinds of value that commands share, so that each reads and fails the same way everywhere.</summary>
internal static class Flags
{
    public static Option<bool> NoVerify() =>
        Switch("--no-verify", "Do not simulate plans. Use only the fluid model, with no corrections.");

    public static Option<bool> Json() => Switch("--json", "Print the result as JSON, and nothing else.");

    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string[]> Settings() => new("--set")
    {
        Description = "Change a scenario key for this run, as in limits.budget=8000000. Repeatable.",
        HelpName = "KEY=VALUE",
    };

    public static Option<int?> Days(string description) =>
        WholeNumber("--days", least: 1, $"{description} [default: chosen from the traffic]", EvaluationOptions.MostDays);

    public static Option<int?> Threads() => WholeNumber("--threads", least: 1, "The most threads to use. [default: every core]");

    public static Option<int?> WholeNumber(string name, int least, string description, int most = int.MaxValue) => new(name)
    {
        Description = description,
        HelpName = "N",
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = given =>
        {
            string text = given.Tokens[0].Value;
            if (int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value) && value >= least
                && value <= most)
            {
                return value;
            }

            given.AddError($"{name} takes a whole number from {least} to {most}, not '{text}'.");
            return null;
        },
    };

    public static Option<double> Number(string name, double least, double most, double usual, string description) => new(name)
    {
        Description = description,
        HelpName = "X",
        Arity = ArgumentArity.ExactlyOne,
        DefaultValueFactory = _ => usual,
        CustomParser = given =>
        {
            string text = given.Tokens[0].Value;
            if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                || !(value >= least && value <= most))
            {
                string range = $"{NumberText.AsGiven(least)} to {NumberText.AsGiven(most)}";
                given.AddError($"{name} takes a number from {range}, with a point for decimals, not '{text}'.");
            }

            return value;
        },
    };

    /// <summary>Seconds, or a number followed by s, m or h.</summary>
    public static Option<TimeSpan?> Duration(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "SECONDS",
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = given =>
        {
            string text = given.Tokens[0].Value;
            (string number, int unitSeconds) = text switch
            {
                [.. var rest, 's'] => (rest, 1),
                [.. var rest, 'm'] => (rest, 60),
                [.. var rest, 'h'] => (rest, 3600),
                _ => (text, 1),
            };
            if (double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                && value is >= 0 and < 1e7)
            {
                return TimeSpan.FromSeconds(value * unitSeconds);
            }

            given.AddError($"{name} takes a time such as 30, 90s, 5m or 1.5h, not '{text}'.");
            return null;
        },
    };

    /// <summary>One of <paramref name="choices"/>, in any letter case.</summary>
    public static Option<string> Choice(
        string name, IReadOnlyList<string> choices, string usual, string? help = null) =>
        new(name)
        {
            Description = help ?? $"One of {Wording.List(choices, "or")}.",
            HelpName = "NAME",
            DefaultValueFactory = _ => usual,
            CustomParser = given =>
            {
                string text = given.Tokens[0].Value;
                string? choice = choices.FirstOrDefault(c => c.Equals(text, StringComparison.OrdinalIgnoreCase));
                if (choice is null)
                {
                    given.AddError($"{name} takes {Wording.List(choices, "or")}, not '{text}'.");
                }

                return choice ?? usual;
            },
        };

    public static Option<string?> Path(string name, string placeholder, string description) =>
        new(name) { Description = description, HelpName = placeholder, CustomParser = given => ParsePath(name, given) };

    public static Argument<string?> PathArgument(string name, ArgumentArity arity, string description) =>
        new(name) { Description = description, Arity = arity, CustomParser = given => ParsePath(name, given) };

    private static string? ParsePath(string name, ArgumentResult given)
    {
        string text = given.Tokens[0].Value;
        if (string.IsNullOrWhiteSpace(text))
        {
            given.AddError($"{name} is empty. Give a path.");
        }
        else if (text.StartsWith('-'))
        {
            // Otherwise a mistyped flag would be taken for a path, and 'init --force' would make a folder of that name.
            given.AddError($"Expected a path for {name}, but found '{text}'. If that is a path, write './{text}'.");
        }

        return text;
    }
}
