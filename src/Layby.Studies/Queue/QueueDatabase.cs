using System.IO.Compression;
using System.Text;
using System.Text.Json;
using Dapper;
using Hangfire;
using Hangfire.PostgreSql;
using Layby.Studies.Jobs;
using Npgsql;

namespace Layby.Studies.Queue;

/// <summary>
/// The database that machines share. Hangfire says who does which job, and knows it only by name; scenarios, orders and
/// answers travel through two tables beside it.
/// </summary>
internal sealed class QueueDatabase : IDisposable
{
    /// <summary>A job whose worker has been silent for this long goes to another.</summary>
    public static readonly TimeSpan Silence = TimeSpan.FromSeconds(15);

    private const string Tables = """
        create schema if not exists layby;
        create table if not exists layby.scenarios (hash text primary key, content bytea not null);
        create table if not exists layby.jobs (
            name text primary key, scenario text not null, work bytea not null, ticket text, starts integer not null default 0,
            answer bytea, failure text, asked_at timestamptz not null default now());
        """;

    private readonly ConnectionPool _pool;

    /// <summary>Connects, and makes the tables if need be.</summary>
    public QueueDatabase(string address)
    {
        // Hangfire's log would pass on what the driver says of the connection. And whoever can write to the database could
        // have any method run, were there no list of the types that a job may name.
        GlobalConfiguration.Configuration.UseNoOpLogProvider().SetDataCompatibilityLevel(CompatibilityLevel.Version_180)
            .UseSimpleAssemblyNameTypeSerializer().UseTypeResolver(KnownType);
        PostgreSqlStorageOptions options = new()
        {
            SchemaName = "layby_hangfire",
            UseSlidingInvisibilityTimeout = true,
            InvisibilityTimeout = Silence,
            QueuePollInterval = TimeSpan.FromSeconds(1),

            // Hangfire's locks are rows, which an outage leaves behind. They would hold up their jobs for ten minutes.
            DistributedLockTimeout = Silence / 3,
        };
        _pool = new ConnectionPool(address);
        try
        {
            // Workers often start together, and making a table twice at once fails.
            using NpgsqlConnection connection = _pool.Open();
            using NpgsqlTransaction turn = connection.BeginTransaction();
            connection.Execute($"select pg_advisory_xact_lock(hashtext('layby')); {Tables}", commandTimeout: 300);
            Storage = new PostgreSqlStorage(_pool, options);
            turn.Commit();
        }
        catch (Exception error)
        {
            // Npgsql finds some errors, such as a key file that it cannot read, only now, and throws all kinds for them.
            _pool.Dispose();
            throw DatabaseErrors.Explain(error);
        }
    }

    /// <summary>Each version has a queue of its own, since another may give other answers.</summary>
    public static string QueueName { get; } = $"layby_{Job.Version.Replace('.', '_')}";

    public PostgreSqlStorage Storage { get; }

    public void Dispose() => _pool.Dispose();

    public bool HasScenario(string hash) =>
        With(db => db.ExecuteScalar<bool>("select exists (select from layby.scenarios where hash = @hash)", new { hash }));

    public void PutScenario(string hash, byte[] scenario) => Execute(
        "insert into layby.scenarios values (@hash, @content) on conflict do nothing", new { hash, content = Squeeze(scenario) });

    public byte[] Scenario(string hash) =>
        Unsqueeze(With(db => db.QuerySingle<byte[]>("select content from layby.scenarios where hash = @hash", new { hash })));

    /// <summary>
    /// Adds a job, or forgets that it failed. Returns whether it has its answer, and Hangfire's id for it if it has one.
    /// </summary>
    public (bool Answered, string? Ticket) Ask(Job job) => With(db => db.QuerySingle<(bool, string?)>(
        """
        insert into layby.jobs as known (name, scenario, work) values (@Name, @Hash, @work)
        on conflict (name) do update set asked_at = now(), failure = null,
            starts = case when known.failure is null then known.starts else 0 end,
            ticket = case when known.failure is null then known.ticket end
        returning answer is not null, ticket
        """,
        new { job.Name, job.Input.Hash, work = Squeeze(Encoding.UTF8.GetBytes(job.Packed())) }));

    /// <summary>Notes Hangfire's id for a job that has just been queued, and wakes the workers.</summary>
    public void SetTicket(string name, string ticket) =>
        Execute("update layby.jobs set ticket = @ticket where name = @name; notify layby", new { name, ticket });

    /// <summary>Tells of each job that is queued, until it is cancelled or the connection breaks.</summary>
    public async Task ListenAsync(Action queued, CancellationToken cancellation)
    {
        await using NpgsqlConnection connection = _pool.GetOrCreateConnection();
        await connection.OpenAsync(cancellation);
        while (true)
        {
            // Sent each time, since only a query finds out that the network has dropped the connection.
            await connection.ExecuteAsync(new CommandDefinition("listen layby", cancellationToken: cancellation));
            queued();
            await connection.WaitAsync(Silence, cancellation);
        }
    }

    /// <summary>Throws unless jobs can be taken from the queue.</summary>
    public void CheckWritable() => Execute("delete from layby_hangfire.jobqueue where false", null);

    /// <summary>Whether a worker of this version has lately shown that it is alive, by the database's own clock.</summary>
    public bool HasWorkers()
    {
        DateTime oldest = With(db => db.ExecuteScalar<DateTime>("select now()")) - (4 * Silence);
        return Storage.GetMonitoringApi().Servers()
            .Any(server => server.Queues.Contains(QueueName) && server.Heartbeat?.ToUniversalTime() > oldest);
    }

    /// <summary>Counts a start. Null if the job needs none.</summary>
    public (string Scenario, string Request, int Starts)? Start(string name) =>
        With(db => db.Query<(string Scenario, byte[] Work, int Starts)>(
            """
            update layby.jobs set starts = starts + 1 where name = @name and answer is null and failure is null
            returning scenario, work, starts
            """,
            new { name })).ToArray() is [var row]
                ? (row.Scenario, Encoding.UTF8.GetString(Unsqueeze(row.Work)), row.Starts) : null;

    /// <summary>For a job that its worker gave back in good order.</summary>
    public void Unstart(string name) => Execute("update layby.jobs set starts = starts - 1 where name = @name", new { name });

    public void Finish(string name, JobAnswer answer) => Execute(
        "update layby.jobs set answer = @json::bytea, failure = @failure::text where name = @name and answer is null",
        new
        {
            name,
            json = answer.Json is null ? null : Squeeze(Encoding.UTF8.GetBytes(answer.Json)),
            failure = answer.Failure is null ? null : JsonSerializer.Serialize(answer.Failure),
        });

    /// <summary>Those of some jobs that have not ended, with Hangfire's ids.</summary>
    public Dictionary<string, string?> Unfinished(string[] names) => With(db => db.Query<(string, string?)>(
        "select name, ticket from layby.jobs where name = any(@names) and answer is null and failure is null",
        new { names })).ToDictionary();

    /// <summary>Null if someone has removed the job, or asked for it again.</summary>
    public JobAnswer? Answer(string name) => With(db => db.Query<(byte[]?, string?)>(
        "select answer, failure from layby.jobs where name = @name", new { name })).ToArray() switch
    {
        [({ } json, _)] => new JobAnswer(Encoding.UTF8.GetString(Unsqueeze(json)), null),
        [(_, { } failure)] => new JobAnswer(null, JsonSerializer.Deserialize<JobFailure>(failure)),
        _ => null,
    };

    /// <summary>Answers are kept for a while, for a study that was stopped before it could fetch them.</summary>
    public void Tidy() => Execute(
        """
        with old as (delete from layby.jobs where asked_at < now() - interval '30 days' returning scenario)
        delete from layby.scenarios where hash in (select scenario from old)
            and not exists (select from layby.jobs where scenario = hash and asked_at >= now() - interval '30 days')
        """,
        null);

    private static Type KnownType(string name) =>
        new[] { typeof(QueuedJob), typeof(string), typeof(CancellationToken) }
            .FirstOrDefault(type => type.FullName == name.Split(',')[0])
        ?? throw new TypeLoadException("A job in the queue names a type that is not Layby's.");

    private static byte[] Squeeze(byte[] bytes)
    {
        using MemoryStream small = new();
        using (GZipStream zip = new(small, CompressionLevel.Fastest))
        {
            zip.Write(bytes);
        }

        return small.ToArray();
    }

    private static byte[] Unsqueeze(byte[] small)
    {
        using MemoryStream bytes = new();
        using GZipStream zip = new(new MemoryStream(small), CompressionMode.Decompress);
        zip.CopyTo(bytes);
        return bytes.ToArray();
    }

    private void Execute(string sql, object? values) => With(db => db.Execute(sql, values));

    private T With<T>(Func<NpgsqlConnection, T> work)
    {
        using NpgsqlConnection connection = _pool.Open();
        return work(connection);
    }
}
