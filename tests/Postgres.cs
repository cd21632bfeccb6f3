using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Layby.Tests;

/// <summary>
/// A PostgreSQL server for tests and benchmarks, on loopback and in a scratch folder, started when first needed.
/// </summary>
internal sealed class Postgres : IDisposable
{
    public const string Password = "s3cret-w0rd";

    private const string Debian = "/usr/lib/postgresql";

    private static readonly string? Programs =
        (Directory.Exists(Debian) ? Directory.GetDirectories(Debian).Select(version => $"{version}/bin") : [])
        .Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator))
        .FirstOrDefault(path => File.Exists(Path.Combine(path, "initdb")));

    private string? folder;
    private int port;
    private bool running;

    public static string? Absence =>
        Programs is null ? "There is no PostgreSQL server. Install Debian's postgresql, or put initdb on the PATH." : null;

    /// <summary>Where its Unix socket is, once it has started.</summary>
    public string? SocketFolder => folder;

    /// <summary>The connection string of a new, empty database.</summary>
    public string NewDatabase()
    {
        Start();
        string name = $"d{Guid.NewGuid():N}";
        using Npgsql.NpgsqlDataSource server = Npgsql.NpgsqlDataSource.Create(Address("postgres"));
        using Npgsql.NpgsqlCommand create = server.CreateCommand($"create database {name}");
        create.ExecuteNonQuery();
        return Address(name);
    }

    /// <summary>Breaks every connection. The mode is pg_ctl's: fast for a restart, or immediate for a crash.</summary>
    public void Stop(string mode)
    {
        if (running)
        {
            Run($"{Programs}/pg_ctl", "stop", "-D", $"{folder}/data", "-m", mode);
            running = false;
        }
    }

    /// <summary>After a stop, it has the same port and data as before.</summary>
    public void Start()
    {
        folder ??= Create();
        if (!running)
        {
            Run($"{Programs}/pg_ctl", "start", "-D", $"{folder}/data", "-l", $"{folder}/log",
                "-o", $"-h 127.0.0.1 -p {port} -k {folder} -F");
            running = true;
        }
    }

    public void Dispose()
    {
        if (folder is not null)
        {
            Stop("immediate");
            Directory.Delete(folder, recursive: true);
        }
    }

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private static string Run(params string[] line)
    {
        line = Environment.IsPrivilegedProcess ? ["runuser", "-u", "postgres", "--", .. line] : line;
        using Process process = Process.Start(new ProcessStartInfo(line[0], line[1..])
        {
            WorkingDirectory = "/",
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        (Task<string> errors, string output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEnd());
        process.WaitForExit();
        return process.ExitCode == 0
            ? output.Trim()
            : throw new InvalidOperationException($"{string.Join(' ', line)}\n{errors.Result}");
    }

    private string Address(string database) =>
        $"Host=127.0.0.1;Port={port};Database={database};Username=planner;Password={Password}";

    private string Create()
    {
        using (TcpListener free = new(IPAddress.Loopback, 0))
        {
            free.Start();
            port = ((IPEndPoint)free.LocalEndpoint).Port;
        }

        string scratch = Run("mktemp", "-d", "/tmp/layby-postgres-XXXXXX");
        Run("sh", "-c", "echo \"$1\" > \"$2\"", "sh", Password, $"{scratch}/password");
        Run($"{Programs}/initdb", "-D", $"{scratch}/data", "-U", "planner", "-A", "scram-sha-256",
            $"--pwfile={scratch}/password", "--no-sync", "--no-locale", "-E", "UTF8");
        return scratch;
    }
}
