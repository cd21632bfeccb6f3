using Hangfire.PostgreSql;
using Npgsql;

namespace Layby.Studies.Queue;

/// <summary>A process's one pool of connections, for Layby's queries and Hangfire's alike.</summary>
internal sealed class ConnectionPool : IConnectionFactory, IDisposable
{
    /// <summary>A worker listens on one, and its threads share the others. None is held while a job runs.</summary>
    public const int UsualSize = 3;

    private const int LeastSize = 2;

    private readonly NpgsqlDataSource _owner, _source;

    /// <exception cref="InputException">Npgsql cannot use the address.</exception>
    public ConnectionPool(string address)
    {
        NpgsqlConnectionStringBuilder settings = new(address) { TargetSessionAttributes = null };
        settings.MaxPoolSize = settings.ShouldSerialize("Maximum Pool Size")
            ? Math.Max(LeastSize, settings.MaxPoolSize)
            : Math.Max(UsualSize, settings.MinPoolSize);
        try
        {
            _owner = NpgsqlDataSource.Create(settings);
        }
        catch (Exception e) when (QueueAddress.IsBadValue(e))
        {
            throw QueueAddress.Unreadable();
        }

        // A queue is written to, so no standby will do.
        _source = (_owner as NpgsqlMultiHostDataSource)?.WithTargetSession(TargetSessionAttributes.ReadWrite) ?? _owner;
    }

    /// <summary>Not yet open.</summary>
    public NpgsqlConnection GetOrCreateConnection() => _source.CreateConnection();

    public NpgsqlConnection Open() => _source.OpenConnection();

    public void Dispose() => _owner.Dispose();
}
