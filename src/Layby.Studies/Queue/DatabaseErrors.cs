using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using Npgsql;

namespace Layby.Studies.Queue;

/// <summary>What went wrong with the database, in Layby's words. The driver's own would quote the connection string.</summary>
internal static class DatabaseErrors
{
    /// <summary>Whether an exception came from the database, or from the way to it.</summary>
    public static bool Caused(Exception error) => Chain(error).Any(link => link is NpgsqlException or SocketException);

    /// <summary>Whether waiting may cure it: the server is away, starting, stopping, full, or has become a standby.</summary>
    public static bool IsOutage(Exception error) => Caused(error) && SqlState(error) is null
        or ['0', '8', ..] or ['4', '0', ..] or ['5', '3' or '7' or '8', ..] or PostgresErrorCodes.ReadOnlySqlTransaction;

    public static InputException Explain(Exception error)
    {
        (string cause, string remedy) = Describe(error);
        return QueueAddress.Refusal(cause, remedy);
    }

    public static (string Cause, string Remedy) Describe(Exception error) => SqlState(error) switch
    {
        ['2', '8', ..] => ("The database refused this user or password.", "Check them, and the server's pg_hba.conf."),
        "3D000" => ("The server has no such database.", "Create it, as with createdb; Layby makes its own tables."),
        "42501" => ("This user may not make or use Layby's tables.", "Make it the database's owner."),
        "53300" => ("The server has no connection to spare.", "Run fewer workers, or raise its max_connections."),
        "25006" => ("The database is read-only.", "Name the primary server, and not a standby."),
        { } state when !state.StartsWith("57P", StringComparison.Ordinal) =>
            ($"The database answered with error {state}.", "See the server's log, and run this again."),
        null when Chain(error).Any(link => link is AuthenticationException or CryptographicException) =>
            ("No SSL connection could be made.", "Check sslmode, sslrootcert, sslcert, sslkey and sslpassword."),
        _ => ("The database cannot be reached.", "Check its host, port, password and SSL options, and that it is running."),
    };

    private static string? SqlState(Exception error) => Chain(error).OfType<PostgresException>().FirstOrDefault()?.SqlState;

    private static IEnumerable<Exception> Chain(Exception? error) => error switch
    {
        null => [],
        AggregateException several => several.InnerExceptions.SelectMany(Chain),
        _ => Chain(error.InnerException).Prepend(error),
    };
}
