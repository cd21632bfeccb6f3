using Layby.Tests;

namespace Layby.Studies.Tests;

/// <summary>One test class's own server. A test that asks for a database is skipped where PostgreSQL is absent.</summary>
public sealed class QueueServer : IDisposable
{
    internal Postgres Server { get; } = new();

    public string NewDatabase()
    {
        Assert.SkipWhen(Postgres.Absence is not null, Postgres.Absence ?? "");
        return Server.NewDatabase();
    }

    public void Dispose() => Server.Dispose();
}
