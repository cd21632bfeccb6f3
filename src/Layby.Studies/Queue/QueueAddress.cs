using System.Web;
using Npgsql;

namespace Layby.Studies;

/// <summary>The queue's connection string. No message ever quotes it, nor anything that the driver says of it.</summary>
internal static class QueueAddress
{
    public const string Variable = "LAYBY_QUEUE";

    private const string Forms =
        "Set it as in Host=db;Database=layby;Username=layby;Password=…, or as in postgresql://layby:…@db/layby.";

    /// <exception cref="InputException">It is missing, or cannot be read.</exception>
    public static string Parse(string? text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw Refusal("This environment variable, which names the queue's PostgreSQL database, is not set.", Forms);
        }

        try
        {
            NpgsqlConnectionStringBuilder address = text.Trim().StartsWith("postgres", StringComparison.OrdinalIgnoreCase)
                ? FromUrl(new Uri(text.Trim()))
                : new(text);
            address.ApplicationName ??= "layby";
            return string.IsNullOrWhiteSpace(address.Host) ? throw Refusal("It names no host.", Forms) : address.ConnectionString;
        }
        catch (Exception e) when (e is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            throw Refusal("It cannot be read as a connection string.", Forms);
        }
    }

    /// <summary>Whether an exception came from the database, or from the way to it.</summary>
    public static bool Caused(Exception? error) =>
        error is not null && (error is NpgsqlException || Caused(error.InnerException));

    public static InputException Explain(Exception error) => (error, error.InnerException) switch
    {
        (PostgresException refusal, _) => refusal.SqlState switch
        {
            ['2', '8', ..] => Refusal("The database refused this user or password.", "Check them, and the server's pg_hba.conf."),
            "3D000" => Refusal("The server has no such database.", "Create it, as with createdb; Layby makes its own tables."),
            "42501" => Refusal("This user may not make or use Layby's tables.", "Make it the database's owner."),
            _ => Refusal($"The database answered with error {refusal.SqlState}.", "See the server's log, and run this again."),
        },
        (_, { } inner) when Caused(inner) => Explain(inner),
        _ => Refusal("The database cannot be reached.", "Check its host, port, password and SSL mode, and that it is running."),
    };

    private static InputException Refusal(string cause, string remedy) => new(new Fault(Variable, cause, remedy));

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        string[] user = [.. url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString)];
        NpgsqlConnectionStringBuilder address = new()
        {
            Host = url.IdnHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = url.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(url.AbsolutePath[1..]) : null,
            Username = user[0].Length > 0 ? user[0] : null,
            Password = user.ElementAtOrDefault(1),
        };
        System.Collections.Specialized.NameValueCollection options = HttpUtility.ParseQueryString(url.Query);
        foreach (string key in options.AllKeys.OfType<string>())
        {
            address[key] = key == "sslmode" ? options[key]!.Replace("-", "", StringComparison.Ordinal) : options[key];
        }

        return address;
    }
}
