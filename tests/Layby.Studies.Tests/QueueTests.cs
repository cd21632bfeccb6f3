using System.Text.RegularExpressions;
using Dapper;
using Layby.Studies.Jobs;
using Layby.Studies.Queue;
using Layby.Tests;
using Npgsql;

namespace Layby.Studies.Tests;

[Trait("Tier", "Slow")]
public sealed partial class QueueTests(QueueServer postgres) : StudyFolder, IClassFixture<QueueServer>
{
    [Fact]
    public async Task Two_workers_of_which_one_is_killed_in_mid_job_give_the_results_of_a_local_run()
    {
        string queue = postgres.NewDatabase();
        Write("scenario.yaml", SmallRoad(2, mostFixed: 8));
        Study("vary: {demand.scale: [1, 1.5, 2], limits.budget: [400000, 800000]}").Exits(0);

        // The workers have a folder of their own, with no scenario in it.
        string elsewhere = Directory.CreateDirectory(At("elsewhere")).FullName;
        using Tool study = Start(queue, "study", "study.yaml", "--queue", "--out", "queued");
        await Until(() => study.Said.Contains("Waiting for workers"), study.Process);
        using Tool doomed = new(elsewhere, queue, ["worker", "--threads", "1"]), other = new(
            elsewhere, queue, ["worker", "--threads", "1"]);
        await Until(() => doomed.Said.Contains("Started"), doomed.Process);
        doomed.Kill();
        await study.Exits(0);

        Assert.Equal(File.ReadAllText(At("out/results.csv")), File.ReadAllText(At("queued/results.csv")));
        string dropped = Started().Matches(doomed.Said)[^1].Groups[1].Value;
        Assert.DoesNotContain($"Finished {dropped}", doomed.Said);
        await Until(() => other.Said.Contains($"Finished {dropped}"), other.Process);
        Assert.DoesNotContain(Postgres.Password, study.Said + doomed.Said + other.Said);
        Assert.Empty(Directory.GetFileSystemEntries(elsewhere));
    }

    [Fact]
    public async Task A_search_over_futures_runs_on_workers_and_a_failure_comes_back()
    {
        NpgsqlConnectionStringBuilder parts = new(postgres.NewDatabase());
        string url = $"postgresql://planner:{Postgres.Password}@127.0.0.1:{parts.Port}/{parts.Database}?sslmode=disable";
        using Tool worker = Start(url, "worker");
        Study("futures: [{id: a, set: {demand.scale: 0.5}}, {id: b, set: {demand.scale: 2}}]").Exits(0);

        using (Tool study = Start(url, "study", "study.yaml", "--queue", "--out", "queued"))
        {
            await study.Exits(0);
            Assert.Equal(File.ReadAllText(At("out/results.csv")), File.ReadAllText(At("queued/results.csv")));
        }

        Write("scenario.yaml", SmallRoad(1, mostFixed: 200));
        Write("study.yaml", "solver: exhaustive\nvary: {limits.budget: [100000, null]}");
        using Tool failing = Start(url, "study", "study.yaml", "--queue", "--out", Out);
        Assert.Contains("stops at a million", await failing.Exits(2));
        Assert.Equal(["done", "failed"], Rows().Select(row => row["status"]));
    }

    [Fact]
    public void A_job_that_keeps_killing_its_workers_is_given_up_until_it_is_asked_for_again()
    {
        string queue = postgres.NewDatabase();
        using QueueDatabase database = new(queue);
        JobScenario input = new(Files.ScenarioFile.Load(Folder), () => Files.ScenarioFile.Load(Folder));
        Job job = new("", input, new FindPlanRequest(Solver.Proportional, 1, 1, null));
        QueuedJob worker = new(database, new DatabaseRetry(_ => false, _ => { }), _ => { });
        database.PutScenario(input.Hash, input.Packed());
        database.Ask(job);
        Assert.All(Enumerable.Range(1, 4), starts => Assert.Equal(starts, database.Start(job.Name).Value.Starts));

        worker.Do(job.Name, Cancellation);
        Assert.Contains("4 workers died", database.Answer(job.Name).Failure.Lines[0]);
        database.Ask(job);
        worker.Do(job.Name, Cancellation);
        Assert.Contains("cost_per_day", database.Answer(job.Name).Json);

        using NpgsqlConnection connection = new(queue);
        database.Tidy();
        Assert.NotNull(database.Answer(job.Name));
        connection.Execute("update layby.jobs set asked_at = now() - interval '31 days'");
        database.Tidy();
        Assert.Equal((null, false), (database.Answer(job.Name), database.HasScenario(input.Hash)));
    }

    [Theory]
    [InlineData("Password=s3cret", "Password=wr0ng-s3cret", "refused this user or password")]
    [InlineData("Database=", "Database=s3cret", "no such database")]
    [InlineData("Password=", "s3cret=", "cannot be read")]
    [InlineData("Host=127.0.0.1;", "", "names no host")]
    public async Task A_bad_connection_string_is_explained_and_never_shown(string part, string spoilt, string cause)
    {
        using Tool worker = Start(postgres.NewDatabase().Replace(part, spoilt), "worker");

        string said = await worker.Exits(2);

        Assert.Contains(cause, said);
        Assert.DoesNotMatch("s3cret|planner|127|Exception", said);
    }

    [Theory]
    [InlineData("postgres://USER@127.0.0.1:PORT/DB?connect_timeout=10", "layby")]
    [InlineData(
        "postgresql://USER@127.0.0.1:PORT/DB?application_name=my%20worker&channel_binding=prefer&gssencmode=disable"
            + "&target_session_attrs=read-write&keepalives=1&keepalives_interval=10&keepalives_count=3&require_auth=scram-sha-256"
            + "&options=-c%20statement_timeout%3D60s&sslmode=prefer&sslrootcert=absent.crt",
        "my worker")]
    [InlineData("postgresql://USER@SOCKET:PORT,127.0.0.1:PORT/DB?target_session_attrs=primary", "layby")]
    [InlineData("postgresql:///DB?host=SOCKET&port=PORT&user=planner&passfile=pgpass", "layby")]
    public async Task A_worker_connects_by_a_url_with_PostgreSQLs_own_options(string url, string application)
    {
        NpgsqlConnectionStringBuilder parts = new(postgres.NewDatabase()) { Pooling = false };
        Write("pgpass", $"*:*:*:planner:{Postgres.Password}\n");

        using Tool worker = Start(
            Regex.Replace(url, "USER|PORT|DB|SOCKET", word => word.Value switch
            {
                "USER" => $"planner:{Postgres.Password}",
                "PORT" => $"{parts.Port}",
                "DB" => parts.Database,
                _ => Uri.EscapeDataString(postgres.Server.SocketFolder),
            }),
            "worker");
        await Until(() => worker.Said.Contains("Working on"), worker.Process);

        using NpgsqlConnection connection = new(parts.ConnectionString);
        const string Names = "select application_name from pg_stat_activity where datname = current_database()";
        Assert.Contains(application, connection.Query<string>(Names));
    }

    [Fact]
    public async Task A_worker_with_many_threads_has_no_more_connections_than_the_manual_says()
    {
        string queue = postgres.NewDatabase();
        string manual = File.ReadAllText(Repository.PathTo("docs/running-studies.md"));
        double stated = Number(Regex.Match(manual, @"at most (\d+) connections").Groups[1].Value);
        Write("study.yaml", "solver: proportional\nvary: {demand.scale: {from: 0.5, to: 1.5, step: 0.025}}");
        using NpgsqlConnection watcher = new($"{queue};Pooling=false");
        watcher.Open();

        // Every process id that is ever seen, so that a connection counts however briefly it lived beside the others.
        HashSet<int> seen = [];
        using Tool worker = Start($"{queue};Application Name=counted", "worker", "--threads", "16");
        using Tool study = Start(queue, "study", "study.yaml", "--queue", "--no-verify", "--out", Out);
        await Until(
            () =>
            {
                seen.UnionWith(watcher.Query<int>("select pid from pg_stat_activity where application_name = 'counted'"));
                return study.Process.HasExited;
            },
            worker.Process);

        await study.Exits(0);
        Assert.Equal(41, Rows().Count(row => row["status"] == "done"));
        Assert.InRange(seen.Count, 1, stated);
    }

    [Fact]
    public async Task With_no_connection_string_nothing_is_tried()
    {
        Write("study.yaml", "vary: {demand.scale: [1, 2]}");
        using Tool study = Start("", "study", "study.yaml", "--queue");

        Assert.Contains("LAYBY_QUEUE: This environment variable", await study.Exits(2));
        Assert.False(Directory.Exists(At("layby-study")));
    }

    [GeneratedRegex("Started ([0-9a-f]+)")]
    private static partial Regex Started();
}
