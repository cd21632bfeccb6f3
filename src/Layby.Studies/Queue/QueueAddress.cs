using Npgsql;

namespace Layby.Studies.Queue;

/// <summary>The queue's connection string. No message quotes a value in it, since any could be part of a password.</summary>
internal static class QueueAddress
{
    public const string Variable = "LAYBY_QUEUE";

    private const string Forms =
        "Set it as in postgresql://layby:…@db/layby, or as in Host=db;Database=layby;Username=layby;Password=….";

    /// <summary>Gives Npgsql's form of a PostgreSQL URL, of PostgreSQL's keywords, or of an Npgsql connection string.</summary>
    /// <exception cref="InputException">It is missing, or cannot be read.</exception>
    public static string Parse(string? text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw Refusal("This environment variable, which names the queue's PostgreSQL database, is not set.", Forms);
        }

        try
        {
            NpgsqlConnectionStringBuilder address =
                LibpqText.Read(text.Trim()) is { } options ? LibpqOptions.ToNpgsql(options) : new(text);
            address.ApplicationName ??= "layby";
            if (address.TargetSessionAttributes is "standby" or "prefer-standby" or "read-only")
            {
                throw Refusal(
                    "target_session_attrs asks for a server that cannot be written to.", "Give read-write, or leave it out.");
            }

            return string.IsNullOrWhiteSpace(address.Host) ? throw Refusal("It names no host.", Forms) : address.ConnectionString;
        }
        catch (Exception e) when (IsBadValue(e))
        {
            throw Unreadable();
        }
    }

    /// <summary>The ways in which Npgsql refuses a name or a value.</summary>
    public static bool IsBadValue(Exception error) =>
        error is ArgumentException or FormatException or KeyNotFoundException or OverflowException or NotSupportedException;

    public static InputException Unreadable() => Refusal("It cannot be read as a connection string.", Forms);

    public static InputException Refusal(string cause, string remedy) => new(new Fault(Variable, cause, remedy));
}
