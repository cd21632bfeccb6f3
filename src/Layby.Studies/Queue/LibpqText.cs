using System.Text.RegularExpressions;

namespace Layby.Studies.Queue;

/// <summary>
/// Splits the two forms that libpq, PostgreSQL's own client library, takes: a URL, and keywords with spaces between them.
/// <see cref="Uri"/> cannot serve, since it refuses several hosts, no host, and a socket's folder.
/// </summary>
internal static partial class LibpqText
{
    private const string Encode = "In a user name or password, write / as %2F, @ as %40, ? as %3F and & as %26.";

    /// <summary>The options by name, of which the last counts if one is repeated. Null if the text has neither form.</summary>
    /// <exception cref="InputException">It has one of the forms, with an error.</exception>
    public static Dictionary<string, string>? Read(string text) =>
        Url().Match(text) is { Success: true } url ? ReadUrl(url) : StartsAsKeywords().IsMatch(text) ? ReadKeywords(text) : null;

    private static Dictionary<string, string> ReadUrl(Match url)
    {
        if (!url.Groups["user"].Success && SlashInPassword().IsMatch(url.Value))
        {
            throw QueueAddress.Refusal("The URL has a / before its @.", Encode);
        }

        Dictionary<string, string> options = new(StringComparer.OrdinalIgnoreCase);
        foreach (string name in (string[])["user", "password", "dbname"])
        {
            options[name] = Uri.UnescapeDataString(url.Groups[name].Value);
        }

        Match[] servers = [.. url.Groups["servers"].Value.Split(',').Select(server => Server().Match(server))];
        if (!servers.All(server => server.Success))
        {
            throw QueueAddress.Refusal(
                "The URL's host or port cannot be read.", $"Write it as in db:5432 or [2001:db8::1]:5432. {Encode}");
        }

        foreach (string name in (string[])["host", "port"])
        {
            options[name] = string.Join(',', servers.Select(server => Uri.UnescapeDataString(server.Groups[name].Value)));
        }

        foreach (string pair in url.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] parts = pair.Split('=', 2);
            string name = Uri.UnescapeDataString(parts[0].Replace('+', ' '));
            if (parts.Length == 1 || !OptionName().IsMatch(name))
            {
                // A bare word after a password is most likely the rest of that password.
                string which = OptionName().IsMatch(name) && !url.Groups["query"].Value.Contains("password=")
                    ? $"The option {name}" : "An option in the URL";
                throw QueueAddress.Refusal($"{which} is not written as name=value.", $"Correct it, or remove it. {Encode}");
            }

            // To libpq a + is itself. To those who write Npgsql's names, or the server's switches, it is a space.
            options[name] = Uri.UnescapeDataString(
                LibpqOptions.IsKnown(name) && name != "options" ? parts[1] : parts[1].Replace('+', ' '));
        }

        return options;
    }

    private static Dictionary<string, string> ReadKeywords(string text)
    {
        Match all = Keywords().Match(text) is { Success: true } match ? match : throw QueueAddress.Unreadable();
        Dictionary<string, string> options = new(StringComparer.OrdinalIgnoreCase);
        foreach ((Capture name, Capture value) in all.Groups["name"].Captures.Zip(all.Groups["value"].Captures))
        {
            options[name.Value] = Escape().Replace(value.Value, "$1");
        }

        return options;
    }

    // The user and password end at the last @ before the path or the first option.
    [GeneratedRegex(
        """
        ^postgres[\w+.-]*://
        ((?<user>[^/:?]*) (:(?<password>((?!\?[\w+%]+=)[^/])*))? @)?
        (?<servers>[^/?]*) (/(?<dbname>[^?]*))? (\?(?<query>.*))?
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline)]
    private static partial Regex Url();

    // An @ in the path, or what looks like user:pass/…@host/ with a ? in the password.
    [GeneratedRegex(@"^[^/]*//([^/?]*/[^?]*@|[^/?]*:[^/?]*/.*@[^&=]*/)")]
    private static partial Regex SlashInPassword();

    [GeneratedRegex(@"^(\[(?<host>[^\]]+)\]|(?<host>[^:@\[\]\s]*))(:(?<port>[0-9]*))?$")]
    private static partial Regex Server();

    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9_ .-]{0,40}\z")]
    private static partial Regex OptionName();

    [GeneratedRegex(@"^[a-z_]+\s*=\s*('([^'\\]|\\.)*'|[^\s;]*)\s+[a-z_]+\s*=")]
    private static partial Regex StartsAsKeywords();

    [GeneratedRegex(@"^(?>(?<name>[a-z_]+)\s*=\s*('(?<value>([^'\\]|\\.)*)'|(?!')(?<value>([^\s\\]|\\.)*))\s*)+$")]
    private static partial Regex Keywords();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}
